#pragma once

#include <functional>

#include "milp/cbc.hpp"

namespace rap::milp {

/// Runs `solve` in a child process that cannot print, so that a failed assertion there is only a
/// failed answer. The child minds the time limit, and an interrupt kills it.
Answer solve_apart(std::size_t columns, Watch& watch, const std::function<Answer(Watch&)>& solve);

}  // namespace rap::milp
