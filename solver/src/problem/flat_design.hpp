#pragma once

// A design as one list of counts: each component in the catalog's order, then each copied block.

#include <span>

#include "rap/design.hpp"

namespace rap {

std::size_t count_components(const Problem& problem);
std::size_t count_copied_blocks(const Problem& problem);
std::size_t count_ranges(const Problem& problem);

/// Throws InputError unless there are `expected` counts, each from 0 to kMaxUnits.
void require_counts(const Problem& problem, std::span<const int> counts, std::size_t expected);

/// Throws InputError as require_counts does.
Design unflatten(const Problem& problem, std::span<const int> counts);
std::vector<int> flatten(const Design& design);

/// Exactly.
bool is_within(const Probability& chance, const ReliabilityRange& range);

}  // namespace rap
