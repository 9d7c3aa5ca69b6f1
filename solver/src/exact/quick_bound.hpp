#pragma once

#include "knapsack/integer_problem.hpp"

namespace rap::exact {

/// A lower bound on the loss, for a search that stopped before it had one. It is the best that
/// relaxations give before the watch ends them.
double quick_bound(const IntegerProblem& problem, Watch& watch);

}  // namespace rap::exact
