#include "rap/decimal.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {
namespace {

constexpr int kLargestExponent = 300;

/// A number of any length: digits * 10^exponent, with no zero at either end of `digits`.
struct Digits {
  bool negative = false;
  std::string digits;
  int exponent = 0;

  [[nodiscard]] int magnitude() const { return static_cast<int>(digits.size()) + exponent; }

  void strip_zeros() {
    digits.erase(0, digits.find_first_not_of('0'));
    for (; digits.ends_with('0'); ++exponent) digits.pop_back();
    if (digits.empty()) exponent = 0;
  }

  [[nodiscard]] Decimal truncated() const {
    const std::size_t kept = std::min<std::size_t>(digits.size(), Decimal::kMaxDigits);
    std::int64_t mantissa = 0;
    std::from_chars(digits.data(), digits.data() + kept, mantissa);
    return {negative ? -mantissa : mantissa, exponent + static_cast<int>(digits.size() - kept)};
  }
};

bool all_digits(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; });
}

bool take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

Digits parse_digits(std::string_view text) {
  Digits number;
  std::string_view body = text;
  number.negative = take_sign(body);
  if (const std::size_t mark = body.find_first_of("eE"); mark != std::string_view::npos) {
    std::string_view power = body.substr(mark + 1);
    const bool negative = take_sign(power);
    if (power.empty() || power.size() > 4 || !all_digits(power)) {
      reject("{} is not a number", quote(text));
    }
    std::from_chars(power.data(), power.data() + power.size(), number.exponent);
    if (negative) number.exponent = -number.exponent;
    body = body.substr(0, mark);
  }
  const std::size_t point = body.find('.');
  number.digits = body.substr(0, point);
  if (point != std::string_view::npos) {
    number.digits += body.substr(point + 1);
    number.exponent -= static_cast<int>(body.size() - point - 1);
  }
  if (number.digits.empty() || !all_digits(number.digits))
    reject("{} is not a number", quote(text));
  number.strip_zeros();
  if (std::abs(number.magnitude()) > kLargestExponent || number.digits.size() > kLargestExponent) {
    reject("{} is too large, too small or too long", quote(text));
  }
  return number;
}

/// 1 - fraction, for a fraction strictly between 0 and 1.
Digits one_less(Digits fraction) {
  fraction.digits.insert(0, static_cast<std::size_t>(-fraction.magnitude()), '0');
  for (char& digit : fraction.digits) digit = static_cast<char>('9' - digit + '0');
  ++fraction.digits.back();
  fraction.strip_zeros();
  return fraction;
}

Digits digits_of(const Decimal& number) {
  return {number.mantissa() < 0, std::to_string(std::abs(number.mantissa())), number.exponent()};
}

std::string positional(const Digits& number) {
  std::string text = number.digits;
  if (number.exponent >= 0) {
    text.append(static_cast<std::size_t>(number.exponent), '0');
  } else if (number.magnitude() > 0) {
    text.insert(static_cast<std::size_t>(number.magnitude()), 1, '.');
  } else {
    text = "0." + std::string(static_cast<std::size_t>(-number.magnitude()), '0') + text;
  }
  return number.negative ? "-" + text : text;
}

}  // namespace

Decimal::Decimal(std::int64_t mantissa, int exponent)
    : mantissa_(mantissa), exponent_(mantissa == 0 ? 0 : exponent) {
  for (; mantissa_ != 0 && mantissa_ % 10 == 0; mantissa_ /= 10) ++exponent_;
}

Decimal Decimal::parse(std::string_view text) {
  const Digits number = parse_digits(text);
  if (number.digits.size() > kMaxDigits) {
    reject("{} has more than {} significant digits; round it", quote(text), kMaxDigits);
  }
  return number.truncated();
}

double Decimal::to_double() const {
  // When both operands are exact doubles, one operation rounds correctly.
  static constexpr std::array kPowers{1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};
  const auto places = static_cast<std::size_t>(std::abs(exponent_));
  if (places < kPowers.size() && std::abs(mantissa_) < (std::int64_t{1} << 53)) {
    const auto mantissa = static_cast<double>(mantissa_);
    return exponent_ < 0 ? mantissa / kPowers[places] : mantissa * kPowers[places];
  }
  return parse_double(fmt::format("{}e{}", mantissa_, exponent_)).value_or(0);
}

std::string Decimal::to_string() const { return positional(digits_of(*this)); }

std::strong_ordering operator<=>(const Decimal& left, const Decimal& right) {
  if (left.exponent_ == right.exponent_ || left.mantissa_ == 0 || right.mantissa_ == 0 ||
      (left.mantissa_ < 0) != (right.mantissa_ < 0)) {
    return left.mantissa_ <=> right.mantissa_;
  }
  const bool negative = left.mantissa_ < 0;
  const Digits first = digits_of(negative ? right : left);
  const Digits second = digits_of(negative ? left : right);
  if (first.magnitude() != second.magnitude()) return first.magnitude() <=> second.magnitude();
  return first.digits <=> second.digits;
}

Probability::Probability(Decimal smaller, bool is_failure)
    : smaller_(smaller), smaller_is_failure_(is_failure) {
  const double small = smaller.to_double();
  works_ = is_failure ? 1 - small : small;
  fails_ = is_failure ? small : 1 - small;
}

Probability Probability::parse(std::string_view text) {
  const Digits number = parse_digits(text);
  if (number.digits.empty()) return {};
  const bool one = number.digits == "1" && number.exponent == 0;
  if (number.negative || (number.magnitude() > 0 && !one)) {
    reject("{} is outside [0, 1]", quote(text));
  }
  if (one) return {0, true};
  if (number.magnitude() == 0 && number.digits > "5") return {one_less(number).truncated(), true};
  return {number.truncated(), false};
}

Probability Probability::from_exposure(double exposure) {
  if (!(exposure >= 0)) reject("a failure rate times a mission time cannot be {}", exposure);
  const double fails = -std::expm1(-exposure);
  const bool is_failure = fails < 0.5;
  const double smaller = is_failure ? fails : std::exp(-exposure);
  return {smaller < 1e-300 ? 0 : Decimal::parse(fmt::format("{}", smaller)), is_failure};
}

Probability Probability::complement() const {
  return smaller_ == Decimal(5, -1) ? *this : Probability(smaller_, !smaller_is_failure_);
}

std::string Probability::to_string() const {
  if (!smaller_is_failure_) return smaller_.to_string();
  return smaller_ == 0 ? "1" : positional(one_less(digits_of(smaller_)));
}

}  // namespace rap
