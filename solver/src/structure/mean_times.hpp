#pragma once

#include "rap/design.hpp"

namespace rap {

/// Whether mean_times gives an mttf.
bool has_mean_life(const Problem& problem, const Design& design);

/// The design's units, where a cold Weibull one or one that is repaired counts as ten.
double effort_of_mean_life(const Problem& problem, const Design& design);

}  // namespace rap
