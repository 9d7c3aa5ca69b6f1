#include "questions/scale.hpp"

#include <algorithm>
#include <cmath>

#include "constants/tolerances.hpp"

namespace rap {
namespace {

// Without a step, mark 1 is kLeastMantissa * 10^kLeastExponent.
constexpr Amount kLeastMantissa = 100'000'000'000'000;
constexpr Amount kMarksPerDecade = 9 * kLeastMantissa;
constexpr int kLeastExponent = -294;
constexpr double kMostValue = 1e290;

}  // namespace

Decimal Scale::amount(Amount mark) const {
  if (step_)
    return {std::min(mark, kMaxAmount / step_->mantissa()) * step_->mantissa(), step_->exponent()};
  if (mark <= 0) return 0;
  return {kLeastMantissa + (mark - 1) % kMarksPerDecade,
          kLeastExponent + static_cast<int>((mark - 1) / kMarksPerDecade)};
}

Amount Scale::mark_of(const Decimal& amount) const {
  if (step_) return scaled(amount, step_->exponent()).value_or(kMaxAmount) / step_->mantissa();
  Amount mantissa = amount.mantissa();
  int exponent = amount.exponent();
  if (mantissa <= 0) return 0;
  for (; mantissa < kLeastMantissa; --exponent) mantissa *= 10;
  for (; mantissa >= 10 * kLeastMantissa; ++exponent) mantissa = (mantissa + 9) / 10;
  if (exponent < kLeastExponent) return 1;
  return 1 + (exponent - kLeastExponent) * kMarksPerDecade + (mantissa - kLeastMantissa);
}

Amount Scale::mark_near(double value) const {
  if (step_) return static_cast<Amount>(std::clamp(value / step_->to_double(), 0.0, 0x1p61));
  if (!(value >= kLeastProduct)) return 0;
  value = std::min(value, kMostValue);
  const int exponent = static_cast<int>(std::floor(std::log10(value))) - 14;
  return mark_of({static_cast<Amount>(value / Decimal(1, exponent).to_double()), exponent});
}

}  // namespace rap
