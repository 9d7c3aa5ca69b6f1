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
  int crews = kMaxUnits;

  /// How many running units' worth can fail, with so many spares left.
  [[nodiscard]] double ageing(int left) const { return left < 0 ? k + left : k + dormancy * left; }
};

struct SpareCurve {
  std::function<double(int spares)> loss;
  /// What the loss falls toward; needed only without `ample_spares`.
  double floor = 0;
  /// Where the loss is dear to find: a number of spares that surely reaches the floor.
  std::optional<double> ample_spares{};
  /// Where it can take long: does that work ahead, so that a watch can stop it.
  std::function<void(int spares, Watch& watch)> prepare{};
  /// Without `ample_spares`: how many it is worth trying in search of the floor.
  int most_tried = 2 * kMaxUnits;
};

SpareCurve constant_rate_spares(const Spares& spares, double exposure);
SpareCurve wearing_spares(const Spares& spares, const Life& life);
SpareCurve repaired_spares(const Spares& spares, const Probability& availability);
SpareCurve spares_repaired_on_the_way(const Spares& spares, const Life& life);

/// In the long run: of the time that it is up, the share in which no spare is left.
double share_without_spares(const Spares& spares, const Probability& availability, int count);

/// The loss against time in missions, where the chance of working need only be right to 1e-12.
std::function<double(double)> wearing_spares_in_time(const Spares& spares, const Life& life,
                                                     int count);

}  // namespace rap::schemes
