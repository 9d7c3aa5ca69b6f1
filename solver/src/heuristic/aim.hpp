#pragma once

#include <cmath>
#include <limits>
#include <optional>

namespace rap::heuristic {

/// What makes one feasible design better than another. By default that is a lower loss. A design's
/// cost is its use of the first row, in that row's steps.
struct Aim {
  double worst_loss = std::numeric_limits<double>::max();  ///< That any one subsystem may have.
  std::optional<double> wanted_loss{};                     ///< The least cost at this loss or less.
  std::optional<double>
      failure_cost{};  ///< The least of cost plus this times the chance of failure.

  double step = 1;  ///< In the unit of `failure_cost`.

  [[nodiscard]] bool counts_cost() const { return wanted_loss || failure_cost; }
  [[nodiscard]] bool is_reached_at(double loss) const {
    return loss <= wanted_loss.value_or(std::numeric_limits<double>::max());
  }
  /// Lower is better, and none is negative.
  [[nodiscard]] double value(double loss, double cost) const {
    return wanted_loss    ? cost
           : failure_cost ? cost - *failure_cost / step * std::expm1(-loss)
                          : loss;
  }
};

}  // namespace rap::heuristic
