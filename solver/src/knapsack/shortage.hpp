#pragma once

#include "rap/problem.hpp"
#include "schemes/scheme.hpp"

namespace rap {

/// The most that a subsystem can hold within its unit limit and stock, whatever the limits, where
/// a unit of each component has this worth.
double most_worth(const Problem& problem, std::size_t i, const std::vector<double>& worth);

/// Whether they allow it to meet a level of the load.
bool can_supply(const Problem& problem, std::size_t i, const Decimal& demand);

}  // namespace rap
