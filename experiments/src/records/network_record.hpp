#pragma once

#include "records/archive.hpp"
#include "records/record.hpp"

namespace rap::experiment {

/// What the report needs from the record of one network.
struct NetworkRecord {
  std::string status = "missing";    ///< The exact method's, or as in a Record.
  std::optional<Solution> solution;  ///< Checked anew.
  std::optional<double> seconds;
  double time_limit = 0;
  std::string processor;
};

std::filesystem::path record_file(const Setup& setup, const NetworkCase& network);
Json inputs_of(const NetworkCase& network);
NetworkRecord read_record(const Setup& setup, const NetworkCase& network);

}  // namespace rap::experiment
