#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rap {

/// A table that is no catalog, as text.
struct SheetCells {
  struct Row {
    std::size_t line;
    std::string place;               ///< The file and line, for messages.
    std::vector<std::string> cells;  ///< Trimmed, and one for each heading.
  };

  Row header;
  std::vector<Row> rows;           ///< Those below it that have any text.
  std::vector<std::string> notes;  ///< What the reader assumed.
  /// Whether a comma in a number may be a decimal mark, as it is not the file's delimiter.
  bool may_have_decimal_commas = false;
};

enum class CellUnit { none, seconds, fraction };

/// If a heading is one of `names` (apart by commas), with any qualifiers and a unit of that kind:
/// the factor from its unit to that one. "CPU time (min)" is "time" with a factor of 60.
std::optional<double> match_heading(std::string_view heading, std::string_view names,
                                    CellUnit unit = CellUnit::none);

/// Reads the table that has the `needed` headings, each given as the `names` above, from the bytes
/// of any file that could hold a catalog. Throws InputError with the file, line and cause, also for
/// a cell with no heading.
SheetCells parse_cells(std::string bytes, const std::string& source,
                       const std::vector<std::string>& needed);

}  // namespace rap
