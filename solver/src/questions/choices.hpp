#pragma once

// The two questions that can be asked where reliabilities are chosen.

#include "rap/result.hpp"
#include "support/watch.hpp"

namespace rap {

Result best_choices(const Problem& problem, Watch& watch);

Result cheapest_choices(const Problem& problem, const Probability& target,
                        std::string_view resource, Watch& watch);

}  // namespace rap
