#pragma once

// The loss of k running units of one component with some waiting spares, for each way to age.

#include <functional>
#include <optional>

#include "rap/catalog.hpp"
#include "support/watch.hpp"

namespace rap::schemes {

struct Spares {
  int k;            ///< Units that run.
  double dormancy;  ///< A waiting unit's rate over a running one's.
  double switch_works;
  double switch_fails;
};

struct SpareCurve {
  std::function<double(int spares)> loss;
  /// What the loss falls toward; needed only without `ample_spares`.
  double floor = 0;
  /// Where the loss is dear to find: a number of spares that surely reaches the floor.
  std::optional<double> ample_spares{};
  /// Where it can take long: does that work ahead, so that a watch can stop it.
  std::function<void(int spares, Watch& watch)> prepare{};
};

SpareCurve constant_rate_spares(const Spares& spares, double exposure);
SpareCurve wearing_spares(const Spares& spares, const Life& life);
SpareCurve repaired_spares(const Spares& spares, const Probability& availability);

}  // namespace rap::schemes
