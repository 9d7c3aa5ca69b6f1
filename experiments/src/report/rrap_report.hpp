#pragma once

#include "records/rrap.hpp"
#include "report/sheet.hpp"

namespace rap::experiment {

struct RrapReport {
  Report report;
  /// A line for each problem that is not proved, or whose optimum is not the known one.
  std::vector<std::string> faults;
};

/// Throws InputError if none of them has a record.
RrapReport rrap_report(const std::vector<RrapCase>& cases, const Setup& setup);

}  // namespace rap::experiment
