#pragma once

#include <functional>

#include "heuristic/aim.hpp"
#include "knapsack/integer_problem.hpp"

namespace rap::heuristic {

/// A feasible design that can work.
struct Rival {
  Design design;
  double loss;
  double value;
};

/// Looks for good designs from nothing, and reports ever better ones. It ends after `patience`
/// steps for each component without a better one, or when the watch throws. It is seeded.
void tabu_search(const IntegerProblem& problem, const Aim& aim, std::size_t patience, Watch& watch,
                 const std::function<void(Rival)>& report, std::uint32_t seed = 1);

}  // namespace rap::heuristic
