#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace rap::input {

/// What a column's numbers are counted in.
struct Unit {
  int power = 0;       ///< They are in units of 10^power: -2 under "(%)", -9 under "(FIT)".
  std::string time{};  ///< Such as "hours" or "cycles"; empty if the column does not say.

  friend bool operator==(const Unit&, const Unit&) = default;
};

// Each takes any spelling, and gives nothing for a text that is no such unit.
std::optional<Unit> parse_share_unit(std::string_view text);
/// Such as "h", "years" or "1000 h".
std::optional<Unit> parse_time_unit(std::string_view text);
/// Such as "FIT", "1/h", "per 10^6 hours" or "%/year".
std::optional<Unit> parse_rate_unit(std::string_view text);

enum class UnitKind : std::uint8_t { none, time, rate, share, amount };
/// Any text is a unit of amounts.
std::optional<Unit> parse_unit(UnitKind kind, std::string_view text);

/// The power of ten from one unit of capacity to another: 3 from "MW" to "kW". Nothing unless they
/// differ only so.
std::optional<int> power_between(std::string_view from, std::string_view to);

/// How many of `to` make one of `from`; nothing if they do not convert, as cycles and hours.
std::optional<double> time_ratio(const std::string& from, const std::string& to);

}  // namespace rap::input
