#include "read/files/number_cell.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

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

/// Digits with at most one point, which cannot be a thousands separator. Most cells are so.
bool is_plain(std::string_view cell) {
  std::size_t point = kNone;
  for (std::size_t k = 0; k < cell.size(); ++k) {
    if (is_digit(cell[k])) continue;
    if (cell[k] != '.' || point != kNone || k == 0 || k + 1 == cell.size()) return false;
    point = k;
  }
  return !cell.empty() && (point == kNone || cell.size() - point != 4 || cell[0] == '0');
}

/// "4:30" or "4:30:15".
std::optional<double> hours_on_the_clock(std::string_view text) {
  if (std::ranges::count(text, ':') > 2) return std::nullopt;
  double hours = 0;
  for (double worth = 1;; worth /= 60) {
    const std::string_view part = text.substr(0, text.find(':'));
    const std::optional<double> value =
        is_digit(part.empty() ? ' ' : part[0]) ? parse_double(part) : std::nullopt;
    if (!value || (worth < 1 && (part.size() < 2 || *value >= 60))) return std::nullopt;
    hours += *value * worth;
    if (part.size() == text.size()) return hours;
    text.remove_prefix(part.size() + 1);
  }
}

/// Where the number that starts a text must end.
std::size_t end_of_number(std::string_view text) {
  std::size_t end = 0;
  for (std::size_t k = 0; k < text.size(); ++k) {
    const std::string_view rest = text.substr(k + 1);
    const bool is_exponent = (text[k] == 'e' || text[k] == 'E') && k == end && !rest.empty() &&
                             (is_digit(rest[0]) || rest[0] == '-' || rest[0] == '+');
    if (is_digit(text[k])) {
      end = k + 1;
    } else if (!is_exponent && std::string_view(".,+-' \u00a0\u202f").find(text[k]) == kNone) {
      break;
    }
  }
  return end;
}

/// Takes the power that follows a 10, in plain digits. Empty if there is none.
std::string take_exponent(std::string_view& rest, bool has_factor) {
  static constexpr auto kRaised =
      std::to_array<std::string_view>({"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹", "⁻", "⁺"});
  std::string power;
  const auto take_raised = [&] {
    const auto* found =
        std::ranges::find_if(kRaised, [&](std::string_view own) { return rest.starts_with(own); });
    if (found == kRaised.end()) return false;
    power += "0123456789-+"[found - kRaised.begin()];
    rest.remove_prefix(found->size());
    return true;
  };
  while (take_raised()) {
  }
  if (!power.empty()) return power;
  const bool has_sign =
      take_prefix(rest, "^") || take_prefix(rest, "**") || take_prefix(rest, "<sup>");
  // "5x10-7" has lost its raised digits, but "10-20" is a range.
  if (!has_sign && !(has_factor && rest.starts_with('-'))) return "";
  const bool is_enclosed = take_prefix(rest, "(") || take_prefix(rest, "{");
  power = rest.substr(0, rest.find_first_not_of("0123456789", 1));
  rest.remove_prefix(power.size());
  if (is_enclosed && !take_prefix(rest, ")")) take_prefix(rest, "}");
  take_prefix(rest, "</sup>");
  return power;
}

/// With a power of ten as an exponent, however it is typed: "5 × 10⁻⁷", "5*10^-7", "10^(-6)".
std::string with_plain_power(std::string_view cell) {
  std::string text(cell);
  for (const char* minus : {"−", "–"}) replace_all(text, minus, "-");
  if (text.starts_with('$') && text.ends_with('$')) std::erase(text, '$');
  for (std::size_t at = 0; (at = text.find("10", at)) != kNone; ++at) {
    std::string_view before = trim(std::string_view(text).substr(0, at));
    const bool has_factor =
        std::ranges::any_of(std::array{"×", "x", "X", "*", "·", "⋅", "\\times", "\\cdot"},
                            [&](const char* sign) { return take_suffix(before, sign); });
    if (has_factor ? before.empty() || !is_digit(before.back()) : at > 0) continue;
    std::string_view rest = std::string_view(text).substr(at + 2);
    const std::string power = take_exponent(rest, has_factor);
    if (power.empty()) continue;
    return fmt::format("{}e{}{}{}", has_factor ? before : "1", power, rest.empty() ? "" : " ",
                       rest);
  }
  return text;
}

/// Without what says only that the number is for one unit, or counts units.
std::string_view without_each(std::string_view cell) {
  const std::string lower = lower_case(cell);
  for (const std::string_view word :
       {"(each)", "/each", "each", "/ea", "ea.", "ea", "apiece", "per unit", "/unit", "per item",
        "per part", "pcs", "pc", "units", "unit"}) {
    if (!lower.ends_with(word) || lower.size() == word.size()) continue;
    const char before = lower[lower.size() - word.size() - 1];
    if (before >= 'a' && before <= 'z' && word[0] != '/') continue;
    cell = trim(cell.substr(0, cell.size() - word.size()));
    take_suffix(cell, ",");
    break;
  }
  return cell;
}

/// Of a number in the form that Decimal::parse takes.
RoughNumber roughly(std::string_view text) {
  RoughNumber number;
  const bool negative = take_prefix(text, "-");
  bool in_fraction = false;
  for (; !text.empty() && text[0] != 'e' && text[0] != 'E'; text.remove_prefix(1)) {
    if (text[0] == '.') {
      in_fraction = true;
      continue;
    }
    number.value = 10 * number.value + (text[0] - '0');
    if (in_fraction) number.last_digit /= 10;
  }
  if (!text.empty()) number.last_digit *= std::pow(10, parse_double(text.substr(1)).value_or(0));
  number.value *= negative ? -number.last_digit : number.last_digit;
  return number;
}

}  // namespace

std::optional<NumberCell> parse_number_cell(std::string_view cell) {
  if (is_plain(cell)) {
    std::optional<NumberCell> plain(NumberCell{});
    plain->with_point = cell;
    if (cell.find('.') == kNone) plain->with_comma = cell;
    return plain;
  }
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

std::optional<NumberCell> parse_quantity(std::string_view cell) {
  constexpr std::size_t kLongest = 80;
  std::optional<NumberCell> number = parse_number_cell(cell);
  if (number || cell.size() > kLongest) return number;
  const auto first_digit = std::ranges::find_if(cell, is_digit) - cell.begin();
  // Most words end here. A sign and a currency are the most that can come first.
  if (first_digit > 8 || first_digit == std::ssize(cell)) return std::nullopt;
  const std::string plain = with_plain_power(without_each(cell));
  if (plain != cell && (number = parse_number_cell(plain))) return number;
  cell = plain;
  if (cell.find(':') != kNone) {
    const std::optional<double> hours = hours_on_the_clock(cell);
    if (!hours) return std::nullopt;
    const std::string digits = fmt::format("{}", *hours);
    return NumberCell{digits, digits, false, "", "h"};
  }
  const std::size_t end = end_of_number(cell);
  number = parse_number_cell(cell.substr(0, end));
  if (number) number->unit = trim(cell.substr(end));
  return number;
}

std::optional<RoughNumber> rough_number(std::string_view cell, double most) {
  if (is_plain(cell)) return roughly(cell);
  const std::optional<NumberCell> number = parse_quantity(cell);
  if (!number) return std::nullopt;
  RoughNumber rough =
      roughly(number->with_point ? *number->with_point : number->with_comma.value_or(""));
  if (rough.value > most && number->with_comma) rough = roughly(*number->with_comma);
  rough.percent = number->percent;
  return rough;
}

bool is_error_text(std::string_view cell) {
  return cell.starts_with('#') ? cell.ends_with('!') || cell == "#N/A" || cell == "#NAME?"
                               : cell.starts_with("Err:");
}

bool is_gap(std::string_view cell) {
  if (cell.empty()) return true;
  // Most cells end here. The two bytes start a dash and a full-width letter.
  if (is_digit(cell.front()) || std::string_view("nNtTuU-?\xE2\xEF").find(cell.front()) == kNone)
    return false;
  return listed(" n/a na n.a. n/k - -- --- – — ? ?? tbd tbc unknown nan ",
                lower_case(half_width(cell)));
}

bool is_none(std::string_view cell) {
  return cell.size() >= 3 && cell.size() <= 4 && (cell[0] == 'n' || cell[0] == 'N') &&
         listed(" none nil ", lower_case(cell));
}

bool is_range(std::string_view cell) {
  constexpr std::size_t kLongest = 60;
  if (cell.size() > kLongest) return false;
  for (const std::string_view sign :
       {"-", "–", "—", "~", "..", "...", "…", " to ", "±", "+/-", " or "}) {
    for (std::size_t at = 0; (at = cell.find(sign, at + 1)) != kNone;) {
      const std::string_view left = trim(cell.substr(0, at));
      const bool is_exponent =
          sign.size() <= 3 && (left.ends_with('e') || left.ends_with('E') || left.ends_with('^'));
      if (!is_exponent && parse_quantity(left) &&
          parse_quantity(trim(cell.substr(at + sign.size()))))
        return true;
    }
  }
  return false;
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
