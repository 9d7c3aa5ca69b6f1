#include "judge/printed.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::experiment {

Printed::Printed(const std::string& text) {
  constexpr double kMostPlaces = 300;
  const std::optional<double> value = parse_double(text);
  if (!value) reject("{} is not a number", quote(text));
  value_ = *value;
  const std::size_t end = std::min(text.find_first_of("eE"), text.size());
  const std::size_t point = text.find('.');
  double places = point < end ? static_cast<double>(end - point - 1) : 0;
  if (end < text.size()) places -= std::strtod(text.c_str() + end + 1, nullptr);
  places_ = static_cast<int>(std::clamp(places, -kMostPlaces, kMostPlaces));
}

double Printed::excess_of(double other) const {
  const double scale = std::pow(10.0, places_);
  // The nudge makes a printed 0.99905 round up, whichever side of it the nearest double lies on.
  return (std::round(other * scale * (1 + 1e-15)) - std::round(value_ * scale)) / scale;
}

double Printed::last_unit() const { return std::pow(10.0, -places_); }

bool Printed::could_be(double other, double slack) const {
  // Cutting keeps a number that is printed in full, so the next one up is never cut to this.
  const double most = slack > last_unit() / 100 ? last_unit() + slack : last_unit() - slack;
  return !is_above(other + slack) && other - value_ < most;
}

bool Printed::is_above(double bound) const { return value_ - bound > last_unit() / 2; }

}  // namespace rap::experiment
