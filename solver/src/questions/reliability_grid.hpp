#pragma once

#include "rap/printed.hpp"

namespace rap {

/// Stands in for a problem whose reliabilities are chosen: each range becomes some components with
/// fixed reliabilities, and no subsystem mixes. They are evenly spaced in ln(r / (1 - r)).
class ReliabilityGrid {
 public:
  /// Each grid spans `width` of its range, around the choice in `centre` if that has one. `shift`,
  /// from 0 to 1, moves its points by that share of a step.
  ReliabilityGrid(Problem problem, const std::vector<Choice>& centre, double width, double shift);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  /// A design of this problem as one of the problem that it stands in for.
  [[nodiscard]] GivenDesign original(const Design& design) const;

 private:
  Problem expand(const std::vector<Choice>& centre, double width, double shift);
  [[nodiscard]] Rules expanded_rules() const;

  Problem original_;
  std::vector<std::vector<std::size_t>> origins_;  // Per subsystem and component of the grid.
  Problem problem_;
};

}  // namespace rap
