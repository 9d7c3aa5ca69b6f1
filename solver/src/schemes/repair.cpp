// Spares or crews with repair: the steady state of a birth-death chain on the number of failed
// units.

#include <algorithm>

#include "schemes/loss.hpp"
#include "schemes/spares.hpp"

namespace rap::schemes {
namespace {

long double odds_against(const Probability& availability) {
  return static_cast<long double>(availability.fails()) / availability.works();
}

/// With endless spares all crews are always at work. This sums over the number of units that are
/// up, and gives 0 where that takes longer than any design could.
double loss_with_endless_spares(const Spares& spares, long double mttr_over_mtbf) {
  long double weight = 1;
  long double down = 0;
  for (int left = 0; left > -spares.k; --left) {
    down += weight *= spares.ageing(left) * mttr_over_mtbf / spares.crews;
    if (down > 1e4000L) return 0;
  }
  long double up = weight = 1;
  for (int left = 1; left < 2 * kMaxUnits && down > up * kLeastFailure; ++left) {
    const long double ratio = spares.crews / (spares.ageing(left) * mttr_over_mtbf);
    up += weight *= ratio;
    if (weight < 1e-18L * up * (1 - ratio)) return loss_from(down / (up + down), up / (up + down));
  }
  return 0;
}

}  // namespace

double share_without_spares(const Spares& spares, const Probability& availability, int count) {
  long double share = 1;
  for (int j = 0; j < count; ++j) {
    share *= spares.ageing(count - j) * odds_against(availability) / std::min(j + 1, spares.crews);
    share /= 1 + share;
  }
  return static_cast<double>(share);
}

SpareCurve repaired_spares(const Spares& spares, const Probability& availability) {
  const long double mttr_over_mtbf = odds_against(availability);
  const auto loss = [=](int count) {
    const int n = spares.k + count;
    long double weight = 1;
    long double up = 1;
    long double down = 0;
    long double log_shrunk = 0;  // What `up` would have lost to rescaling, were it not kept apart.
    for (int j = 0; j < n && weight > 0; ++j) {
      weight *= spares.ageing(count - j) * mttr_over_mtbf / std::min(j + 1, spares.crews);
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
  return {loss, spares.crews < kMaxUnits ? loss_with_endless_spares(spares, mttr_over_mtbf) : 0};
}

}  // namespace rap::schemes
