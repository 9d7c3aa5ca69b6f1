#pragma once

#include "exact/outcome.hpp"
#include "modules/module_lister.hpp"

namespace rap::exact {

/// Finishes a search on CBC, which copes far better with many constraints on counts. Returns
/// nothing if there are too many configurations to list, or if CBC's answer does not check.
std::optional<Status> finish_on_cbc(const IntegerProblem& problem, const ListingLimits& limits,
                                    double most_loss, Outcome& outcome, Watch& watch);

}  // namespace rap::exact
