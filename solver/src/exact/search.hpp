#pragma once

#include <limits>

#include "exact/outcome.hpp"
#include "knapsack/integer_problem.hpp"

namespace rap::exact {

struct SearchOptions {
  double worst_loss = std::numeric_limits<double>::max();  ///< That any one subsystem may have.
  /// Once it is proved that every design loses more, the search may finish with any of them.
  double wanted_loss = kInfinity;
};

/// The design of least loss, by the route in route.cpp.
Outcome search(const IntegerProblem& problem, Watch& watch, const SearchOptions& options = {});

}  // namespace rap::exact
