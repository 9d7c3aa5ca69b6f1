#pragma once

#include "exact/dual/lagrangian.hpp"

namespace rap::exact {

/// The odds against working, e^loss - 1, which combine without a logarithm. They stop at this, so
/// that their products stay finite.
inline constexpr double kMostOdds = 1e150;
inline double odds_at(double loss) { return std::min(std::expm1(loss), kMostOdds); }

/// One choice of the search under a coupled load: a module, or one subsystem of a compound module
/// that follows the load.
struct Stage {
  std::size_t module;
  std::optional<std::size_t> member;
  Menu menu;
  std::vector<double> odds{};     ///< For each configuration, at each level.
  std::vector<double> reduced{};  ///< What each adds to the relaxation's bound.
};

/// What a design that loses at most `ceiling` can take, in the order of the search. `dual` is that
/// of the `relaxation`.
std::vector<Stage> list_stages(const IntegerProblem& problem, const IntegerProblem& relaxation,
                               const Dual& dual, double ceiling, ListingLimits limits,
                               Watch& watch);

}  // namespace rap::exact
