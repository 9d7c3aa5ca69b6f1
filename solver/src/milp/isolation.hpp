#pragma once

#include <functional>

#include "milp/cbc.hpp"

namespace rap::milp {

/// Runs `solve` in a child process that cannot print, so that a crash there is only a
/// failed answer. It is told of a stop, and killed if it does not heed that.
Answer solve_apart(std::size_t columns, Watch& watch, const std::function<Answer(Watch&)>& solve);

}  // namespace rap::milp
