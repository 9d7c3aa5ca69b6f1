#include "read/files/number_format.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "rap/decimal.hpp"
#include "read/files/number_cell.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

using Kind = NumberFormat::Kind;

constexpr int kMostThousands = 4;

/// The first section of a code: that for positive numbers, before those for negative ones and 0.
struct FormatSection {
  std::string symbols;  // In lower case.
  std::string literal;
  bool elapsed = false;  // It has [h], [m] or [s].
  bool conditional = false;
  bool parts_the_digits = false;           // Text stands between them, as in 0\.00.
  std::optional<std::string_view> others;  // The sections after it.

  explicit FormatSection(std::string_view code) {
    for (std::size_t k = 0, before_digits = 0; k < code.size() && !others; ++k) {
      const char c = code[k];
      if (c == '0' || c == '#' || c == '?') {
        parts_the_digits |= has("0#?") && !listed(" , ' ", trim(literal.substr(before_digits))) &&
                            !trim(literal.substr(before_digits)).empty();
        if (has("0#?")) literal.resize(before_digits);
        before_digits = literal.size();
      }
      if (c == ';') {
        others = code.substr(k + 1);
      } else if (c == '"' || c == '[') {
        const std::size_t end = std::min(code.find(c == '"' ? '"' : ']', k + 1), code.size());
        const std::string_view inside = code.substr(k + 1, end - k - 1);
        c == '"' ? void(literal += inside) : read_bracket(inside);
        k = end;
      } else if (c == '\\') {
        literal += code.substr(++k, 1);
      } else if (c == '_' || c == '*') {  // Padding, by a character of any length.
        for (++k; k + 1 < code.size() && (code[k + 1] & 0xC0) == 0x80;) ++k;
      } else if (c == '$' || c == 'k' || c == 'K' || (c & 0x80) != 0) {
        literal += c;
      } else {
        symbols += c;
      }
    }
    symbols = lower_case(symbols);
  }

  void read_bracket(std::string_view inside) {
    if (inside.starts_with('$')) literal += inside.substr(1, inside.find('-') - 1);
    conditional |= inside.find_first_of("<>=") == 0;
    if (!listed(" h hh m mm s ss ", lower_case(inside))) return;
    elapsed = true;
    symbols += inside;
  }

  [[nodiscard]] bool has(std::string_view any) const {
    return symbols.find_first_of(any) != std::string::npos;
  }

  /// A comma with no digit after it divides by a thousand.
  [[nodiscard]] int thousands() const {
    int count = 0;
    for (std::size_t k = symbols.find_first_of("0#?"); k < symbols.size(); ++k) {
      const std::size_t next = symbols.find_first_not_of(',', k);
      if (symbols[k] == ',' &&
          (next == std::string::npos || symbols.find_first_of("0#?", next) != next))
        ++count;
    }
    return std::min(count, kMostThousands);
  }
};

/// Takes out a letter such as the k of "4.2k €", and tells whether there was one.
bool take_multiple(std::string& literal) {
  for (const std::string_view word :
       {"mio.", "mio", "tsd.", "tsd", "mm", "mn", "bn", "k", "m", "b"}) {
    for (const bool in_front : {true, false}) {
      const std::string lower = lower_case(literal);
      if (!(in_front ? lower.starts_with(word) : lower.ends_with(word))) continue;
      const std::string rest(
          trim(literal.substr(in_front ? word.size() : 0, literal.size() - word.size())));
      if (!rest.empty() && !parse_number_cell("1 " + rest)) continue;
      literal = rest;
      return true;
    }
  }
  return false;
}

/// Empty for what only means 0, as the dash of the accounting format does.
std::string word_for_zero(std::string_view shown) {
  shown = trim(shown);
  const bool is_a_word = std::ranges::any_of(
      lower_case(shown), [](char c) { return (c >= 'a' && c <= 'z') || c == '?'; });
  std::string bare(shown);
  for (const char* dash : {"-", "–", "—"}) replace_all(bare, dash, "");
  const std::optional<NumberCell> price = parse_number_cell(fmt::format("0 {}", trim(bare)));
  return is_a_word && !price && !is_none(shown) ? std::string(shown) : "";
}

}  // namespace

NumberFormat format_of_code(std::string_view code) {
  constexpr std::size_t kLongestCode = 255;
  FormatSection section(code.substr(0, kLongestCode));
  if (const std::size_t at = section.symbols.find("general"); at != std::string::npos)
    section.symbols.replace(at, 7, "0");
  if (section.has("dy") || section.symbols.find("am/pm") != std::string::npos) return {Kind::date};
  if (section.has("hs") || section.elapsed)
    return {.kind = section.elapsed ? Kind::duration : Kind::clock, .uncertain = !section.has("h")};
  if (section.has("m")) return {Kind::date};
  NumberFormat format{
      section.has("%") ? Kind::percent : Kind::plain, section.thousands(),
      std::string(trim(section.literal)),
      section.conditional || section.parts_the_digits || (!code.empty() && !section.has("0#?@"))};
  if (!section.others) return format;
  const FormatSection negative(*section.others);
  format.hides_minus =
      (negative.symbols + negative.literal).find_first_of("-(") == std::string::npos;
  if (const FormatSection zero(negative.others.value_or(""));
      !zero.has("0#") && zero.symbols.find("general") == std::string::npos)
    format.zero = word_for_zero(zero.literal);
  return format;
}

NumberFormat built_in_format(std::size_t id) {
  if (id == 9 || id == 10) return {Kind::percent};
  if ((id >= 5 && id <= 8) || id == 42 || id == 44) return {.literal = "$"};
  if (id == 20 || id == 21) return format_of_code("h:mm");
  if (id >= 45 && id <= 47) return format_of_code(id == 46 ? "[h]:mm:ss" : "mm:ss");
  return {(id >= 14 && id <= 22) || (id >= 27 && id <= 36) ? Kind::date : Kind::plain};
}

NumberFormat format_that_shows(std::string_view stored, std::string_view shown) {
  if (stored == shown) return {};
  const std::optional<NumberCell> number = parse_quantity(shown);
  const double value = parse_double(stored).value_or(0);
  if (!number && value == 0 && shown.find('0') == std::string_view::npos)
    return {.zero = word_for_zero(shown)};
  if (!number) {
    // Brackets or a row of # signs say nothing of the value.
    const bool is_bare = shown.find_first_not_of("0123456789.,()#/ -$") == std::string_view::npos;
    return {.uncertain = !is_bare || (value != 0 &&
                                      shown.find_first_of("123456789#") == std::string_view::npos)};
  }
  NumberFormat format{.literal = number->percent ? "%" : number->currency + number->unit};
  for (double scaled = value; format.thousands <= kMostThousands;
       ++format.thousands, scaled /= 1000) {
    for (const auto& reading : {number->with_point, number->with_comma}) {
      const std::optional<RoughNumber> rough = rough_number(reading.value_or(""));
      if (rough &&
          std::abs(rough->value - scaled) <= 0.51 * rough->last_digit + 1e-13 * std::abs(scaled))
        return format;
    }
  }
  format.thousands = 0;
  format.uncertain = true;
  return format;
}

NumberFormat percent_that_shows(std::string_view shown) {
  const std::size_t sign = shown.find('%');
  if (sign == std::string_view::npos) return {.kind = Kind::percent, .zero = word_for_zero(shown)};
  if (sign == 0) return {Kind::percent};
  return {.kind = Kind::percent, .literal = std::string(trim(shown.substr(sign + 1)))};
}

CellContent shown_number(std::string_view stored, const NumberFormat& format) {
  const std::optional<double> value = parse_double(stored);
  if (!value) return {quote(stored) + " is stored as a number, but is none", CellKind::fault};
  if (format.kind == Kind::date) return {fmt::format("date or time {}", stored)};
  CellContent cell{.text = "", .kind = CellKind::number};
  if (*value == 0 && is_gap(format.zero) && !format.zero.empty()) return {format.zero};
  if (format.uncertain || (*value == 0 && !format.zero.empty()) ||
      (*value < 0 && format.hides_minus) || (format.kind == Kind::clock && *value >= 1))
    cell.doubts = kShownOtherwise;
  if (format.kind == Kind::duration || format.kind == Kind::clock) {
    // A digit fewer, as a sixth of a day is stored rounded.
    cell.text = fmt::format("{:.14g} h", *value * 24);
    return cell;
  }
  cell.text = fmt::format("{:.15g}", *value);
  std::string literal =
      format.kind == Kind::percent ? std::string(trim("% " + format.literal)) : format.literal;
  int power = format.kind == Kind::percent ? 2 : 0;
  if (format.thousands > 0) {
    cell.doubts |= kShownInThousands;
    if (!take_multiple(literal) && !format.uncertain) power -= 3 * format.thousands;
  }
  if (power != 0) {
    const Decimal digits = Decimal::parse(cell.text);
    cell.text = Decimal(digits.mantissa(), digits.exponent() + power).to_string();
  }
  if (literal.empty()) return cell;
  const std::string whole = cell.text + (literal.starts_with('%') ? "" : " ") + literal;
  if (literal.find_first_of("0123456789") != 0 && parse_quantity(whole)) {
    cell.text = whole;
  } else {
    cell.doubts |= kShownOtherwise;
  }
  return cell;
}

}  // namespace rap::input
