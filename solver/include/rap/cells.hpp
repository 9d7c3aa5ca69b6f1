#pragma once

#include <cstddef>
#include <string>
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

/// Reads the table that has the `needed` headings, from the bytes of any file that could hold a
/// catalog. Throws InputError with the file, line and cause, also for a cell with no heading.
SheetCells parse_cells(std::string bytes, const std::string& source,
                       const std::vector<std::string>& needed);

}  // namespace rap
