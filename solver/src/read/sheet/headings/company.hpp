#pragma once

// Only a settled heading always has its role. Any other could be the name of a resource in a
// catalog that must keep its meaning, so outside the right company it is a resource or text, with a
// note.

#include "read/sheet/headings/census.hpp"

namespace rap::input {

/// What a first pass has seen.
struct Tally {
  std::vector<Census> censuses;  ///< By column.
  std::size_t rows = 0;
  bool lacks_settled_figure = false;  ///< On some row.
  bool lacks_a_figure = false;        ///< Likewise.
};

/// Leaves undecided each column that lacks the company for its role, or has a closer rival.
void require_company(Columns& columns, const Tally& tally, const CatalogOptions& options,
                     Findings& findings);

/// Once the units are settled: takes a demand to the capacities' unit, and doubts one that may not
/// apply as it is meant.
void settle_demand(Columns& columns, const Tally& tally, const CatalogOptions& options,
                   Findings& findings);

}  // namespace rap::input
