#pragma once

#include "rap/result.hpp"
#include "support/watch.hpp"

namespace rap {

struct Smallest {
  Status status;
  std::optional<Solution> solution;
};

/// The feasible design of least `resource`, or of least size without one, however unreliable.
Smallest smallest_design(const Problem& problem, std::optional<std::size_t> resource, Watch& watch);

/// Whether a design could keep every rule and still have reliability 0.
bool may_never_work(const Problem& problem);

/// The result for a problem proved to have no design of positive reliability: a design that never
/// works if there is one, and otherwise infeasible with notes on which limit cannot be met.
Result without_working_design(const Problem& problem, Watch& watch);

}  // namespace rap
