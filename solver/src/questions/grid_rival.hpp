#pragma once

#include "exact/outcome.hpp"
#include "heuristic/aim.hpp"

namespace rap {

/// The local search's best design where reliabilities are chosen, or none. It looks around a proved
/// design on a fine grid of r, and otherwise searches a coarse grid from nothing. A cost is that of
/// the problem's first row.
exact::Outcome rival_on_a_grid(const IntegerProblem& problem, const heuristic::Aim& aim,
                               const exact::Outcome& outcome, const Watch& watch);

}  // namespace rap
