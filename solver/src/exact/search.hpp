#pragma once

#include <limits>

#include "exact/core/core_search.hpp"
#include "exact/outcome.hpp"
#include "knapsack/integer_problem.hpp"

namespace rap::exact {

struct SearchOptions {
  double worst_loss = std::numeric_limits<double>::max();  ///< That any one subsystem may have.
  /// On a system that is one compound module, before its rows are priced.
  std::size_t work_without_prices = 5'000'000;
  CoreMethods methods = CoreMethods::both;
  /// For tests: bound the smallest networks and fleets, and split at once, as only large problems
  /// would.
  bool eager = false;
  /// Once it is proved that every design loses more, the search may finish with any of them.
  double wanted_loss = kInfinity;
};

/// The design of least loss.
Outcome search(const IntegerProblem& problem, Watch& watch, const SearchOptions& options = {});

/// The bound from the dual prices alone: quick, and close to the least loss.
double bound_on_loss(const IntegerProblem& problem, Watch& watch);

}  // namespace rap::exact
