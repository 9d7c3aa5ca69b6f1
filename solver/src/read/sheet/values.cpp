#include "read/sheet/values.hpp"

#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

std::string times_power_of_ten(const std::string& number, int power) {
  if (power == 0) return number;
  const std::size_t e = number.find_first_of("eE");
  if (e != std::string::npos) power += std::stoi(number.substr(e + 1));
  return fmt::format("{}e{}", number.substr(0, e), power);
}

}  // namespace

std::string Values::complaint(std::size_t column, std::string_view cause) const {
  return fmt::format("{}: {}: {}", row_.where(column), survey_.columns.all[column].name, cause);
}

void Values::fail(std::size_t column, std::string_view cause) const {
  throw InputError(complaint(column, cause));
}

template <typename Number>
Number Values::parse(std::size_t column) const {
  const std::string_view cell = row_.cell(column);
  const int power = survey_.columns.all[column].unit.power;
  const std::optional<NumberCell> number = parse_number_cell(cell);
  if (!number ||
      (!number->currency.empty() && survey_.columns.all[column].role != Role::resource)) {
    fail(column, fmt::format("{} is not a number", quote(cell)));
  }
  const std::optional<std::string> text =
      row_.kind(column) == CellKind::number ? number->with_point : survey_.marks.resolve(*number);
  if (!text) {
    fail(column,
         fmt::format(
             "{} could be {} or {}; use one decimal mark throughout, and no thousands separator",
             quote(cell), number->with_point.value_or(""), number->with_comma.value_or("")));
  }
  const bool under_percent =
      power == -2 || survey_.columns.all[column].meaning.unit.find('%') != std::string::npos;
  try {
    return Number::parse(times_power_of_ten(
        *text, power - (number->percent && !(under_percent && power != 0) ? 2 : 0)));
  } catch (const InputError& error) {
    fail(column, error.what());
  }
}

Decimal Values::amount(std::size_t column) const {
  const auto amount = parse<Decimal>(column);
  if (amount < 0) fail(column, fmt::format("{} is negative", quote(row_.cell(column))));
  return amount;
}

double Values::positive(std::size_t column) const {
  const double value = amount(column).to_double();
  if (value == 0) fail(column, "must be above 0");
  return value;
}

Decimal Values::share(std::size_t column) const {
  const auto value = parse<Decimal>(column);
  if (value < 0 || value > 1)
    fail(column, fmt::format("{} is outside [0, 1]", quote(row_.cell(column))));
  return value;
}

Probability Values::probability(std::size_t column) const {
  const auto chance = parse<Probability>(column);
  const Column& heading = survey_.columns.all[column];
  const bool of_failing =
      heading.role == Role::unreliability || heading.role == Role::unavailability;
  if (of_failing) return chance.complement();
  const std::string_view cell = row_.cell(column);
  if (heading.unit.power == -2 && !half_width(cell).ends_with('%') && chance.works() > 0 &&
      chance.works() <= 0.01) {
    fail(column, fmt::format("{} under a heading in percent could be a fraction or a percentage; "
                             "add a % sign, or take it out of the heading",
                             quote(cell)));
  }
  return chance;
}

int Values::count(std::size_t column, int least, int most) const {
  const Decimal count = amount(column);
  if (count.exponent() < 0 || count < least || count > most) {
    fail(column, fmt::format("{} is not a whole number from {} to {}", quote(row_.cell(column)),
                             least, most));
  }
  return static_cast<int>(count.to_double());
}

}  // namespace rap::input
