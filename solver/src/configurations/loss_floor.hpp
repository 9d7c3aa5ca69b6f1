#pragma once

#include "knapsack/integer_problem.hpp"

namespace rap {

/// The least that a subsystem can lose on a budget, with no search.
class LossFloor {
 public:
  /// Each unit of a component takes its weight, which is 0 or more, from the budget.
  LossFloor(const IntegerProblem& problem, std::size_t subsystem, std::vector<double> weights,
            double most_budget, Watch& watch);

  [[nodiscard]] double at(double budget) const;

 private:
  const IntegerProblem& problem_;
  std::size_t subsystem_;
  std::vector<double> weights_;
  Watch& watch_;
  Scheme::Stairs mixtures_{kInfinity, {kInfinity}};
};

}  // namespace rap
