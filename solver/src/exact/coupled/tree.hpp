#pragma once

#include "exact/coupled/stages.hpp"

namespace rap::exact {

/// Improves the outcome to the best design of these stages, if that loses at most `ceiling`.
void search_stages(const IntegerProblem& problem, const std::vector<Stage>& stages,
                   const Dual& dual, double ceiling, Outcome& outcome, Watch& watch);

}  // namespace rap::exact
