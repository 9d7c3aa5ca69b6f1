#include "read/files/number_cell.hpp"

#include <algorithm>
#include <array>

#include "support/text.hpp"

namespace rap::input {
namespace {

constexpr auto kNone = std::string_view::npos;

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text = trim(text.substr(prefix.size()));
  return true;
}

bool take_suffix(std::string_view& text, std::string_view suffix) {
  if (!text.ends_with(suffix)) return false;
  text = trim(text.substr(0, text.size() - suffix.size()));
  return true;
}

std::string_view take_currency(std::string_view& text) {
  // Longer signs come before those they contain.
  static constexpr auto kCurrencies = std::to_array<std::string_view>(
      {"US$", "R$",  "CA$", "A$",  "$",   "€",   "£",   "¥",   "￥",  "₹",
       "₩",   "₽", "₺",   "zł",  "Kč",  "kr.", "kr",  "USD", "EUR", "GBP",
       "JPY", "CHF", "CAD", "AUD", "CNY", "INR", "SEK", "NOK", "DKK"});
  if (text.empty() || (is_digit(text.front()) && is_digit(text.back()))) return {};
  for (const std::string_view currency : kCurrencies) {
    if (take_prefix(text, currency) || take_suffix(text, currency)) return currency;
  }
  return {};
}

/// The digits of a whole number that may be grouped in threes, or in the Indian way.
std::optional<std::string> ungroup(std::string_view whole, char other_mark) {
  if (std::ranges::all_of(whole, is_digit)) return std::string(whole);
  const std::array<std::string_view, 7> separators{
      std::string_view(&other_mark, 1), " ", "\u00a0", "\u202f", "\u2009", "'", "\u2019"};
  const auto* separator =
      std::ranges::find_if(separators, [&](std::string_view s) { return whole.find(s) != kNone; });
  if (separator == separators.end() || whole.starts_with('0')) return std::nullopt;
  std::string digits;
  for (std::size_t end = 0; end != kNone;) {
    end = whole.find(*separator);
    const std::string_view group = whole.substr(0, end);
    const std::size_t shortest = end == kNone ? 3 : digits.empty() ? 1 : 2;
    if (group.size() < shortest || group.size() > 3 || !std::ranges::all_of(group, is_digit)) {
      return std::nullopt;
    }
    digits += group;
    if (end != kNone) whole.remove_prefix(end + separator->size());
  }
  return digits;
}

std::optional<std::string> read_with(std::string_view text, char mark) {
  std::string_view power;
  if (const std::size_t e = text.find_first_of("eE"); e != kNone) {
    power = text.substr(e);
    const std::string_view digits = power.substr(power.find_first_of("+-") == 1 ? 2 : 1);
    if (digits.empty() || digits.size() > 3 || !std::ranges::all_of(digits, is_digit))
      return std::nullopt;
    text = text.substr(0, e);
    if (text.find(mark == '.' ? ',' : '.') != kNone) return std::nullopt;
  }
  const std::size_t point = text.find(mark);
  const std::string_view fraction = point == kNone ? "" : text.substr(point + 1);
  std::optional<std::string> number = ungroup(text.substr(0, point), mark == '.' ? ',' : '.');
  if (!number || !std::ranges::all_of(fraction, is_digit) ||
      (number->empty() && fraction.empty())) {
    return std::nullopt;
  }
  if (!fraction.empty()) number->append(".").append(fraction);
  return number->append(power);
}

}  // namespace

std::optional<NumberCell> parse_number_cell(std::string_view cell) {
  NumberCell number;
  const bool wide = cell.find('\xEF') != kNone;
  const std::string narrow = wide ? half_width(cell) : "";
  if (wide) cell = narrow;
  const auto take_minus = [&] { return take_prefix(cell, "-") || take_prefix(cell, "\u2212"); };
  take_prefix(cell, "'");  // Spreadsheets mark a number stored as text so.
  bool negative = take_minus();
  number.currency = take_currency(cell);
  // The accounting format shows zero as a dash beside the currency.
  if (!number.currency.empty() && cell == (negative ? "" : "-")) {
    number.with_point = number.with_comma = "0";
    return number;
  }
  if (!negative && !take_prefix(cell, "+")) negative = take_minus();
  number.percent = take_suffix(cell, "%");
  number.with_point = read_with(cell, '.');
  number.with_comma = read_with(cell, ',');
  if (!number.with_point && !number.with_comma) return std::nullopt;
  if (negative && number.with_point) number.with_point->insert(0, 1, '-');
  if (negative && number.with_comma) number.with_comma->insert(0, 1, '-');
  return number;
}

double rough_value(std::string_view cell) {
  const std::optional<NumberCell> number = parse_number_cell(cell);
  const std::string text =
      number ? number->with_point.value_or(number->with_comma.value_or("")) : "";
  return parse_double(text).value_or(0);
}

bool is_gap(std::string_view cell) {
  return cell.empty() || (!is_digit(cell.front()) &&
                          listed(" n/a na n.a. n/k - -- --- – — ? ?? tbd tbc unknown nan ",
                                 lower_case(half_width(cell))));
}

void DecimalMarks::observe(const NumberCell& number) {
  point_ |= !number.with_comma;
  comma_ |= !number.with_point;
}

std::optional<std::string> DecimalMarks::resolve(const NumberCell& number) const {
  if (!number.with_point) return number.with_comma;
  if (!number.with_comma || number.with_comma == number.with_point) return number.with_point;
  if (point_ != comma_) return point_ ? number.with_point : number.with_comma;
  // A workbook's stored numbers have no mark to go by, but a price has no third decimal.
  if (takes_for_thousands(number)) {
    return number.with_point->find('.') == kNone ? number.with_point : number.with_comma;
  }
  // Where nothing else tells, a bare 1.234 between commas is what plain CSV means by it.
  // And dollars and pounds are written with a point.
  const bool plain =
      !point_ && delimiter_ == ',' &&
      (number.with_point->find('.') != kNone || number.currency == "$" || number.currency == "£");
  return plain ? number.with_point : std::nullopt;
}

}  // namespace rap::input
