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
};

/// Nothing if the cell is not a number under either mark.
std::optional<NumberCell> parse_number_cell(std::string_view cell);

/// The decimal marks that a file's unambiguous numbers use.
class DecimalMarks {
 public:
  explicit DecimalMarks(char delimiter) : delimiter_(delimiter) {}

  void observe(const NumberCell& number);
  /// The reading of a number, or nothing if the file leaves it open.
  [[nodiscard]] std::optional<std::string> resolve(const NumberCell& number) const;

 private:
  char delimiter_;
  bool point_ = false;
  bool comma_ = false;
};

}  // namespace rap::input
