#pragma once

#include "exact/core/branch_and_bound.hpp"
#include "exact/core/meet_in_the_middle.hpp"

namespace rap::exact {

/// Searches ever larger cores by whichever method does less work on them: the dynamic program,
/// which also breaks ties, or branch and bound.
class CoreSearch {
 public:
  /// The dynamic program keeps the job while a core takes it no more than `patience`.
  CoreSearch(double tolerance, std::size_t patience, Watch& watch)
      : methods_(watch.tuning().core_methods),
        branches_(methods_ == CoreMethods::branch_and_bound),
        patience_(patience),
        next_race_(patience),
        watch_(watch),
        meeting_(tolerance, watch) {}

  /// Reports the best design within the core's ceiling if there is one, and perhaps others. Returns
  /// the work of the method that finished.
  std::size_t solve(const Core& core, double to_beat, const Report& report);

  /// After a core that had no design: gives the other method as much work on it, now and then.
  void compare_on(const Core& core, std::size_t work);

 private:
  [[nodiscard]] bool has_choice(const Core& core) const;
  bool finishes(bool branches, const Core& core, double to_beat, const Report& report,
                std::size_t allowed);

  CoreMethods methods_;
  bool branches_;
  std::size_t patience_;
  std::size_t next_race_;
  Watch& watch_;
  MeetInTheMiddle meeting_;
};

}  // namespace rap::exact
