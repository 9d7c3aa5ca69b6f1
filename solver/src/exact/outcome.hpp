#pragma once

#include <cmath>
#include <optional>

#include "knapsack/integer_problem.hpp"
#include "rap/result.hpp"
#include "schemes/loss.hpp"
#include "support/watch.hpp"

namespace rap::exact {

/// What a search has found and proved so far. It is true at every moment, so a search may be
/// stopped at any.
struct Outcome {
  /// Infeasible: no design has a finite loss. Bounded: the digits of r cannot close the gap.
  Status status = Status::optimal;
  std::optional<Design> design;
  double loss = kInfinity;
  double size = kInfinity;  ///< Known once the design has won its ties.
  double lower_bound = 0;   ///< On the loss of every design.

  /// Had row r less capacity by c, every design would lose at least dual_bound + prices[r] * c.
  std::vector<double> prices{};
  double dual_bound = 0;
  std::vector<Choice> choices{};  ///< Of the design, where reliabilities are chosen.

  [[nodiscard]] bool is_finished() const {
    return status == Status::optimal || status == Status::infeasible;
  }
  void prove(double bound, Watch& watch) {
    lower_bound = std::max(lower_bound, std::min(bound, loss));
    publish(watch);
  }
  void publish(Watch& watch) const {
    watch.publish(design ? std::optional(std::exp(-loss)) : std::nullopt, std::exp(-lower_bound));
  }
};

/// Removes units from the outcome's design for as long as their effect is negligible.
void drop_spare_units(const IntegerProblem& problem, double negligible_loss, Outcome& outcome);

}  // namespace rap::exact
