#pragma once

#include "heuristic/position.hpp"

namespace rap::heuristic {

/// Goes from a feasible position to a better feasible one by one move or two, or by a change in
/// one block's copies, if it finds any. It looks at every `stride`-th subsystem.
bool step_down(Position& position, std::size_t stride, Watch& watch);

}  // namespace rap::heuristic
