#pragma once

#include "records/network_record.hpp"
#include "report/sheet.hpp"

namespace rap::experiment {

struct NetworksReport {
  Report rows;     ///< A CSV row with a verdict for each published row, and a sheet of all cases.
  Report summary;  ///< By system, by method, and the largest disagreements.
  /// The cases that are not proved, and the published designs that beat a proved optimum.
  std::vector<std::string> faults;
};

NetworksReport networks_report(const std::vector<NetworkCase>& cases, const Setup& setup);

}  // namespace rap::experiment
