#pragma once

#include "read/sheet/headings/columns.hpp"

namespace rap::input {

/// Refuses or doubts a formula of --amount that seems to do what it does not.
void check_formulas(const std::vector<std::string>& formulas, const Columns& columns,
                    Findings& findings);

}  // namespace rap::input
