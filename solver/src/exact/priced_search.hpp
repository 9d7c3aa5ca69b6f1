#pragma once

#include "exact/search.hpp"

namespace rap::exact {

/// A Lagrangian bound, and then reduced-cost fixing and a search of the core under a rising
/// ceiling.
Status priced_search(const IntegerProblem& problem, const SearchOptions& options, Outcome& outcome,
                     Watch& watch);

/// The Lagrangian bound alone: quick, and close to the least loss.
double bound_on_loss(const IntegerProblem& problem, Watch& watch);

/// No design that can work at all loses more, if no subsystem loses more than `worst_loss`.
double most_loss(const IntegerProblem& problem, double worst_loss);

/// From a figure of the Tuning that is for each component.
std::size_t work_for(const IntegerProblem& problem, std::size_t per_component);

}  // namespace rap::exact
