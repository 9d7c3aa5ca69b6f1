#pragma once

#include "read/sheet/headings/columns.hpp"

namespace rap::input {

/// Refuses or doubts a formula of --amount that seems to do what it does not.
void check_formulas(const CatalogOptions& options, const Columns& columns, Findings& findings);

}  // namespace rap::input
