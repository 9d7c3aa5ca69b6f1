#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <string_view>

namespace rap {

/// A decimal of up to 18 significant digits, held exactly as mantissa * 10^exponent.
class Decimal {
 public:
  static constexpr int kMaxDigits = 18;

  Decimal() = default;
  /// Implicit, so that a whole number can stand wherever an amount is wanted.
  Decimal(std::int64_t mantissa, int exponent = 0);
  /// A double is not the decimal it was typed as: use parse("0.1").
  Decimal(double) = delete;
  Decimal(int whole) : Decimal(std::int64_t{whole}) {}

  /// Reads "12", "-0.5" or "1e-3". Throws InputError on anything else, or on too many digits.
  static Decimal parse(std::string_view text);

  /// Has no trailing zeros, so equal numbers have equal parts.
  [[nodiscard]] std::int64_t mantissa() const { return mantissa_; }
  [[nodiscard]] int exponent() const { return exponent_; }
  /// The nearest double.
  [[nodiscard]] double to_double() const;
  /// Every digit, in a form that parse() and JSON both accept.
  [[nodiscard]] std::string to_string() const;

  friend bool operator==(const Decimal&, const Decimal&) = default;
  friend std::strong_ordering operator<=>(const Decimal& left, const Decimal& right);

 private:
  std::int64_t mantissa_ = 0;
  int exponent_ = 0;
};

/// The chance that something works. The smaller of that chance and its complement is stored as a
/// Decimal, so 0.99999999999999999999 and 1e-20 both keep their digits.
class Probability {
 public:
  /// Zero: never works.
  Probability() = default;

  /// Reads a reliability such as "0.95". Throws InputError unless it is a number in [0, 1].
  static Probability parse(std::string_view text);
  /// exp(-exposure), where exposure is a constant failure rate times the mission time.
  static Probability from_exposure(double exposure);

  /// The chance that it fails, with every digit.
  [[nodiscard]] Probability complement() const;

  [[nodiscard]] double works() const { return works_; }
  [[nodiscard]] double fails() const { return fails_; }
  /// The exact value of min(works, fails), and which of the two it is.
  [[nodiscard]] const Decimal& smaller() const { return smaller_; }
  [[nodiscard]] bool smaller_is_failure() const { return smaller_is_failure_; }
  /// The reliability with every digit.
  [[nodiscard]] std::string to_string() const;

  friend bool operator==(const Probability&, const Probability&) = default;

 private:
  Probability(Decimal smaller, bool is_failure);

  Decimal smaller_;
  bool smaller_is_failure_ = false;
  double works_ = 0;
  double fails_ = 1;
};

}  // namespace rap
