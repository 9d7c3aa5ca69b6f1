#include "run/solving.hpp"

#include <fmt/format.h>

#include "rap/output.hpp"
#include "records/provenance.hpp"
#include "support/files.hpp"

namespace rap::experiment {
namespace {

constexpr double kSecondsPerProof = 60;
constexpr double kGraceSeconds = 3;

Json solve_exactly(const Problem& problem, double time_limit) {
  return Json{
      {"exact", parse_json(to_json(problem, solve_exact(problem, {.control = {time_limit}})))}};
}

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
    record.update(results);
    record["status"] = results.front().at("status");
    const Json& reliability = results.front().at("reliability");
    detail = reliability.is_null() ? "" : fmt::format("{:.7f}", reliability.get<double>());
  } else {
    record["error"] = ending.output;
  }
  write_file(job.file, dump(record, -1));
  return record["status"].get<std::string>() + " " + detail;
}

}  // namespace

Job job_for(const Setup& setup, const Specification& specification, const Group& group,
            const Run& run) {
  const double time_limit = run.options.control.time_limit;
  // The exact method takes milliseconds, so a short limit for P6 must not starve it.
  const double exact_seconds = 2 + time_limit / 10;
  return {
      fmt::format("{} {}{}", specification.name, run.id, group.is_stand_in() ? " (stand-in)" : ""),
      record_file(setup, specification, run),
      inputs_of(group, run),
      time_limit,
      time_limit + exact_seconds + kGraceSeconds,
      [&run, exact_seconds] {
        const Result exact = solve_exact(run.problem, {.control = {exact_seconds}});
        const Result p6 = solve_p6(run.problem, run.options);
        return Json{{"p6", parse_json(to_json(run.problem, p6))},
                    {"exact", parse_json(to_json(run.problem, exact))}};
      },
      [&, time_limit] {
        const Record record = read_record(record_file(setup, specification, run), group, run);
        return record.answered() && record.time_limit == time_limit;
      }};
}

Job job_for(const Setup& setup, const NetworkCase& network) {
  const double time_limit = setup.time_limit.value_or(kSecondsPerProof);
  return {network.id,
          record_file(setup, network),
          inputs_of(network),
          time_limit,
          time_limit + kGraceSeconds,
          [&network, time_limit] { return solve_exactly(network.problem, time_limit); },
          [&, time_limit] {
            const NetworkRecord record = read_record(setup, network);
            return record.seconds && record.time_limit == time_limit;
          }};
}

Job job_for(const Setup& setup, const RrapCase& instance) {
  const double time_limit = setup.time_limit.value_or(kSecondsPerProof);
  return {"rrap " + instance.name,
          record_file(setup, instance),
          instance.inputs,
          time_limit,
          time_limit + kGraceSeconds,
          [&instance, time_limit] { return solve_exactly(instance.problem, time_limit); },
          [&, time_limit] {
            const RrapRecord record = read_record(setup, instance);
            return record.seconds && record.time_limit == time_limit;
          }};
}

bool run_jobs(const std::vector<Job>& jobs, const WorkerLimits& limits,
              const std::atomic<bool>& interrupt) {
  std::vector<Task> tasks;
  std::size_t done = 0;
  for (const Job& job : jobs) {
    create_folder(job.file.parent_path());
    tasks.push_back({[&] { return dump(job.solve()); }, job.deadline_seconds,
                     [&](const Ending& ending) {
                       const std::string outcome = write_record(job, ending);
                       fmt::print(stderr, "[{}/{}] {}: {} ({:.2f} s)\n", ++done, jobs.size(),
                                  job.label, outcome, ending.wall_seconds);
                     }});
  }
  return run_in_workers(tasks, limits, interrupt);
}

}  // namespace rap::experiment
