#pragma once

#include <functional>

#include "knapsack/integer_problem.hpp"
#include "rap/design.hpp"

namespace rap::exact {

/// The best design for some use of the first row.
struct Step {
  Amount use;
  double loss;
  Design design;
};

/// Reports every step of the frontier over the first row, from a known one up to a use of `last`.
/// The problem must be a series.
void sweep(const IntegerProblem& problem, Step first, Amount last, Watch& watch,
           const std::function<void(const Step&)>& report);

}  // namespace rap::exact
