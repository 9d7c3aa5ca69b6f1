#pragma once

#include "exact/search.hpp"

namespace rap::exact {

/// For a problem whose subsystems follow one load together.
Status search_coupled(const IntegerProblem& problem, const SearchOptions& options, Outcome& outcome,
                      Watch& watch);

}  // namespace rap::exact
