#include "read/sheet/headings/units.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "support/text.hpp"

namespace rap::input {
namespace {

struct TimeUnit {
  std::string_view name;
  double seconds;  // Zero if it counts something else.
  std::string_view spellings;
};

constexpr auto kTimeUnits = std::to_array<TimeUnit>({
    {"seconds", 1, " s sec secs second seconds "},
    {"minutes", 60, " min mins minute minutes "},
    {"hours", 3600, " h hr hrs hour hours "},
    {"days", 86'400, " d day days "},
    {"weeks", 604'800, " w wk wks week weeks "},
    {"months", 2'628'000, " mo month months "},
    {"years", 31'536'000, " a y yr yrs year years annum "},
    {"cycles", 0, " cycle cycles "},
    {"km", 0, " km "},
});

/// In lower case, with no spaces, and with powers and signs in ASCII.
std::string plain_form(std::string_view text) {
  static constexpr auto kSpellings = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"⁻", "^-"},  {"−", "-"},     {"¹", "^1"}, {"³", "^3"},    {"⁵", "^5"}, {"⁶", "^6"},
       {"⁹", "^9"},  {"-^", "-"},    {"×", "x"},  {"·", ""},      {"**", "^"}, {" ", ""},
       {"_", ""},    {"\n", ""},     {",", ""},   {"\u00a0", ""}, {"(", ""},   {")", ""},
       {"per", "/"}, {"/cent", "%"}, {"pct", "%"}});
  std::string plain = lower_case(half_width(text.substr(0, 100)));
  for (const auto& [from, to] : kSpellings) replace_all(plain, from, to);
  if (plain.ends_with('.')) plain.pop_back();
  return plain;
}

bool take(std::string_view& text, std::string_view prefix) {
  const bool found = text.starts_with(prefix);
  if (found) text.remove_prefix(prefix.size());
  return found;
}

/// Removes a power of ten, such as "10^6", "1e6", "1000" or "million", and returns its exponent.
int take_power(std::string_view& text) {
  for (const auto& [word, power] : {std::pair{"thousand", 3}, {"million", 6}, {"billion", 9}}) {
    if (take(text, word)) {
      if (!take(text, "sof") && text != "s") take(text, "s");
      return power;
    }
  }
  for (const std::string_view base : {"10^", "1e", "e", "10-"}) {
    if (!text.starts_with(base)) continue;
    std::string_view rest = text.substr(base.size());
    take(rest, "+");
    int power = 0;
    const auto read = std::from_chars(rest.data(), rest.data() + rest.size(), power);
    if (read.ec != std::errc{} || power < -20 || power > 20) return 0;
    text = std::string_view(read.ptr, rest.data() + rest.size());
    return base == "10-" ? -power : power;
  }
  if (!take(text, "1")) return 0;
  int zeros = 0;
  while (take(text, "0")) ++zeros;
  return zeros;
}

std::optional<Unit> time_unit_of(std::string_view text) {
  if (!take(text, "x")) take(text, "*");
  Unit unit{take_power(text)};
  if (listed(" ms msec ", text)) return Unit{unit.power - 3, "seconds"};
  if (listed(" kh khr khrs khours ", text)) return Unit{unit.power + 3, "hours"};
  if (listed(" mh mhr mhrs mhours ", text)) return Unit{unit.power + 6, "hours"};
  if (!take(text, "operating")) take(text, "flight");
  for (const TimeUnit& known : kTimeUnits) {
    if (listed(known.spellings, text)) unit.time = known.name;
  }
  return unit.time.empty() ? std::nullopt : std::optional(unit);
}

}  // namespace

std::optional<Unit> parse_share_unit(std::string_view text) {
  const std::string plain = plain_form(text);
  if (plain.find('%') != std::string::npos) return Unit{-2};
  if (plain == "ppm") return Unit{-6};
  std::string_view factor = plain;
  if (!take(factor, "x")) take(factor, "*");
  if (const int power = take_power(factor); power < 0 && factor.empty()) return Unit{power};
  if (plain.empty() || listed(" - 1 0-1 0..1 fraction probability ", plain)) return Unit{};
  return std::nullopt;
}

std::optional<Unit> parse_time_unit(std::string_view text) {
  const std::string plain = plain_form(text);
  std::string_view rest = plain;
  take(rest, "in");
  return plain.empty() || plain == "-" ? Unit{} : time_unit_of(rest);
}

std::optional<Unit> parse_rate_unit(std::string_view text) {
  const std::string plain = plain_form(text);
  std::string_view rest = plain;
  take(rest, "in");
  if (plain.empty() || plain == "-") return Unit{};
  if (listed(" fit fits ", rest)) return Unit{-9, "hours"};
  if (listed(" fpmh kfit ", rest)) return Unit{-6, "hours"};
  if (!take(rest, "x")) take(rest, "*");
  const int factor = take(rest, "%")                      ? -2
                     : rest != "ppm" && take(rest, "ppm") ? -6
                                                          : take_power(rest);
  // "10^6 h" could be a factor or a divisor, but no rate is in millions.
  if (factor > 0) return std::nullopt;
  if (!take(rest, "failures") && !take(rest, "failure") && rest.starts_with("f/")) take(rest, "f");
  if (rest.empty() && factor < 0) return Unit{factor};
  if (!take(rest, "/")) {
    if (rest.ends_with("-1")) rest.remove_suffix(rest.ends_with("^-1") ? 3 : 2);
  }
  std::optional<Unit> unit = time_unit_of(rest);
  if (unit && unit->power < 0) return std::nullopt;
  if (unit) unit->power = factor - unit->power;
  return unit;
}

std::optional<Unit> parse_unit(UnitKind kind, std::string_view text) {
  return kind == UnitKind::time    ? parse_time_unit(text)
         : kind == UnitKind::rate  ? parse_rate_unit(text)
         : kind == UnitKind::share ? parse_share_unit(text)
                                   : Unit{};
}

std::optional<int> power_between(std::string_view from, std::string_view to) {
  const auto split = [](std::string_view unit) {
    const std::string key = name_key(unit);
    const std::size_t prefix =
        key.empty() ? std::string::npos : std::string_view("kmgt").find(key[0]);
    const bool has_prefix = prefix != std::string::npos && listed(" w va wh bps ", key.substr(1));
    return has_prefix ? std::pair(key.substr(1), 3 + 3 * static_cast<int>(prefix))
                      : std::pair(key, 0);
  };
  const auto [own, own_power] = split(from);
  const auto [other, other_power] = split(to);
  return own == other ? std::optional(own_power - other_power) : std::nullopt;
}

std::optional<double> time_ratio(const std::string& from, const std::string& to) {
  if (from == to) return 1;
  const auto seconds = [](const std::string& name) {
    const auto* known = std::ranges::find(kTimeUnits, name, &TimeUnit::name);
    return known == kTimeUnits.end() ? 0 : known->seconds;
  };
  if (seconds(from) == 0 || seconds(to) == 0) return std::nullopt;
  return seconds(from) / seconds(to);
}

}  // namespace rap::input
