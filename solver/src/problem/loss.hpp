#pragma once

// The methods minimise loss, -ln(reliability): it adds up over subsystems, and keeps its digits
// both when failure is rare and when the reliability itself would underflow.

#include <cmath>
#include <limits>
#include <numbers>
#include <vector>

#include "rap/decimal.hpp"

namespace rap {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// A subsystem that fails less often than this counts as never failing.
inline constexpr double kLeastFailure = 1e-300;
/// -ln(kLeastFailure), rounded up.
inline constexpr double kPerfectStrength = 690.8;

inline double loss_of(double works, double fails) {
  if (fails < kLeastFailure) return 0;
  return fails < 0.5 ? -std::log1p(-fails) : -std::log(works);
}

/// Strength is -ln(chance of failure): it adds up over units when one working unit suffices.
inline double strength_of(const Probability& unit) {
  return unit.fails() < kLeastFailure ? kPerfectStrength
         : unit.works() < 0.5         ? -std::log1p(-unit.works())
                                      : -std::log(unit.fails());
}

/// The loss at a total strength. It is also its own inverse.
inline double loss_at(double strength) {
  if (strength >= kPerfectStrength) return 0;
  return strength > std::numbers::ln2 ? -std::log1p(-std::exp(-strength))
                                      : -std::log(-std::expm1(-strength));
}

/// The chance that at least `required` of a growing set of units work. Sums only positive terms.
class Tally {
 public:
  explicit Tally(int required) : exactly_(static_cast<std::size_t>(required)) { exactly_[0] = 1; }

  void add(const Probability& unit, int count);
  [[nodiscard]] double loss() const;

 private:
  // Long doubles: a thousand required units can underflow a double on their own.
  std::vector<long double> exactly_;
  long double enough_ = 0;
};

}  // namespace rap
