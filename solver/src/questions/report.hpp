#pragma once

#include "exact/outcome.hpp"

namespace rap {

/// An outcome as the library reports it: its design checked, or its infeasibility explained.
Result report(const Problem& problem, exact::Outcome outcome, Watch& watch);

}  // namespace rap
