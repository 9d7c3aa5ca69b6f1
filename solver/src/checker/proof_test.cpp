// The checker's own mean over a test interval: the tanh-sinh rule in MPFR, on chances that are
// followed unit by unit.

#include <cmath>
#include <numeric>

#include "checker/digits.hpp"
#include "support/checkpoint.hpp"

namespace rap::checker {
namespace {

constexpr long kTestBits = 112;

struct BothSides {
  Real works{0, kTestBits};
  Real fails{0, kTestBits};
};

BothSides surviving(const Real& hazard) {
  if (hazard < Real(0.5, kTestBits)) {
    const Real change = expm1(-hazard);
    return {change + 1, -change};
  }
  const Real works = exp(-hazard);
  return {works, -works + 1};
}

/// At the share `time` of the interval.
BothSides state_at(const Subsystem& subsystem, const std::vector<int>& counts, const Chance& beta,
                   const Real& time) {
  const auto k = static_cast<std::size_t>(subsystem.required);
  // The chance that w units work, with k for all that are enough.
  std::vector<Real> working(k + 1, Real(0, kTestBits));
  working[0] = Real(1, kTestBits);
  const Real shared = real_of(beta, kTestBits);
  for (std::size_t j = 0; j < counts.size(); ++j) {
    if (counts[j] == 0) continue;
    const Life life = subsystem.components[j].life.value();
    const Real hazard =
        (life.shape == 1 ? time : pow(time, Real(life.shape, kTestBits))) * life.exposure;
    const BothSides unit = surviving(hazard * (-shared + 1));
    std::vector<Real> spared = working;
    for (int added = 0; added < counts[j]; ++added) {
      checkpoint();
      for (std::size_t w = k; w > 0; --w) {
        if (w < k) spared[w] = spared[w] * unit.fails;
        add_product(spared[w], spared[w - 1], unit.works);
      }
      spared[0] = spared[0] * unit.fails;
    }
    const BothSides cause = surviving(hazard * shared);
    for (std::size_t w = 0; w <= k; ++w) {
      working[w] = working[w] * cause.fails;
      add_product(working[w], spared[w], cause.works);
    }
  }
  BothSides sides{working[k]};
  for (std::size_t w = 0; w < k; ++w) sides.fails += working[w];
  return sides;
}

}  // namespace

Chance mean_between_tests(const Subsystem& subsystem, const std::vector<int>& counts) {
  if (std::reduce(counts.begin(), counts.end()) < subsystem.required) return {0, 0};
  const Chance beta{big(subsystem.common_cause.mantissa()), -subsystem.common_cause.exponent()};
  BothSides sum;
  // Adds the points at first, first + stride and so on, while they have any weight.
  const auto add_points = [&](double first, double stride) {
    for (int k = 0;; ++k) {
      const Real rise = exp(Real(first + k * stride, kTestBits));
      const Real fall = Real(1, kTestBits) / rise;
      const Real odds = exp((rise - fall) * 1.5);
      const Real time = odds / (odds + 1);
      const Real weight = (rise + fall) * 1.5 * time / (odds + 1);
      if (weight < (stride < 0 ? sum.works : sum.works + sum.fails) * std::abs(stride) * 1e-27)
        return;
      const BothSides state = state_at(subsystem, counts, beta, time);
      add_product(sum.works, weight, state.works);
      add_product(sum.fails, weight, state.fails);
    }
  };
  add_points(0, 0.25);
  add_points(-0.25, -0.25);
  // Each halving of the step doubles the digits.
  for (int halvings = 3;; ++halvings) {
    const double step = std::ldexp(1, -halvings);
    const bool mostly_works = sum.fails < sum.works;
    const Real before = (mostly_works ? sum.fails : sum.works) * 2;
    add_points(step, 2 * step);
    add_points(-step, -2 * step);
    const Real& smaller = mostly_works ? sum.fails : sum.works;
    if (smaller * 1e-13 < smaller - before || smaller * 1e-13 < before - smaller) continue;
    if (mostly_works && smaller * 1e160 < Real(1e-160, kTestBits)) return {1, 0};
    const Chance chance = rounded(smaller * step, 24);
    return mostly_works ? chance.complement() : chance;
  }
}

}  // namespace rap::checker
