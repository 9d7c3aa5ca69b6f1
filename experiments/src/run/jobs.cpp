#include "run/jobs.hpp"

#include <algorithm>

#include "rap/p6.hpp"
#include "records/provenance.hpp"
#include "records/record.hpp"
#include "support/files.hpp"
#include "support/reject.hpp"

namespace rap::experiment {
namespace {

/// Returns a few words on how it ended.
std::string write_record(const Job& job, const Ending& ending) {
  Json record{{"format_version", kFormatVersion},
              {"status", ending.failure},
              {"inputs", job.inputs},
              {"time_limit", job.time_limit},
              {"commit", source_commit()},
              {"cbc_version", cbc_version()},
              {"cpu", processor_name()},
              {"wall_seconds", ending.wall_seconds},
              {"cpu_seconds", ending.cpu_seconds},
              {"peak_memory_kib", ending.peak_memory_kib}};
  std::string detail = ending.output;
  if (ending.failure.empty()) {
    const Json results = parse_json(ending.output);
    if (results.contains("refusal")) reject("{}", results["refusal"].get<std::string>());
    record.update(results);
    record["status"] = results.front().at("status");
    const Json& reliability = results.front().at("reliability");
    detail = reliability.is_null() ? "" : fmt::format("{:.7f}", reliability.get<double>());
    if (!results.front().value("feasible", true)) detail += " but infeasible";
    if (const std::string note = results.front().value("note", ""); !note.empty())
      detail += (detail.empty() ? "- " : " - ") + note;
  } else {
    record["error"] = ending.output;
  }
  write_file(job.file, dump(record, -1));
  return record["status"].get<std::string>() + " " + detail;
}

}  // namespace

bool run_jobs(const std::vector<Job>& jobs, const WorkerLimits& limits,
              const std::atomic<bool>& interrupt) {
  const auto runs = std::ranges::count(jobs, false, &Job::is_reference);
  std::size_t done = 0;
  const auto finish = [&](const Job& job, const Ending& ending) {
    const std::string outcome = write_record(job, ending);
    // An optimum is news only if it kept the user waiting.
    if (job.is_reference && ending.wall_seconds < 1) return;
    fmt::print(stderr, "{}{}: {} ({:.2f} s)\n",
               job.is_reference ? "" : fmt::format("[{}/{}] ", ++done, runs), job.label, outcome,
               ending.wall_seconds);
  };
  std::vector<Task> tasks;
  for (const Job& job : jobs) {
    create_folder(job.file.parent_path());
    tasks.push_back({[&] { return dump(job.solve(), -1); }, job.deadline_seconds,
                     [&](const Ending& ending) { finish(job, ending); }, job.supervises,
                     job.is_reference ? kDefaultMemoryBytes : 0});
  }
  return run_in_workers(tasks, limits, interrupt);
}

}  // namespace rap::experiment
