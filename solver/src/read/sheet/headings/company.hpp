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
};

/// Leaves undecided each column that lacks the company for its role.
void require_company(Columns& columns, const Tally& tally, const CatalogOptions& options,
                     Findings& findings);

/// Once the units are settled: warns where a demand may not apply as it is meant.
void note_demand(const Columns& columns, const Tally& tally, const CatalogOptions& options,
                 Findings& findings);

}  // namespace rap::input
