#pragma once

#include "read/files/rows.hpp"

namespace rap::input {

inline constexpr std::size_t kMostRows = 1 << 24;

struct CellRange {
  std::size_t line;    ///< From 1.
  std::size_t column;  ///< From 0.
  std::size_t lines = 1;
  std::size_t columns = 1;
};

/// "B4" or "A4:H19", with its corners in any order. Throws InputError on anything else.
CellRange parse_cell_range(std::string_view text);
std::string column_letters(std::size_t column);

/// The cells of `rows` that are within a range. Messages still give their places in the whole.
std::unique_ptr<Rows> rows_within(std::unique_ptr<Rows> rows, const CellRange& range);

}  // namespace rap::input
