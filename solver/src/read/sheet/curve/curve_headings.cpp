#include "read/sheet/curve/curve_headings.hpp"

#include <algorithm>

#include "read/files/number_cell.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

Kinship kinship(std::string_view cell, std::string_view reserved, const Names& names,
                std::string_view qualifiers) {
  const std::string name = parse_heading(half_width(cell)).name;
  if (name_key(name) == reserved) return Kinship::reserved;
  const std::optional<Parse> parse = HeadingWords(name).parse(names, UnitKind::amount, qualifiers);
  return !parse || parse->is_loose ? Kinship::none
         : parse->is_qualified     ? Kinship::qualified
                                   : Kinship::plain;
}

}  // namespace

Kinship kinship_to_demand(std::string_view cell) {
  static const Names kNames("demand, demand level, load, load level");
  return kinship(cell, "demand", kNames, " peak total system site plant net hourly daily ");
}

Kinship kinship_to_duration(std::string_view cell) {
  static const Names kNames("duration, hours, hrs, days, probability, weight, share, fraction");
  static const Names kVague("time, %, exceeded, frequency");
  constexpr std::string_view kQualifiers = " time year yr annual number exceeded h ";
  const Kinship own = kinship(cell, "duration", kNames, kQualifiers);
  if (own != Kinship::none) return own;
  const bool is_vague = kinship(cell, "duration", kVague, kQualifiers) != Kinship::none ||
                        is_exceedance(cell) || HeadingWords(cell).has(" duration probability ");
  return is_vague ? Kinship::vague : Kinship::none;
}

bool is_calendar(const Column& column) {
  static const Names kNames(
      "year, month, week, weekday, day, hour, hr, h, minute, period, date, time, timestamp, "
      "datetime, step, interval, index, id, number, row, season");
  return HeadingWords(column.heading)
      .is(kNames, UnitKind::none, " ending beginning start end utc ");
}

bool is_exceedance(std::string_view heading) {
  return HeadingWords(heading).has(" exceeded ") || heading.find('>') != std::string_view::npos ||
         heading.find("≥") != std::string_view::npos;
}

Likeness likeness_to_curve(const Rows& row) {
  if (likeness_to_header(row, {}) >= Likeness::enough) return Likeness::some;
  const auto has = [&](Kinship (*to)(std::string_view)) {
    return std::ranges::any_of(row.cells(), [&](const auto& c) {
      return !parse_double(c) && to(c) <= Kinship::qualified;
    });
  };
  if (!has(kinship_to_demand)) return Likeness::none;
  if (has(kinship_to_duration)) return Likeness::certain;
  // "Site load" may be a title, above a wider header.
  const std::unique_ptr<Rows> below = row.fork();
  const auto is_word = [](const std::string& cell) {
    return !cell.empty() && !parse_quantity(cell);
  };
  try {
    if (std::ranges::count_if(row.cells(), is_word) == 1 && below->next() &&
        (below->cells().size() > row.cells().size()
             ? std::ranges::any_of(below->cells(), is_word)
             : kinship_to_demand(below->cell(0)) != Kinship::none))
      return Likeness::none;
  } catch (const InputError&) {
    return Likeness::enough;  // The reader comes to the same line, and says why.
  }
  return Likeness::enough;
}

}  // namespace rap::input
