// Standby with repair: the steady state of a birth-death chain on the number of failed units.

#include <algorithm>

#include "schemes/loss.hpp"
#include "schemes/spares.hpp"

namespace rap::schemes {

SpareCurve repaired_spares(const Spares& spares, const Probability& availability) {
  const long double mttr_over_mtbf =
      static_cast<long double>(availability.fails()) / availability.works();
  const auto loss = [=](int count) {
    const int n = spares.k + count;
    long double weight = 1;
    long double up = 1;
    long double down = 0;
    long double log_shrunk = 0;  // What `up` would have lost to rescaling, were it not kept apart.
    for (int j = 0; j < n && weight > 0; ++j) {
      const long double ageing =
          std::min(spares.k, n - j) + spares.dormancy * std::max(0, count - j);
      weight *= ageing * mttr_over_mtbf / (j + 1);
      (j < count ? up : down) += weight;
      if (weight < 1e300L) continue;
      down /= weight;
      if (j < count) {
        up /= weight;
      } else {
        log_shrunk += std::log(weight);
      }
      weight = 1;
    }
    if (log_shrunk == 0) return loss_from(down / (up + down), up / (up + down));
    const long double log_odds = std::log(down / up) + log_shrunk;
    return static_cast<double>(log_odds + std::log1p(std::exp(-log_odds)));
  };
  return {loss};
}

}  // namespace rap::schemes
