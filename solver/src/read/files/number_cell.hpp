#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace rap::input {

/// A number as a spreadsheet shows it, such as "1.234,50 €" or "95%". What it means can depend on
/// whether the file's decimal mark is a point or a comma, so both readings are kept.
struct NumberCell {
  /// In the form Decimal::parse takes, without the percent sign. At least one is present.
  std::optional<std::string> with_point;
  std::optional<std::string> with_comma;
  bool percent = false;
  std::string currency;
  std::string unit;  ///< What follows the number. Only parse_quantity gives one.
};

/// Nothing if the cell is not a number under either mark.
std::optional<NumberCell> parse_number_cell(std::string_view cell);

/// Also takes a number with a unit after it, such as "60000 h", and "4:30" as hours and minutes.
/// "Each" says nothing more, and "5 × 10⁻⁷" is 5e-7.
std::optional<NumberCell> parse_quantity(std::string_view cell);

/// For comparing cells before the decimal mark is known.
struct RoughNumber {
  double value = 0;       ///< Without its percent sign or unit.
  double last_digit = 1;  ///< The worth of the last digit shown.
  bool percent = false;
};
/// Of two readings, the one with a point unless that is above `most`.
std::optional<RoughNumber> rough_number(std::string_view cell, double most = 1e308);

/// Whether a text is what a spreadsheet shows for an error, such as "#DIV/0!".
bool is_error_text(std::string_view cell);

/// Whether a cell is empty, or says that the figure is not known.
bool is_gap(std::string_view cell);

/// Whether it says that there is none.
bool is_none(std::string_view cell);

/// Whether it is like "10-20", "1e-6 to 5e-6" or "5 ± 1".
bool is_range(std::string_view cell);

/// The decimal marks that a file's unambiguous numbers use.
class DecimalMarks {
 public:
  explicit DecimalMarks(char delimiter) : delimiter_(delimiter) {}

  /// Whether a number is read by the rule that a price has no third decimal.
  [[nodiscard]] bool takes_for_thousands(const NumberCell& number) const {
    return delimiter_ == 0 && !point_ && !comma_ && !number.currency.empty() && number.with_point &&
           number.with_comma && number.with_point != number.with_comma;
  }

  void observe(const NumberCell& number);
  /// The reading of a number, or nothing if the file leaves it open.
  [[nodiscard]] std::optional<std::string> resolve(const NumberCell& number) const;

 private:
  char delimiter_;
  bool point_ = false;
  bool comma_ = false;
};

}  // namespace rap::input
