#pragma once

#include "records/record.hpp"

namespace rap::experiment {

/// A reliability-redundancy allocation problem of instances/rrap.
struct RrapCase {
  std::string name;
  Fields row;   ///< Its limits, and the figures to compare with.
  Json inputs;  ///< What its record must hold to be current.
  Problem problem;
};

std::vector<RrapCase> read_rrap_cases(const std::filesystem::path& instances);

/// What the report needs from the record of one.
struct RrapRecord {
  std::string status = "missing";    ///< The exact method's, or as in a Record.
  std::optional<Solution> solution;  ///< Checked anew.
  std::optional<double> seconds;
  double upper_bound = 1;
  double time_limit = 0;
};

std::filesystem::path record_file(const Setup& setup, const RrapCase& instance);
RrapRecord read_record(const Setup& setup, const RrapCase& instance);

}  // namespace rap::experiment
