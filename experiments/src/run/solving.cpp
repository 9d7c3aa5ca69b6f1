#include "run/solving.hpp"

#include "rap/output.hpp"
#include "records/provenance.hpp"
#include "support/files.hpp"

namespace rap::experiment {
namespace {

/// The exact method takes milliseconds, so a short limit for P6 must not starve it.
double exact_seconds(const Run& run) { return 2 + run.options.control.time_limit / 10; }

}  // namespace

double deadline_seconds(const Run& run) {
  return run.options.control.time_limit + exact_seconds(run) + 3;
}

std::string solve_run(const Run& run) {
  const Result exact = solve_exact(run.problem, {.control = {exact_seconds(run)}});
  const Result p6 = solve_p6(run.problem, run.options);
  return dump({{"p6", Json::parse(to_json(run.problem, p6))},
               {"exact", Json::parse(to_json(run.problem, exact))}});
}

void write_record(const std::filesystem::path& file, const Group& group, const Run& run,
                  const Ending& ending) {
  Json record{{"format_version", kFormatVersion},  {"status", ending.failure},
              {"inputs", inputs_of(group, run)},   {"time_limit", run.options.control.time_limit},
              {"commit", source_commit()},         {"cbc_version", cbc_version()},
              {"cpu", processor_name()},           {"wall_seconds", ending.wall_seconds},
              {"cpu_seconds", ending.cpu_seconds}, {"peak_memory_kib", ending.peak_memory_kib}};
  if (ending.failure.empty()) {
    record.update(Json::parse(ending.output));
    record["status"] = Json(record["p6"]["status"]);
  } else {
    record["error"] = ending.output;
  }
  write_file(file, dump(record, -1));
}

}  // namespace rap::experiment
