#pragma once

#include <functional>

#include "heuristic/aim.hpp"
#include "knapsack/integer_problem.hpp"
#include "rap/error.hpp"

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

/// The local search may end anywhere: it has reported what it found, and the solve is not its to
/// fail.
template <typename Job>
void for_so_long(Watch& watch, std::size_t work, const Job& job) {
  try {
    watch.finishes_within(work, job);
  } catch (const Stopped&) {
    return;
  } catch (const InputError&) {
    return;  // A scheme refused a configuration that the exact search had no need of.
  }
}

}  // namespace rap::heuristic
