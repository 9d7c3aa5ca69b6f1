#pragma once

#include "exact/search.hpp"

namespace rap::exact {

/// For an outcome whose design breaks a limit by less than its row's rounding: replaces it with
/// that of the other designs.
void search_around(const IntegerProblem& problem, const SearchOptions& options, Outcome& outcome,
                   Watch& watch);

}  // namespace rap::exact
