#include "report/printed.hpp"

#include <cmath>

#include "rap/decimal.hpp"

namespace rap::experiment {

Printed::Printed(const std::string& text) : value_(Decimal::parse(text).to_double()) {
  const std::size_t end = std::min(text.find_first_of("eE"), text.size());
  if (const std::size_t point = text.find('.'); point < end)
    places_ = static_cast<int>(end - point - 1);
  if (end < text.size()) places_ -= std::stoi(text.substr(end + 1));
}

double Printed::excess_of(double other) const {
  const double scale = std::pow(10.0, places_);
  // The nudge makes a printed 0.99905 round up, whichever side of it the nearest double lies on.
  return (std::round(other * scale * (1 + 1e-15)) - std::round(value_ * scale)) / scale;
}

}  // namespace rap::experiment
