#pragma once

// The loss of k running units of one component with some waiting spares, for each way to age.

#include <functional>

#include "rap/catalog.hpp"

namespace rap::schemes {

struct Spares {
  int k;            ///< Units that run.
  double dormancy;  ///< A waiting unit's rate over a running one's.
  double switch_works;
  double switch_fails;
};

struct SpareCurve {
  std::function<double(int spares)> loss;
  double most_useful_spares;
};

SpareCurve constant_rate_spares(const Spares& spares, double exposure);
SpareCurve wearing_spares(const Spares& spares, const Life& life);
SpareCurve repaired_spares(const Spares& spares, const Probability& availability);

/// The first number of spares, to within a factor of two, whose loss is within a tie of `floor`.
double spares_to_reach(const std::function<double(int)>& loss, double floor);

}  // namespace rap::schemes
