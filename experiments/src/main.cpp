// The command `rap-experiment`: specification -> runs -> records -> reports.

#include <algorithm>
#include <cstdlib>
#include <thread>

#include "command_line.hpp"
#include "report/reports.hpp"
#include "report/verify.hpp"
#include "support/files.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"
#include "tables.hpp"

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
          parse_form(arguments.text("form").value_or("extended")),
          arguments.number("time-limit"),
          arguments.text("archive").value_or("")};
}

/// All of them first, so that a mistake in the last does not wait for the runs of the others.
std::vector<std::unique_ptr<Table>> tables_of(const Arguments& arguments, const Setup& setup) {
  if (!setup.archive.empty() && std::ranges::count(arguments.operands, "networks") == 0)
    reject("--archive is only for the table `networks`");
  if (setup.form == Form::literal && std::ranges::count(arguments.operands, "networks") > 0)
    reject("P6 cannot express the networks, so they have no literal form");
  if (setup.form == Form::literal && std::ranges::count(arguments.operands, "rrap") > 0)
    reject("P6 cannot express the problems of rrap, so they have no literal form");
  std::vector<std::unique_ptr<Table>> tables;
  tables.reserve(arguments.operands.size());
  for (const std::string& name : arguments.operands) tables.push_back(open_table(name, setup));
  create_folder(setup.results);
  return tables;
}

/// Returns whether there are none.
bool show_faults(const Table& table, const std::vector<std::string>& faults) {
  for (const std::string& line : faults) fmt::print(stderr, "FAILED {}, {}\n", table.name(), line);
  return faults.empty();
}

struct Shard {
  std::size_t index = 0;
  std::size_t count = 1;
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

int run(const Arguments& arguments) {
  // Killing `make` should stop what it started.
  if (std::getenv("MAKELEVEL") != nullptr) die_with_parent();
  const Setup setup = setup_of(arguments);
  const Shard shard = shard_of(arguments);
  const WorkerLimits limits = worker_limits(arguments);
  bool sound = true;
  for (const auto& table : tables_of(arguments, setup)) {
    const std::vector<Job> all = table->jobs();
    std::vector<std::size_t> share;
    std::vector<Job> jobs;
    for (std::size_t k = shard.index; k < all.size(); k += shard.count) {
      share.push_back(k);
      if (!arguments.has("resume") || !all[k].is_done()) jobs.push_back(all[k]);
    }
    if (const std::size_t kept = share.size() - jobs.size(); kept > 0)
      fmt::print(stderr, "{}: {} runs kept, {} to solve\n", table->name(), kept, jobs.size());
    if (!run_jobs(jobs, limits, cli::catch_interrupts())) {
      fmt::print(stderr,
                 "Interrupted. Finished runs are kept; RESUME=1 or --resume goes on from here.\n");
      return kInterrupted;
    }
    sound &=
        show_faults(*table, arguments.has("shard") ? table->faults_among(share) : table->write());
  }
  return sound ? cli::kSuccess : cli::kNoAnswer;
}

int report(const Arguments& arguments) {
  const Setup setup = setup_of(arguments);
  bool sound = true;
  for (const auto& table : tables_of(arguments, setup))
    sound &= show_faults(*table, table->write());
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
  const std::vector<NetworkCase> networks =
      setup.archive.empty() ? std::vector<NetworkCase>() : read_archive(setup);
  int left_out = 0;
  for (const fs::path& file : fs::recursive_directory_iterator(setup.results / "records", absent)) {
    if (file.extension() != ".json") continue;
    if (networks.empty() && file.parent_path().filename() == "networks") {
      ++left_out;
      continue;
    }
    ++records;
    try {
      designs += verify_record(file, setup.instances, networks);
    } catch (const InputError& error) {
      ++wrong;
      fmt::print(stderr, "FAILED {}: {}\n", file.string(), error.what());
    }
  }
  if (left_out > 0)
    print(fmt::format("{} records of networks need ARCHIVE or --archive\n", left_out));
  if (records == 0) reject("{} has no records", setup.results.string());
  print(fmt::format("{} designs in {} records rechecked in rational arithmetic; {} records wrong\n",
                    designs, records, wrong));
  return wrong == 0 ? cli::kSuccess : cli::kNoAnswer;
}

cli::Program describe_program() {
  const cli::FlagGroup folders{
      "Folders",
      {{"results", "DIR", "for records and tables (default: results)"},
       {"instances", "DIR", "catalogs and published figures (default: those installed)"},
       {"archive", "DIR", "the archive of Feng et al. (2025), for the networks"}}};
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
          "A TABLE is table1 to table5, sweep, networks, rrap, or the path of a specification "
          "ending in "
          ".ini.",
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
