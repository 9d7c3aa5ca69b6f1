#pragma once

#include <functional>

#include "configurations/lister.hpp"

namespace rap::exact {

/// Runs a listing job over every subsystem, on two threads when there is enough to do.
class StageLoop {
 public:
  using Job = std::function<void(Lister& lister, std::size_t stage, Menu& found)>;

  StageLoop(const IntegerProblem& problem, const ListingLimits& limits, Watch& watch)
      : problem_(problem), limits_(limits), watch_(watch), lister_(problem, limits, watch) {}

  /// What the job found, with one stage per subsystem. The same with or without the second thread.
  Menu run(const Job& job);

 private:
  const IntegerProblem& problem_;
  ListingLimits limits_;
  Watch& watch_;
  Lister lister_;
};

}  // namespace rap::exact
