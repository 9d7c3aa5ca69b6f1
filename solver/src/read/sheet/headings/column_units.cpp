#include "read/sheet/headings/column_units.hpp"

#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

void warn_of_bare_cells(const Column& column, const Census& census, Findings& findings) {
  if (census.bare == 0) return;
  findings.warn(
      fmt::format("{}: the unit {} is taken for the bare numbers of column {} too; if that "
                  "is meant, put it in the heading",
                  census.unit_place, quote(census.unit), quote(column.heading)));
}

void warn_of_format(const Census& census, Findings& findings) {
  findings.warn(fmt::format("{}: its format adds {}, which is ignored", census.unit_place,
                            quote(census.unit)));
}

/// A factor in the unit is never advised away.
std::string remedy_for_unit(const Column& column) {
  const std::string& unit = column.meaning.unit;
  const bool has_factor = unit.find("10") != std::string::npos ||
                          unit.find("1e") != std::string::npos ||
                          HeadingWords(unit).has(" k thousand million billion ppm ");
  const std::string divisor = "per " + unit;
  const bool divides = is_rate(column.role) && has_factor && parse_rate_unit(divisor);
  if (has_factor && !divides) return "write its factor in one of those ways";
  const std::string example = divides                   ? divisor
                              : is_rate(column.role)    ? "1/h"
                              : is_in_time(column.role) ? "h"
                                                        : "%";
  return fmt::format("if its numbers are in {}, say so with {}", example,
                     column_flag(column, fmt::format("{} ({})", to_string(column.role), example)));
}

/// Such as "h/yr" or "per hour", where "per year" may only name the mission.
bool is_per_time(const std::string& unit) {
  const HeadingWords words(unit);
  return (words.has(" per ") || unit.find('/') != std::string::npos) &&
         words.has(" h hr hrs hour hours min mins minutes day days ");
}

/// Amounts are not converted, so all must be in one unit.
void settle_unit_of_amounts(Column& column, const Census& census, Findings& findings) {
  if (!census.other_unit.empty()) throw InputError(census.other_unit);
  if (census.unit.empty()) return;
  if (census.currency.empty() && !is_unit_of(column.role, census.unit))
    return warn_of_format(census, findings);
  if (column.meaning.unit.empty()) {
    column.meaning.unit = census.unit;
    if (census.currency.empty()) warn_of_bare_cells(column, census, findings);
  } else if (census.currency.empty() && name_key(census.unit) != name_key(column.meaning.unit)) {
    const std::string clash =
        fmt::format("{}: the unit {} is not that of the heading {}, and amounts are not converted",
                    census.unit_place, quote(census.unit), quote(column.heading));
    if (census.typed_with_unit > 0) throw InputError(clash);
    findings.warn(clash);
  }
}

}  // namespace

void settle_unit(Column& column, const Census& census, const std::string& heading_place,
                 Findings& findings) {
  if (!is_in_time(column.role) && unit_kind(column.role) != UnitKind::share)
    return settle_unit_of_amounts(column, census, findings);
  const std::optional<Unit> unit = unit_for(column.role, column.meaning.unit);
  // A remark in brackets after a probability, such as "(10 years)", is no unit.
  const bool scales = parse_rate_unit(column.meaning.unit).value_or(Unit{}).power != 0;
  if (!unit &&
      (is_in_time(column.role) || (scales && (column.is_assigned || !column.meaning.settled)))) {
    // A stand-in, so that no later message says that it has no unit.
    if (is_in_time(column.role)) column.unit.time = "hours";
    reject(
        "{}: the unit {} of column {} is not one that rap knows, such as h, years, FIT, per 10^6 h "
        "or %; {}",
        heading_place, quote(column.meaning.unit), quote(column.name), remedy_for_unit(column));
  }
  if (!unit && is_per_time(column.meaning.unit)) {
    findings.warn(
        fmt::format("{}: the unit {} of column {} is ignored, and its numbers are read as plain "
                    "shares; if that is right, use {}, and if they are rates, {}",
                    heading_place, quote(column.meaning.unit), quote(column.name),
                    column_flag(column, fmt::format("{} (fraction)", to_string(column.role))),
                    column_flag(column, "failure_rate")));
  }
  column.unit = unit.value_or(Unit{});
  if (census.unit.empty() || !census.currency.empty()) return;
  if (!is_unit_of(column.role, census.unit)) return warn_of_format(census, findings);
  const Unit own = unit_for(column.role, census.unit).value_or(Unit{});
  if (column.unit != Unit{}) {
    if (column.unit.time.empty()) column.unit.time = own.time;
    return;
  }
  if (census.bare > 0 && !census.other_unit.empty())
    reject("{}, or give every cell its own, or put that of the bare numbers in the heading",
           census.other_unit);
  column.unit = own;
  column.meaning.unit = census.unit;
  warn_of_bare_cells(column, census, findings);
}

void note_ambiguous_number(const Column& column, const Census& census, const DecimalMarks& marks,
                           Findings& findings) {
  if (!census.ambiguous) return;
  if (census.ambiguous->currency.empty()) {
    const std::string time = marks.resolve(*census.ambiguous).value_or("");
    if (is_in_time(column.role) && !is_rate(column.role) && time.ends_with('0') &&
        time.find('.') != std::string::npos)
      findings.warn(fmt::format("{}: {} is read as {}; if the mark separates thousands, remove it",
                                census.ambiguous_place, quote(column.heading),
                                Decimal::parse(time).to_string()));
    return;
  }
  if (marks.takes_for_thousands(*census.ambiguous)) {
    findings.note(
        fmt::format("column {} has prices as text; a mark before three digits is read as thousands",
                    quote(column.heading)));
  } else if (const std::string price = marks.resolve(*census.ambiguous).value_or("");
             price.find('.') != std::string::npos) {
    findings.warn(
        fmt::format("{}: the price is read as {}, with three decimals; if the mark separates "
                    "thousands, remove it",
                    census.ambiguous_place, Decimal::parse(price).to_string()));
  }
}

}  // namespace rap::input
