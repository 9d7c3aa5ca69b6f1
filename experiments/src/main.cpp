// The command `rap-experiment`: specification -> runs -> records -> reports.

#include <algorithm>
#include <cstdlib>
#include <thread>

#include "command_line.hpp"
#include "report/reports.hpp"
#include "report/verify.hpp"
#include "run/solving.hpp"
#include "support/files.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::experiment {
namespace {

namespace fs = std::filesystem;
using cli::Arguments;

constexpr int kInterrupted = 130;

/// Beside the program, in the build folder as when installed.
fs::path data_folder() {
  std::error_code error;
  const fs::path program = fs::read_symlink("/proc/self/exe", error);
  return error ? RAP_INSTALLED_DATA
               : (program.parent_path() / RAP_DATA_FROM_PROGRAM).lexically_normal();
}

Setup setup_of(const Arguments& arguments) {
  return {data_folder() / "tables",
          arguments.text("instances").value_or(data_folder() / "instances"),
          arguments.text("results").value_or("results"),
          parse_form(arguments.text("form").value_or("extended")), arguments.number("time-limit")};
}

void create_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) reject("{}: cannot create: {}", folder.string(), error.message());
}

/// All of them first, so that a mistake in the last does not wait for the runs of the others.
std::vector<Specification> specifications_of(const Arguments& arguments, const Setup& setup) {
  std::vector<Specification> specifications;
  for (const std::string& name : arguments.operands) {
    require_catalogs_fit(specifications.emplace_back(read_specification(name, setup)));
  }
  create_folder(setup.results);
  return specifications;
}

bool show_faults(const Specification& specification, const std::vector<Row>& rows) {
  const std::vector<std::string> lines = faults(rows);
  for (const std::string& line : lines)
    fmt::print(stderr, "FAILED {}, {}\n", specification.name, line);
  return !lines.empty();
}

/// Returns whether every run answered, and none contradicts an optimum.
bool write_tables(const Specification& specification, const Setup& setup) {
  const std::vector<Row> rows = read_rows(specification, setup);
  if (!rows.empty() &&
      std::ranges::all_of(rows, [](const Row& row) { return row.record.status == "missing"; })) {
    reject("{} has no records of {} for the present inputs; run it first", setup.results.string(),
           specification.name);
  }
  const Report report = specification.shape == Shape::methods ? methods_report(specification, setup)
                        : specification.shape == Shape::sweep
                            ? sweep_report(specification, rows)
                            : comparison_report(specification, rows);
  print(publish(report, specification.name, setup));
  return !show_faults(specification, rows);
}

struct Shard {
  std::size_t index = 0;
  std::size_t count = 1;

  [[nodiscard]] std::vector<Row> share_of(const std::vector<Row>& rows) const {
    std::vector<Row> share;
    for (std::size_t k = index; k < rows.size(); k += count) share.push_back(rows[k]);
    return share;
  }
};

Shard shard_of(const Arguments& arguments) {
  const int index = arguments.whole("shard").value_or(0);
  const int count = arguments.whole("shards").value_or(1);
  if (arguments.has("shard") != arguments.has("shards") || index < 0 || index >= count) {
    reject("--shard I and --shards N go together, with 0 <= I < N");
  }
  return {static_cast<std::size_t>(index), static_cast<std::size_t>(count)};
}

WorkerLimits worker_limits(const Arguments& arguments) {
  const int jobs = arguments.whole("jobs").value_or(
      std::max(1, static_cast<int>(std::thread::hardware_concurrency())));
  if (jobs < 1) reject("--jobs must be 1 or more");
  return {static_cast<std::size_t>(jobs),
          arguments.size("memory-limit").value_or(std::size_t{4} << 30)};
}

/// Returns false if interrupted.
bool solve_rows(const Specification& specification, const std::vector<Row>& rows,
                const Setup& setup, const WorkerLimits& limits) {
  std::vector<Task> tasks;
  std::size_t done = 0;
  for (const Row& row : rows) {
    const fs::path file = record_file(setup, specification, *row.run);
    create_folder(file.parent_path());
    const auto on_end = [&, file](const Ending& ending) {
      write_record(file, *row.group, *row.run, ending);
      const Record record = read_record(file, *row.group, *row.run);
      fmt::print(stderr, "[{}/{}] {} {}{}: {} {} ({:.2f} s)\n", ++done, rows.size(),
                 specification.name, row.run->id, row.group->is_stand_in() ? " (stand-in)" : "",
                 record.status,
                 ending.failure.empty() ? fixed(record.reliability, 7) : ending.output,
                 ending.wall_seconds);
    };
    tasks.push_back({[&] { return solve_run(*row.run); }, deadline_seconds(*row.run), on_end});
  }
  return run_in_workers(tasks, limits, cli::catch_interrupts());
}

int run(const Arguments& arguments) {
  // Killing `make` should stop what it started.
  if (std::getenv("MAKELEVEL") != nullptr) die_with_parent();
  const Setup setup = setup_of(arguments);
  const Shard shard = shard_of(arguments);
  const WorkerLimits limits = worker_limits(arguments);
  bool sound = true;
  for (const Specification& specification : specifications_of(arguments, setup)) {
    std::vector<Row> rows = shard.share_of(read_rows(specification, setup));
    const std::size_t kept = std::erase_if(rows, [&](const Row& row) {
      return arguments.has("resume") && row.record.answered() &&
             row.record.time_limit == row.run->options.control.time_limit;
    });
    if (kept > 0)
      fmt::print(stderr, "{}: {} runs kept, {} to solve\n", specification.name, kept, rows.size());
    if (!solve_rows(specification, rows, setup, limits)) {
      fmt::print(stderr,
                 "Interrupted. Finished runs are kept; RESUME=1 or --resume goes on from here.\n");
      return kInterrupted;
    }
    sound &= arguments.has("shard")
                 ? !show_faults(specification, shard.share_of(read_rows(specification, setup)))
                 : write_tables(specification, setup);
  }
  return sound ? cli::kSuccess : cli::kNoAnswer;
}

int report(const Arguments& arguments) {
  const Setup setup = setup_of(arguments);
  bool sound = true;
  for (const Specification& specification : specifications_of(arguments, setup))
    sound &= write_tables(specification, setup);
  return sound ? cli::kSuccess : cli::kNoAnswer;
}

int verdicts(const Arguments& arguments) {
  const Setup setup = setup_of(arguments);
  create_folder(setup.results);
  print(publish(verdicts_report(setup),
                setup.form == Form::literal ? "verdicts-literal" : "verdicts", setup));
  return cli::kSuccess;
}

int verify(const Arguments& arguments) {
  const Setup setup = setup_of(arguments);
  int records = 0;
  int designs = 0;
  int wrong = 0;
  std::error_code absent;
  for (const fs::path& file : fs::recursive_directory_iterator(setup.results / "records", absent)) {
    if (file.extension() != ".json") continue;
    ++records;
    try {
      designs += verify_record(file, setup.instances);
    } catch (const InputError& error) {
      ++wrong;
      fmt::print(stderr, "FAILED {}: {}\n", file.string(), error.what());
    }
  }
  if (records == 0) reject("{} has no records", setup.results.string());
  print(fmt::format("{} designs in {} records rechecked in rational arithmetic; {} records wrong\n",
                    designs, records, wrong));
  return wrong == 0 ? cli::kSuccess : cli::kNoAnswer;
}

cli::Program describe_program() {
  const cli::FlagGroup folders{
      "Folders",
      {{"results", "DIR", "for records and tables (default: results)"},
       {"instances", "DIR", "catalogs and published figures (default: those installed)"}}};
  const cli::FlagGroup form{"P6", {{"form", "FORM", "extended (default) or literal"}}};
  const cli::FlagGroup running{
      "Running",
      {{"jobs", "N", "worker processes (default: one per processor)"},
       {"time-limit", "SECONDS", "for each run, in place of the specification's"},
       {"memory-limit", "SIZE", "for each worker, in MiB or as 500M or 4G (default 4G)"},
       {"resume", "", "solve only what is missing, failed or has changed"},
       {"shards", "N", "split the runs into N shards, and write no tables"},
       {"shard", "I", "the shard to solve, from 0"}}};
  constexpr std::size_t kAny = 1000;
  return {"rap-experiment",
          "Regenerates the tables of Billionnet (2008) with the paper's model P6 on CBC.\n"
          "A TABLE is table1 to table5, sweep, or the path of a specification ending in .ini.",
          "Exit status: 0 all is well, 1 a run failed or contradicts an optimum, 2 bad input or a "
          "file that\n"
          "cannot be written, 3 an internal failure, 130 interrupted.",
          {{"run",
            "TABLE...",
            1,
            kAny,
            "Solve the runs of each table, then write its CSV and LaTeX.",
            "rap-experiment run table2",
            {folders, form, running},
            run},
           {"report",
            "TABLE...",
            1,
            kAny,
            "Write each table from its records, without solving.",
            "rap-experiment report table4 --form literal",
            {folders, form},
            report},
           {"verdicts",
            "",
            0,
            0,
            "Judge the paper's claims against its own rows and our records.",
            "rap-experiment verdicts",
            {folders, form},
            verdicts},
           {"verify",
            "",
            0,
            0,
            "Recheck every recorded design in rational arithmetic.",
            "rap-experiment verify",
            {folders},
            verify}}};
}

}  // namespace
}  // namespace rap::experiment

int main(int argc, char** argv) {
  return rap::cli::run(rap::experiment::describe_program(), {argv, static_cast<std::size_t>(argc)});
}
