#pragma once

// A sheet's own total is a check on how its rows are read.

#include "read/sheet/headings/census.hpp"
#include "read/sheet/rows/summary_marks.hpp"

namespace rap::input {

struct TotalRow {
  std::string place;
  std::string range;  ///< The flag that leaves it out; empty unless it closes the table.
  std::vector<Agreement> agreements;
};

/// Doubts a reading that the total does not bear out. `has_rivals` says that some subsystem has
/// several rows.
void check_total(const TotalRow& total, const Columns& columns, const std::vector<Census>& censuses,
                 bool has_rivals, Findings& findings);

}  // namespace rap::input
