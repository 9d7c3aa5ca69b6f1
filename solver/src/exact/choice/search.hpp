#pragma once

#include "exact/search.hpp"

namespace rap::exact {

/// The design of least loss, over every count and every real reliability. With a wanted loss, it is
/// proved only to a thousandth of its distance from that.
Status search_choices(const IntegerProblem& problem, const SearchOptions& options, Outcome& outcome,
                      Watch& watch);

}  // namespace rap::exact
