#pragma once

#include <limits>

#include "exact/outcome.hpp"
#include "problem/integer_problem.hpp"

namespace rap::exact {

/// The design of least loss among those where no subsystem loses more than `worst_loss`.
Outcome search(const IntegerProblem& problem, Watch& watch,
               double worst_loss = std::numeric_limits<double>::max());

/// The bound from the dual prices alone: quick, and close to the least loss.
double bound_on_loss(const IntegerProblem& problem, Watch& watch);

}  // namespace rap::exact
