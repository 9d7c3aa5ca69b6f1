#include "read/sheet/cells/values.hpp"

#include "read/files/formats.hpp"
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

/// Where neither 0 nor nothing is sure to be meant, it stays a word, and is refused.
std::string_view meaning_of_none(Role role) {
  switch (role) {
    case Role::failure_rate:
    case Role::stock:
    case Role::installed:
    case Role::dormancy:
    case Role::common_cause:
    case Role::capacity:
    case Role::resource:
    case Role::parameter:
      return "0";
    case Role::quantity:
    case Role::redundancy:
    case Role::crews:
      return "none";
    case Role::standby:
      return "active";
    default:
      return "";
  }
}

}  // namespace

std::string_view Values::own_cell(std::size_t column) const {
  const std::string_view cell = row_ != nullptr ? survey_.columns.cell(*row_, column) : "";
  return is_none(cell) ? meaning_of_none(survey_.columns.all[column].role) : cell;
}

bool Values::is_blank(const Column& column, std::string_view cell) {
  return is_none(cell) && meaning_of_none(column.role).empty();
}

int Values::units_behind(std::size_t column) const {
  if (survey_.columns.all[column].meaning.basis != Basis::row) return 1;
  const std::optional<std::size_t> units = survey_.columns.find_count();
  if (!units || !has(*units)) fail(column, "it is given per row, so the row needs a quantity");
  return count(*units, 1, kMaxUnits);
}

std::string_view Values::text(std::size_t column) const {
  if (!is_set(column)) return own_cell(column);
  survey_.unused_fallbacks.erase(column);
  return survey_.columns.all[column].fallback;
}

std::optional<std::string> Values::error_in(std::size_t column) const {
  const std::string_view cell = own_cell(column);
  if (cell.empty() || (row_->kind(column) != CellKind::fault && !is_error_text(cell)))
    return std::nullopt;
  return fmt::format("{}: {}", row_->where(column),
                     is_error_text(cell) ? error_in_cell(printable(cell)) : std::string(cell));
}

std::string Values::complaint(std::size_t column, std::string_view cause) const {
  const std::string& name = survey_.columns.all[column].name;
  return is_set(column) || row_ == nullptr
             ? fmt::format("--set {}: {}", name, cause)
             : fmt::format("{}: {}: {}", row_->where(column), name, cause);
}

void Values::fail(std::size_t column, std::string_view cause) const {
  throw InputError(complaint(column, cause));
}

template <typename Number>
Number Values::parse(std::size_t column, std::string* time) const {
  if (const auto error = error_in(column)) throw InputError(*error);
  const Column& heading = survey_.columns.all[column];
  const std::string_view cell = text(column);
  const bool is_stored = has_own(column) && row_->kind(column) == CellKind::number;
  const std::optional<NumberCell> number = parse_quantity(cell);
  const bool knows_unit = number && is_unit_of(heading.role, number->unit);
  if (!number || (!knows_unit && !is_stored) ||
      (!number->currency.empty() && heading.role < Role::resource))
    fail(column,
         fmt::format("{} is {}", quote(cell),
                     is_range(cell) ? "a range of values; choose one, and put it in the cell"
                                    : "not a number"));
  int power = heading.unit.power;
  if (knows_unit && !number->unit.empty()) {
    const Unit own = unit_for(heading.role, number->unit).value_or(Unit{});
    power = own.power;
    if (time != nullptr) *time = own.time;
  }
  const std::optional<std::string> digits = is_stored        ? number->with_point
                                            : is_set(column) ? DecimalMarks(',').resolve(*number)
                                                             : survey_.marks.resolve(*number);
  if (!digits) {
    fail(column,
         fmt::format(
             "{} could be {} or {}; use one decimal mark throughout, and no thousands separator",
             quote(cell), number->with_point.value_or(""), number->with_comma.value_or("")));
  }
  const bool under_percent = power == -2 || heading.meaning.unit.find('%') != std::string::npos;
  try {
    return Number::parse(times_power_of_ten(
        *digits,
        heading.power + power - (number->percent && !(under_percent && power != 0) ? 2 : 0)));
  } catch (const InputError& error) {
    fail(column, error.what());
  }
}

Decimal Values::number(std::size_t column) const { return parse<Decimal>(column); }

Decimal Values::amount(std::size_t column) const {
  const auto amount = parse<Decimal>(column);
  if (amount < 0) fail(column, fmt::format("{} is negative", quote(text(column))));
  return amount;
}

double Values::measure(std::size_t column) const {
  std::string time;
  const double value = parse<Decimal>(column, &time).to_double();
  if (value < 0) fail(column, fmt::format("{} is negative", quote(text(column))));
  if (time.empty()) return value;
  const Column& heading = survey_.columns.all[column];
  const std::optional<double> ratio = time_ratio(time, heading.unit.time);
  if (!ratio)
    fail(column, fmt::format("{} does not convert to the column's {}", quote(text(column)),
                             heading.unit.time));
  return is_rate(heading.role) ? value / *ratio : value * *ratio;
}

double Values::positive(std::size_t column) const {
  const double value = measure(column);
  if (value == 0) fail(column, "must be above 0");
  return value;
}

Decimal Values::share(std::size_t column) const {
  const auto value = parse<Decimal>(column);
  if (value < 0 || value > 1)
    fail(column, fmt::format("{} is outside [0, 1]", quote(text(column))));
  return value;
}

Probability Values::probability(std::size_t column) const {
  const auto chance = parse<Probability>(column);
  const Column& heading = survey_.columns.all[column];
  const bool of_failing =
      heading.role == Role::unreliability || heading.role == Role::unavailability;
  if (of_failing) return chance.complement();
  const std::string_view cell = text(column);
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
    fail(column,
         fmt::format("{} is not a whole number from {} to {}", quote(text(column)), least, most));
  }
  return static_cast<int>(count.to_double());
}

}  // namespace rap::input
