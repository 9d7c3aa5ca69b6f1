#pragma once

#include "rap/grid.hpp"
#include "read/sheet/headings/columns.hpp"

namespace rap::input {

/// Adds a message at each cell or row that it names, if it starts with a place in this table. One
/// that starts with a column is at its heading.
void add_remark(Grid& grid, const std::string& message, bool is_fault, const Rows& header,
                const Columns& columns);

}  // namespace rap::input
