#include "read/sheet/headings/census.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "read/sheet/cells/redundancy.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

bool is_like_standby(std::string_view cell) {
  const std::string key = name_key(cell.substr(0, 40));
  return key == "hot" || key == "best" ||
         std::ranges::any_of(std::array{"active", "cold", "warm"}, [&](const char* kind) {
           return key.find(kind) != std::string::npos ||
                  (key[0] == kind[0] && edit_distance(key, kind) <= 1);
         });
}

bool fits_role(Role role, std::string_view cell) {
  if (role == Role::standby) return is_like_standby(cell);
  // A word such as "none" could be an answer to anything.
  return role == Role::redundancy && Redundancy::parse(cell) &&
         (cell == "N" || cell.find_first_of("0123456789") != std::string_view::npos);
}

}  // namespace

template <typename Place>
void Census::count(std::string_view cell, CellKind kind, const Column& column, const Place& place) {
  if (is_gap(cell)) return;
  if (is_none(cell)) {
    ++nones;
    return;
  }
  if (first_cell.empty()) first_cell = cell;
  if (kind == CellKind::fault || is_error_text(cell)) {
    if (errors++ == 0) first_error = fmt::format("{}: {}", place(), printable(cell));
    return;
  }
  std::optional<NumberCell> number = parse_quantity(cell);
  const bool is_typed = kind == CellKind::text;
  const bool fits = fits_role(column.role, cell);
  fitting_words += fits ? 1 : 0;
  if ((!number || (is_typed && !number->unit.empty())) && first_word.empty())
    first_word = fmt::format("{} has {}", place(), quote(cell));
  if (!number || fits || (is_typed && !is_unit_of(column.role, number->unit))) {
    if (column.role <= Role::resource && !fits && is_range(cell)) {
      ++errors;
    } else {
      count_word(cell);
    }
    return;
  }
  ++numbers;
  if (column.role == Role::installed || column.role == Role::crews) {
    const double value = rough_number(cell).value_or(RoughNumber{}).value;
    has_fractions |= std::abs(value - std::round(value)) > 1e-9 || !number->currency.empty();
    years += value >= 1900 && value <= 2100 ? 1 : 0;
  }
  if (number->currency.empty() && number->unit.empty()) {
    ++bare;
  } else {
    count_unit(*number, column, place);
  }
  if (is_typed) count_typed(std::move(*number), place);
}

template <typename Place>
void Census::count_unit(const NumberCell& number, const Column& column, const Place& place) {
  const std::string own = number.currency + number.unit;
  if (unit.empty()) {
    unit = own;
    unit_place = place();
    currency = number.currency;
  } else if (own != unit && other_unit.empty() && lower_case(own) != lower_case(unit)) {
    other_unit =
        fmt::format("{}: {} is in {} here but in {} above; use one {}", place(), quote(column.name),
                    printable(own), printable(unit), currency.empty() ? "unit" : "currency");
  }
}

template <typename Place>
void Census::count_typed(NumberCell&& number, const Place& place) {
  if (!number.unit.empty()) ++typed_with_unit;
  if (number.with_point && number.with_comma) {
    if (number.with_point == number.with_comma || two_readings++ > 0) return;
    ambiguous = std::move(number);
    ambiguous_place = place();
  } else if (std::ranges::none_of(telling, [&](const NumberCell& seen) {
               return seen.with_point.has_value() == number.with_point.has_value();
             })) {
    telling.push_back(std::move(number));
  }
}

void Census::count_word(std::string_view cell) {
  if (is_gap(cell) || is_none(cell)) return;
  ++words;
  has_lists |= cell.find(',') != std::string_view::npos;
  constexpr std::size_t kLongest = 24;
  if (cell.size() > kLongest) return;
  speaks_of_standby |= cell.ends_with("tandby");
  speaks_of_hidden_failures |= cell == "DU" || cell.ends_with("ndetected") ||
                               cell.ends_with("nrevealed") || cell == "hidden" || cell == "Hidden";
  const bool is_sure = Redundancy::is_unmistakable(cell);
  has_a_sure_voting |= is_sure;
  if (is_sure || cell == "N" || cell == "simplex" || cell == "Simplex") ++votings;
}

void Census::count_whole(std::string_view cell) {
  int value = 0;
  const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), value);
  if (error != std::errc{} || end != cell.data() + cell.size()) return;
  wholes.rise &= value > wholes.last;
  wholes.count_up &= value > wholes.last && value - 1 == wholes.last;
  wholes.least = wholes.cells++ == 0 ? value : std::min(wholes.least, value);
  wholes.most = std::max(wholes.most, value);
  wholes.last = value;
}

void Census::count(const Rows& row, std::size_t c, const Column& column) {
  count(row.cell(c), row.kind(c), column, [&] { return row.where(c); });
}

void Census::count_fallback(const Column& column) {
  count(column.fallback, CellKind::number, column, [] { return std::string("--set"); });
}

}  // namespace rap::input
