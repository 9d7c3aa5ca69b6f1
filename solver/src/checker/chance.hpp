#pragma once

// The checker's arithmetic. No method includes this.

#include <gmpxx.h>

#include <cstdint>
#include <string>
#include <vector>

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

bool needs_every_subsystem(const Layout& layout);
Chance structure_works(const Problem& problem, const Layout& layout, const Design& design);

/// The part of subsystem_works that is not rational, for `count` units of one component.
Chance spares_work(const Subsystem& subsystem, const Component& component, int count);
/// A reliability to a power from 0 to 1.
Chance power_of(const Probability& reliability, const Chance& exponent);

}  // namespace rap::checker
