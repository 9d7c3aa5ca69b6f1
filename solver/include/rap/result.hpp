#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "rap/control.hpp"
#include "rap/design.hpp"

namespace rap {

/// No feasible design has a -ln(reliability) lower than an optimal one's by more than this share.
inline constexpr double kOptimalityTolerance = 1e-9;

/// One solve of P6.
struct Iteration {
  double L = 0;
  double epsilon = 0;
  int tangents = 0;
  std::string form;
  std::optional<double> exp_objective;  ///< Unclamped; absent unless P6 was solved to optimality.
  std::optional<double> reliability;    ///< Of this iteration's design.
  std::size_t variables = 0;
  std::size_t constraints = 0;
  std::size_t nonzeros = 0;
  long nodes = 0;
  double seconds = 0;
};

/// A design that has passed the checker, with the checker's figures.
struct Solution {
  Design design;
  Evaluation evaluation;
  MeanTimes times{};  ///< In a Result; `mttf` only for a small design. A frontier has none.
  std::vector<Choice> choices{};  ///< For each component in use that has a range.
};

/// What every method returns.
struct Result {
  Status status = Status::failed;
  std::optional<Solution> solution;  ///< The best found; a stopped search may have none.
  /// No design that answers the question asked is more reliable, whatever the status.
  double upper_bound = 1;
  double seconds = 0;
  std::vector<Iteration> iterations;  ///< P6 only.
  std::vector<std::string> notes;     ///< Why there is no design, or what the method had to change.
  std::optional<double> expected_cost{};  ///< Of the design, from solve_least_expected_cost.
  /// -ln(upper_bound), with the digits that the bound loses near 1.
  double loss_bound = 0;
  /// From solve_cheapest: no design that reaches the target costs less. From
  /// solve_least_expected_cost: none has a lower expected cost.
  std::optional<double> cost_bound{};
  /// The methods that were tried, in order. The last gave the proof, or was stopped.
  std::vector<Effort> route{};
  std::vector<Effort> other_work{};  ///< What proves nothing, such as the recheck.
  std::string minimised{};           ///< The resource that is the cost, if the question has one.

  /// 1 - upper_bound: no design that it covers fails less often.
  [[nodiscard]] double unreliability_bound() const;
  /// The share of the design's -ln R that is above `loss_bound`: 0 once proved, and 1 while nothing
  /// is known.
  [[nodiscard]] double relative_gap() const;
};

}  // namespace rap
