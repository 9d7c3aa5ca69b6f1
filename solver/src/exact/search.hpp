#pragma once

#include <limits>

#include "exact/outcome.hpp"
#include "knapsack/integer_problem.hpp"

namespace rap::exact {

struct SearchOptions {
  double worst_loss = std::numeric_limits<double>::max();  ///< That any one subsystem may have.
  /// The caller asks only whether this loss can be reached. Once that is settled, the search may
  /// finish with a design that is not the best.
  double wanted_loss = kInfinity;
  bool may_use_cbc = true;
};

/// The design of least loss, by the route in route.cpp.
Outcome search(const IntegerProblem& problem, Watch& watch, const SearchOptions& options = {});

}  // namespace rap::exact
