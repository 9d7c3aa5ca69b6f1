// The checker's own formulas for what is not rational, in MPFR. They are the plain sums of
// docs/schemes.md: digits are kept by precision, not by rearranging.

#include <cmath>

#include "checker/chance.hpp"
#include "checker/renewals.hpp"
#include "support/checkpoint.hpp"

namespace rap::checker {
namespace {

constexpr long kSureDigits = 20;
constexpr long kMostDigits = 340;

long bits_for(long digits) { return digits * 10 / 3 + 64; }

Real real_of(const mpz_class& whole, long bits) {
  Real real(0, bits);
  mpfr_set_z(real.get(), whole.get_mpz_t(), MPFR_RNDN);
  return real;
}

Real real_of(const Chance& chance, long bits) {
  return real_of(chance.numerator, bits) / real_of(power_of_ten(chance.places), bits);
}

Real works_of(const Probability& probability, long bits) {
  return real_of(chance_of_failure(probability).complement(), bits);
}

/// Evaluates `formula(bits)` to more digits until its complement has kSureDigits of its own.
/// Rounding to decimals makes a result exact if it happens to be a short decimal.
template <typename Formula>
Chance to_enough_digits(Formula formula) {
  for (long digits = 2 * kSureDigits;; digits = std::min(5 * digits / 2, kMostDigits)) {
    const Real value = formula(bits_for(digits));
    if (mpfr_zero_p(value.get()) != 0) return {0, 0};
    Chance chance{0, digits + std::max(0L, -mpfr_get_exp(value.get())) * 31 / 100};
    const Real scaled = value * real_of(power_of_ten(chance.places), value.bits());
    mpfr_get_z(chance.numerator.get_mpz_t(), scaled.get(), MPFR_RNDN);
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

Real with_repair(const Spares& spares, const Real& mttr_over_mtbf) {
  const auto& [k, n, d, p] = spares;
  Real weight(1, d.bits());
  Real up = weight;
  Real all = weight;
  for (int j = 0; j < n; ++j) {
    checkpoint();
    weight = weight * (d * std::max(0, n - j - k) + std::min(k, n - j)) * mttr_over_mtbf / (j + 1);
    all += weight;
    if (j + 1 <= n - k) up += weight;
  }
  return up / all;
}

}  // namespace

Chance spares_work(const Subsystem& subsystem, const Component& component, int count) {
  if (!component.life && component.reliability.works() == 0) return {0, 0};
  if (component.reliability.fails() == 0) return {1, 0};
  const Decimal dormancy = subsystem.standby == Standby::warm ? subsystem.dormancy.value_or(0) : 0;
  return to_enough_digits([&](long bits) {
    const Spares spares{subsystem.required, count,
                        real_of({big(dormancy.mantissa()), -dormancy.exponent()}, bits),
                        subsystem.switch_reliability ? works_of(*subsystem.switch_reliability, bits)
                                                     : Real(1, bits)};
    if (component.life) {
      return component.life->shape == 1
                 ? at_constant_rate(spares, Real(component.life->exposure, bits))
                 : with_wear(spares.k, spares.n, spares.p, *component.life);
    }
    const Real works = works_of(component.reliability, bits);
    return component.figure == Component::Figure::repair
               ? with_repair(spares,
                             real_of(chance_of_failure(component.reliability), bits) / works)
               : at_constant_rate(spares, -log(works));
  });
}

Chance power_of(const Probability& reliability, const Chance& exponent) {
  if (reliability.fails() == 0 || exponent.numerator == 0) return {1, 0};
  return to_enough_digits(
      [&](long bits) { return pow(works_of(reliability, bits), real_of(exponent, bits)); });
}

}  // namespace rap::checker
