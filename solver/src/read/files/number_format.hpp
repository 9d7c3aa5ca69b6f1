#pragma once

#include "read/files/sheet.hpp"

namespace rap::input {

/// As much of a workbook's number format as changes what the stored value means.
struct NumberFormat {
  enum class Kind : std::uint8_t {
    plain,
    percent,   ///< Shown times 100.
    duration,  ///< Stored in days.
    clock,     ///< A duration that is shown without its whole days.
    date,
  } kind = Kind::plain;
  int thousands = 0;       ///< It is shown divided by 1000 so many times.
  std::string literal{};   ///< The text shown with it: a currency, a unit, or a percent sign.
  bool uncertain = false;  ///< It may show what the fields above do not tell.
  std::string zero{};      ///< The word that it shows in place of 0, if any.
  bool hides_minus = false;
};

/// Of a code in an .xlsx workbook, such as `#,##0.00 "kg"`.
NumberFormat format_of_code(std::string_view code);
/// Of one of the codes that .xlsx workbooks give by number alone.
NumberFormat built_in_format(std::size_t id);
/// What can be told from the text that is shown for a value.
NumberFormat format_that_shows(std::string_view stored, std::string_view shown);
/// The same for a value that is known to be shown as a percentage.
NumberFormat percent_that_shows(std::string_view shown);

/// A stored number as it is shown, but to 15 digits. A duration is in hours.
CellContent shown_number(std::string_view stored, const NumberFormat& format);

}  // namespace rap::input
