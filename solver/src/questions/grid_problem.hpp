#pragma once

#include <functional>

#include "rap/printed.hpp"
#include "rap/problem.hpp"

namespace rap {

/// Stands in for a problem whose reliabilities are chosen, for a local search: each range becomes
/// some components whose ranges are single points. All its designs are designs of the original.
class GridProblem {
 public:
  /// The reliabilities for a component that has a range. There must be at least one.
  using Points =
      std::function<std::vector<Probability>(std::size_t subsystem, std::size_t component)>;
  /// The fewest and the most units to consider in a subsystem that has a range.
  using Units = std::function<std::pair<int, int>(std::size_t subsystem)>;

  GridProblem(Problem problem, const Points& points, const Units& units);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  /// A design of the original, at the first point of each range.
  [[nodiscard]] Design at_first_points(const Design& design) const;
  /// A design of this problem as one of the original.
  [[nodiscard]] GivenDesign original(const Design& design) const;

 private:
  Problem expand(const Points& points, const Units& units);

  Problem original_;
  std::vector<std::vector<std::size_t>> origins_;  // Per subsystem and component of the grid.
  Problem problem_;
};

/// ln(r / (1 - r)), in which grids are spaced. It stops short of the infinite ends.
double log_odds(const Probability& chance);
/// The reliability at such odds, or the end of the range that they are beyond.
Probability at_log_odds(double odds, const ReliabilityRange& range);

}  // namespace rap
