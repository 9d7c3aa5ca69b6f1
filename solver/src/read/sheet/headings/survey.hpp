#pragma once

#include <set>

#include "read/sheet/headings/census.hpp"

namespace rap::input {

/// What has to be known about a whole sheet before any one row can be read.
struct Survey {
  Columns columns;  ///< With their final roles and units.
  DecimalMarks marks;
  std::vector<bool> kept_lines;
  std::unique_ptr<Rows> mission_row;       ///< One that has the mission time, if a column gives it.
  std::set<std::size_t> unused_fallbacks;  ///< The columns whose --set value no row has taken yet.
  std::vector<Census> censuses{};          ///< By column.
};

/// A first pass, which refuses an oversized catalog before any of it is stored. Gives the catalog
/// its resources, its ignored columns, its notes on them, and whether it is a parts list.
Survey survey_catalog(const Rows& header, const CatalogOptions& options, Findings& findings);

}  // namespace rap::input
