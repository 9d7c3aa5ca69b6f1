#pragma once

#include <optional>
#include <vector>

#include "configurations/pareto.hpp"
#include "exact/core/core.hpp"
#include "knapsack/trail.hpp"

namespace rap::exact {

/// A dynamic program over a Core, from both of its ends, that meets in the middle.
class MeetInTheMiddle {
 public:
  MeetInTheMiddle(double tolerance, Watch& watch);

  /// The best design within the core's ceiling if there is one; otherwise perhaps some other
  /// design. Only a loss of at most `to_beat` is of interest.
  std::optional<CoreDesign> solve(const Core& core, double to_beat);

  /// The designs within the core's ceiling that no other beats in both loss and the first row, by
  /// rising use of it. It works from one end only.
  std::vector<CoreDesign> solve_for_every_use(const Core& core);

 private:
  /// Partial designs over the subsystems taken so far from one end.
  struct Half {
    Points states{0};
    Lanes allowance;  // On a state's priced cost.
    std::vector<Amount>
        corner;  // The most a state may use, given the least of the other subsystems.
  };

  void prepare(const Core& core);
  [[nodiscard]] CoreDesign design_of(const Core& core, double loss, double size,
                                     std::initializer_list<std::uint64_t> tags) const;
  bool start(const Core& core, Half& half) const;
  void advance(const Core& core, std::size_t open, Half& half);
  std::optional<CoreDesign> join(const Core& core, const Points& many, const Points& few,
                                 double to_beat);
  void require_memory(std::size_t children) const;

  double tolerance_;
  Watch& watch_;
  Pareto pareto_;
  CornerTree tree_;
  Trail trail_;
  Half flexible_;
  Half stiff_;
  Points children_{0};
  std::vector<Amount> least_use_;  // Per subsystem and row.
  std::vector<std::uint32_t> indices_;
};

}  // namespace rap::exact
