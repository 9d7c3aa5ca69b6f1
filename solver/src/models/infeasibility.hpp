#pragma once

#include "problem/watch.hpp"
#include "rap/result.hpp"

namespace rap {

/// The result for a problem proved to have no design of positive reliability: a design that never
/// works if there is one, and otherwise infeasible with notes on which limit cannot be met.
Result without_working_design(const Problem& problem, Watch& watch);

}  // namespace rap
