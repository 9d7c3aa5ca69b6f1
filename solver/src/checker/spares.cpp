// The checker's own formulas for what is not rational, in MPFR. They are the plain sums of
// docs/schemes.md: digits are kept by precision, not by rearranging.

#include <cmath>

#include "checker/digits.hpp"
#include "checker/renewals.hpp"
#include "support/checkpoint.hpp"

namespace rap::checker {
namespace {

constexpr long kSureDigits = 20;
constexpr long kMostDigits = 340;

long bits_for(long digits) { return digits * 10 / 3 + 64; }

Real works_of(const Probability& probability, long bits) {
  return real_of(chance_of_failure(probability).complement(), bits);
}

/// Evaluates `formula(bits)` to more digits until its complement has kSureDigits of its own.
template <typename Formula>
Chance to_enough_digits(Formula formula) {
  for (long digits = 2 * kSureDigits;; digits = std::min(5 * digits / 2, kMostDigits)) {
    Chance chance = rounded(formula(bits_for(digits)), digits);
    if (chance.numerator == 0) return chance;
    if (digits == kMostDigits || chance.complement().numerator >= power_of_ten(kSureDigits)) {
      return chance;
    }
  }
}

struct Spares {
  int k;
  int n;
  Real d;
  Real p;
};

Real at_constant_rate(const Spares& spares, const Real& x) {
  const auto& [k, n, d, p] = spares;
  const Real a = mpfr_zero_p(d.get()) != 0 ? x : -expm1(-d * x) / d;
  Real term(1, x.bits());
  Real sum = term;
  for (int j = 0; j < n - k; ++j) {
    checkpoint();
    term = term * (p * k + d * j) * a / (j + 1);
    sum += term;
  }
  return exp(x * -k) * sum;
}

Real with_repair(const Spares& spares, const Real& mttr_over_mtbf, int crews) {
  const auto& [k, n, d, p] = spares;
  Real weight(1, d.bits());
  Real up = weight;
  Real all = weight;
  for (int j = 0; j < n; ++j) {
    checkpoint();
    weight = weight * (d * std::max(0, n - j - k) + std::min(k, n - j)) * mttr_over_mtbf /
             std::min(j + 1, crews);
    all += weight;
    if (j + 1 <= n - k) up += weight;
  }
  return up / all;
}

}  // namespace

Chance spares_work(const Subsystem& subsystem, const Component& component, int count) {
  if (!component.life && component.reliability.works() == 0) return {0, 0};
  if (component.reliability.fails() == 0) return {1, 0};
  const bool all_run = subsystem.standby == Standby::active;
  const Decimal share = subsystem.standby == Standby::warm ? subsystem.dormancy.value_or(0)
                        : all_run                          ? 1
                                                           : 0;
  const Chance dormancy{big(share.mantissa()), -share.exponent()};
  const int crews = subsystem.crews.value_or(count);
  if (component.life && component.life->repairs > 0 && count > subsystem.required) {
    std::vector<Chance> ageing;
    for (int waiting = count - subsystem.required; waiting >= 0; --waiting)
      ageing.push_back(Chance{subsystem.required, 0} + dormancy * Chance{waiting, 0});
    return lasts_with_repair(ageing, crews, *component.life);
  }
  return to_enough_digits([&](long bits) {
    const Spares spares{subsystem.required, count, real_of(dormancy, bits),
                        subsystem.switch_reliability && !all_run
                            ? works_of(*subsystem.switch_reliability, bits)
                            : Real(1, bits)};
    if (component.life) {
      return component.life->shape == 1
                 ? at_constant_rate(spares, Real(component.life->exposure, bits))
                 : with_wear(spares.k, spares.n, spares.p, *component.life);
    }
    const Real works = works_of(component.reliability, bits);
    return component.figure == Component::Figure::repair
               ? with_repair(spares,
                             real_of(chance_of_failure(component.reliability), bits) / works, crews)
               : at_constant_rate(spares, -log(works));
  });
}

Chance power_of(const Probability& reliability, const Chance& exponent) {
  if (reliability.fails() == 0 || exponent.numerator == 0) return {1, 0};
  return to_enough_digits(
      [&](long bits) { return pow(works_of(reliability, bits), real_of(exponent, bits)); });
}

}  // namespace rap::checker
