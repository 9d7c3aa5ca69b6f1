#pragma once

#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace rap {

inline constexpr std::size_t kMostColumns = 16'384;  // As many as a spreadsheet has.
inline constexpr std::size_t kLongestCell = 32'768;  // And as long.
inline constexpr int kRowsBeforeHeader = 100;

/// Reads RFC 4180 rows one at a time, with any delimiter and any line ending. Copy it to come back
/// to a position.
class CsvReader {
 public:
  CsvReader(std::string_view text, char delimiter, std::string source)
      : text_(text), delimiter_(delimiter), source_(std::move(source)) {}

  /// Moves to the next row that has any text; false at the end.
  bool next();

  /// Trimmed, and without the empty ones at the end of the row.
  [[nodiscard]] const std::vector<std::string>& cells() const { return cells_; }
  /// Empty past the end of the row.
  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return column < cells_.size() ? std::string_view(cells_[column]) : std::string_view();
  }
  [[nodiscard]] std::size_t line() const { return row_line_; }
  [[nodiscard]] char delimiter() const { return delimiter_; }
  /// "file:line" of the row.
  [[nodiscard]] std::string where() const;
  /// Throws InputError about the row.
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  void read_row();
  std::string read_quoted();

  std::string_view text_;
  char delimiter_;
  std::string source_;
  std::size_t line_ = 1;
  std::size_t row_line_ = 1;
  std::vector<std::string> cells_;
};

/// A header cell such as "Cost (EUR)".
struct Heading {
  std::string name;  ///< In lower case.
  std::string unit;
};
Heading parse_heading(std::string_view cell);

/// Finds the delimiter, and the header as the first row that has all the `needed` names. Returns a
/// reader on that row.
CsvReader find_header(std::string_view text, const std::string& source,
                      std::initializer_list<std::string_view> needed);

/// The position of a name in the header that a reader is on.
std::size_t find_column(const CsvReader& header, std::string_view name);

/// One line, quoted where needed.
std::string csv_row(std::span<const std::string> cells);

/// A user's text with an apostrophe in front if a spreadsheet would take it for a formula.
std::string guard_formula(std::string_view text);
/// The text that guard_formula was given.
std::string_view unguard_formula(std::string_view cell);

}  // namespace rap
