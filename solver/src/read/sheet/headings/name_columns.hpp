#pragma once

// Which columns name the rows. Headings do not always settle that, so the cells are looked at too.

#include "read/sheet/headings/columns.hpp"

namespace rap::input {

/// Leaves at most one column with each name's role, and recognises a table by count and a fleet.
void choose_names(const Rows& header, Columns& columns, const CatalogOptions& options,
                  Findings& findings);

}  // namespace rap::input
