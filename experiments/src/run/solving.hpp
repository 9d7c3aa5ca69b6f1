#pragma once

#include "records/record.hpp"
#include "run/workers.hpp"

namespace rap::experiment {

/// Solves a run by both methods. Returns the output that write_record expects in an Ending.
std::string solve_run(const Run& run);
/// By when solve_run should have returned.
double deadline_seconds(const Run& run);

void write_record(const std::filesystem::path& file, const Group& group, const Run& run,
                  const Ending& ending);

}  // namespace rap::experiment
