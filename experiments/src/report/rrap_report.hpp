#pragma once

#include "report/rows.hpp"
#include "report/sheet.hpp"

namespace rap::experiment {

Report rrap_report(const Set& set, const std::vector<Row>& rows);

/// A line for each problem that is not proved, or whose optimum is not the known one.
std::vector<std::string> rrap_faults(const std::vector<Row>& rows);

}  // namespace rap::experiment
