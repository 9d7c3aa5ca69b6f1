#pragma once

#include "knapsack/integer_problem.hpp"
#include "rap/result.hpp"
#include "support/watch.hpp"

namespace rap {

/// The undominated designs, where only the first `axes` rows count.
std::vector<Solution> trace_every_point(const IntegerProblem& problem, std::size_t axes,
                                        Watch& watch);

}  // namespace rap
