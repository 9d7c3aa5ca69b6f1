#pragma once

// A system under a demand curve. Its subsystems face one demand together, so they are combined
// level by level, and only then averaged.

#include <functional>

#include "problem/layout.hpp"
#include "schemes/scheme.hpp"

namespace rap {

inline double at_level(const ByLevel& figures, std::size_t level) {
  return figures[figures.size() > 1 ? level : 0];
}

/// As Scheme::losses, where a subsystem with no units has failed at any demand.
ByLevel fitted_losses(const Scheme& scheme, std::span<const Part> parts);

/// Calls visit(share of the time, first level, each subsystem's loss) for each run of levels over
/// which no loss changes. Without a load that is once.
void for_each_level(
    const Load& load, const std::vector<ByLevel>& losses,
    const std::function<void(double, std::size_t, const std::vector<double>&)>& visit);

/// The system's, from each subsystem's at each level.
double loss_over_levels(const Problem& problem, const Load& load,
                        const std::vector<ByLevel>& losses, const std::vector<int>& copies);

}  // namespace rap
