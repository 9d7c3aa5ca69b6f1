#pragma once

#include <string>

namespace rap::experiment {

/// A figure as a paper prints it, which fixes both its value and its precision.
class Printed {
 public:
  /// Throws InputError unless the text is a number.
  explicit Printed(const std::string& text);

  [[nodiscard]] double value() const { return value_; }
  /// Decimal places; 3.5e-4 has five.
  [[nodiscard]] int places() const { return places_; }
  /// `other` less this figure, with `other` first rounded (half up) to the same places.
  [[nodiscard]] double excess_of(double other) const;
  /// Whether some number within `slack` of `other` is printed so, when rounded or cut.
  [[nodiscard]] bool could_be(double other, double slack) const;
  /// Whether every number that is printed so is above `bound`.
  [[nodiscard]] bool is_above(double bound) const;

 private:
  [[nodiscard]] double last_unit() const;

  double value_ = 0;
  int places_ = 0;
};

}  // namespace rap::experiment
