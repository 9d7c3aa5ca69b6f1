#pragma once

#include "report/rows.hpp"
#include "report/sheet.hpp"

namespace rap::experiment {

struct NetworksReport {
  Report rows;     ///< A CSV row with a verdict for each published row, and a sheet of all cases.
  Report summary;  ///< By system, by method, and the largest disagreements.
};

NetworksReport networks_report(const std::vector<Row>& rows);

/// The cases that are not proved, and the published designs that beat a proved optimum.
std::vector<std::string> networks_faults(const std::vector<Row>& rows);

}  // namespace rap::experiment
