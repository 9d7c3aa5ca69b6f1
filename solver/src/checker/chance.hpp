#pragma once

// The checker's arithmetic. No method includes this.

#include <gmpxx.h>

#include <cstdint>
#include <string>
#include <vector>

#include <functional>
#include "rap/design.hpp"

namespace rap::checker {

inline mpz_class power_of_ten(long places) {
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, static_cast<unsigned long>(places));
  return power;
}

inline mpz_class big(std::int64_t value) {
  if constexpr (sizeof(long) >= sizeof value) return static_cast<long>(value);
  return mpz_class(std::to_string(value));
}

/// A probability, numerator / 10^places. Never reduced: a gcd would cost more than it saves.
struct Chance {
  mpz_class numerator;
  long places = 0;

  [[nodiscard]] Chance complement() const { return {power_of_ten(places) - numerator, places}; }
  /// The numerator over a denominator with at least as many places.
  [[nodiscard]] mpz_class at(long more_places) const {
    return numerator * power_of_ten(more_places - places);
  }
};

inline Chance operator*(const Chance& a, const Chance& b) {
  return {a.numerator * b.numerator, a.places + b.places};
}
inline Chance operator+(const Chance& a, const Chance& b) {
  const long places = std::max(a.places, b.places);
  return {a.at(places) + b.at(places), places};
}

inline Chance chance_of_failure(const Probability& probability) {
  Chance chance{big(probability.smaller().mantissa()), -long{probability.smaller().exponent()}};
  if (!probability.smaller_is_failure()) return chance.complement();
  return chance;
}

/// Exact where the scheme's formula is a polynomial in the catalog's figures. Otherwise it and its
/// complement are right to 20 significant digits, down to 1e-320.
Chance subsystem_works(const Subsystem& subsystem, const std::vector<int>& counts);

/// The same against each of some rising demands, for a subsystem with capacities.
std::vector<Chance> demands_are_met(const Subsystem& subsystem, const std::vector<int>& counts,
                                    const std::vector<Decimal>& demands);

using SubsystemChances = std::function<Chance(std::size_t subsystem)>;
/// `copies` has one number for each copied block.
Chance system_works(const Problem& problem, const SubsystemChances& works,
                    const std::vector<int>& copies);

/// numerator / denominator: the mean over a demand curve need not be a decimal.
struct Ratio {
  mpz_class numerator;
  mpz_class denominator;
};
Ratio works_under_curve(const Problem& problem, const DemandCurve& curve, const Design& design);

/// The parts of subsystem_works that are not rational. The first is for `count` units of one
/// component.
Chance spares_work(const Subsystem& subsystem, const Component& component, int count);
Chance mean_between_tests(const Subsystem& subsystem, const std::vector<int>& counts);
/// Appends the use of a resource that has a formula, and any violation of its limit. `instances`
/// are per subsystem, or empty if all are 1. Returns the use before it is rounded up.
double check_formula(const Problem& problem, const Design& design,
                     const std::vector<int>& instances, std::size_t resource,
                     Evaluation& evaluation);

/// A reliability to a power from 0 to 1.
Chance power_of(const Probability& reliability, const Chance& exponent);

}  // namespace rap::checker
