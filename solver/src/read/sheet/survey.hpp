#pragma once

#include "read/files/number_cell.hpp"
#include "read/sheet/columns.hpp"

namespace rap::input {

/// What has to be known about a whole sheet before any one row can be read.
struct Survey {
  Columns columns;  ///< With their final roles and units.
  DecimalMarks marks;
};

/// A first pass, which refuses an oversized catalog before any of it is stored. Gives `catalog` its
/// resources, its ignored columns, its notes on them, and whether it is a parts list.
Survey survey_catalog(const Rows& header, const CatalogOptions& options, Catalog& catalog);

}  // namespace rap::input
