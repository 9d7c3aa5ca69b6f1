// Problems in which no design works: whether one is feasible all the same, and if not, why. The
// exact method answers both, on the problem with reliability ignored.

#pragma once

#include <string>
#include <vector>

#include "exact/search.hpp"

namespace rap {

/// Whether a design could keep every rule and still have reliability 0.
bool may_never_work(const Problem& problem);

/// An explanation may be left out, so it calls no CBC and gives up where counts have no bound.
enum class Purpose { answer, explanation };

/// The feasible design that uses least of a resource, however unreliable. It may end as infeasible
/// once every design is known to use more than `enough`. No reliability may be a choice.
exact::Outcome cheapest_feasible(const Problem& problem, std::size_t resource, double enough,
                                 Watch& watch, Purpose purpose);

/// The result for a problem proved to have no design of positive reliability: a design that never
/// works if there is one, and otherwise infeasible with notes on which limit cannot be met.
Result without_working_design(const Problem& problem, Watch& watch);

}  // namespace rap
