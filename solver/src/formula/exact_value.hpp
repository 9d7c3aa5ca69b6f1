#pragma once

// A formula at one point, between two fractions. They are equal wherever every step is rational.

#include <gmpxx.h>

#include <functional>

#include "formula/formula.hpp"

namespace rap {

/// Past this precision, what still cannot be told apart counts as equal.
inline constexpr long kMostFormulaBits = 4096;

struct Between {
  mpq_class low;
  mpq_class high;
};

mpq_class fraction_of(const Decimal& number);
/// To so many significant digits, at most 18.
Decimal rounded_to(const mpq_class& value, int digits, bool up);

struct FormulaPoint {
  std::span<const Decimal> parameters;
  int count;
  Probability reliability;
};

/// Irrational steps are taken to at least `bits`. Throws InputError, with `context` after the
/// cause, if the value is undefined, negative or beyond 1e300.
Between exact_value(const Formula& formula, const FormulaPoint& point, long bits,
                    const std::function<std::string()>& context);

}  // namespace rap
