#pragma once

#include <optional>
#include <vector>

#include "exact/outcome.hpp"
#include "modules/module_lister.hpp"

namespace rap::exact {

/// Prices for the rows, and what they prove.
struct Dual {
  std::vector<double> prices;
  std::vector<double> cheapest;  ///< The least priced cost in each subsystem.
  /// sum(cheapest) - prices * capacities, less its rounding error. A feasible design's loss is at
  /// least this plus the amounts by which its configurations exceed the cheapest.
  double bound = -kInfinity;
};

/// How a problem stands to that of the outcome. Its bounds hold there unless it has only some
/// designs, and its designs are feasible there unless it has more.
enum class Scope { all_designs, some_designs, more_designs };

/// The prices that maximise the bound. Records in `outcome` the best feasible design met on
/// the way. Returns nothing if no design has a loss of `most_loss` or less.
std::optional<Dual> solve_dual(const IntegerProblem& problem, const ListingLimits& limits,
                               double most_loss, Scope scope, Outcome& outcome, Watch& watch);

}  // namespace rap::exact
