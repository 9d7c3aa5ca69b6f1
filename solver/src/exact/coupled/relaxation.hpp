#pragma once

#include "knapsack/integer_problem.hpp"

namespace rap::exact {

/// How many subsystems of a module follow the load, at the most copies.
int followers_in(const IntegerProblem& problem, std::size_t m);

/// A problem that is not coupled, in which no design loses more than it truly does, provided that
/// it truly loses at most `ceiling`.
IntegerProblem relaxed(const IntegerProblem& coupled, double ceiling);

}  // namespace rap::exact
