#pragma once

#include <optional>
#include <vector>

#include "exact/dual/lagrangian.hpp"

namespace rap::exact {

/// A share of all designs, with its own prices and the configurations listed for it so far.
struct Subproblem {
  IntegerProblem problem;
  Dual dual;
  Menu menu{problem.rows().size()};
  double listed_ceiling = -1;  ///< The menu serves for the designs of at most this loss.
};

/// Splits `whole` into the designs with at most N units in all and those with more, for the N that
/// the relaxation straddles. Where every unit uses about the same, that fraction of a unit is
/// nearly the whole gap. Returns nothing unless both bounds are above outcome.lower_bound.
std::optional<std::vector<Subproblem>> split_on_units(const Subproblem& whole,
                                                      const ListingLimits& limits, double most_loss,
                                                      Outcome& outcome, Watch& watch);

}  // namespace rap::exact
