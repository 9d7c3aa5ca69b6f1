// The commands that check: `verify` the records, and `certify` the optima of a set.

#include <unistd.h>

#include <algorithm>
#include <cstring>

#include "commands/commands.hpp"
#include "commands/experiment.hpp"

#include "records/referee.hpp"
#include "records/verify.hpp"
#include "support/files.hpp"
#include "support/reject.hpp"

namespace rap::experiment {
namespace {

/// For the checker, on each optimum.
constexpr double kSecondsForReferee = 60;

class ScratchFolder {
 public:
  ScratchFolder() : path_(std::filesystem::temp_directory_path() / "rap-XXXXXX") {
    if (mkdtemp(path_.data()) == nullptr) reject("cannot make {}: {}", path_, std::strerror(errno));
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  [[nodiscard]] std::filesystem::path path() const { return path_; }

 private:
  std::string path_;
};

std::string summary_of(const std::vector<Referee::Ruling>& rulings) {
  using enum Referee::Verdict;
  const auto count = [&](Referee::Verdict verdict) {
    return std::ranges::count(rulings, verdict, &Referee::Ruling::verdict);
  };
  return fmt::format(
      "{} of {} optima confirmed by the checkers; {} refused, {} undecided, {} not covered\n",
      count(confirmed), rulings.size(), count(refused), count(undecided), count(not_covered));
}

/// Adds the records whose optimum is refused to `wrong`.
void rule_on_records(const Referee& referee, int jobs, std::set<std::string>& wrong) {
  try {
    const std::vector<Referee::Ruling> rulings = referee.rule(jobs);
    for (const auto& [file, verdict, words] : rulings) {
      if (verdict == Referee::Verdict::undecided) show_note(fmt::format("{}: {}", file, words));
      if (verdict != Referee::Verdict::refused) continue;
      wrong.insert(file);
      fmt::print(stderr, "FAILED {}: {}\n", file, words);
    }
    print(summary_of(rulings));
  } catch (const InputError& error) {
    show_note(fmt::format("no optimum is checked, as {}", error.what()));
  }
}

}  // namespace

int verify_command(const cli::Arguments& arguments) {
  const Setup setup = setup_of(arguments);
  const int jobs = jobs_of(arguments);
  const ScratchFolder scratch;
  Referee referee(setup, kSecondsForReferee);
  int records = 0;
  Verifier verifier(setup, [&](const std::filesystem::path& file, const Instance& instance,
                               const Solution& optimum) {
    referee.submit(file.string(), instance, optimum,
                   scratch.path() / std::to_string(referee.claims()));
  });
  int designs = 0;
  int left_out = 0;
  std::set<std::string> wrong;
  std::error_code absent;
  const std::filesystem::path folder = setup.results / "records";
  for (const std::filesystem::path& file :
       std::filesystem::recursive_directory_iterator(folder, absent)) {
    if (file.extension() != ".json") continue;
    if (setup.archive.empty() && file.parent_path() == folder / "networks") {
      ++left_out;
      continue;
    }
    ++records;
    try {
      designs += verifier.verify(file);
    } catch (const InputError& error) {
      wrong.insert(file.string());
      fmt::print(stderr, "FAILED {}: {}\n", file.string(), error.what());
    }
  }
  if (left_out > 0)
    print(fmt::format("{} records of networks need ARCHIVE or --archive\n", left_out));
  if (records == 0) reject("{} has no records", setup.results.string());
  rule_on_records(referee, jobs, wrong);
  print(fmt::format("{} designs in {} records rechecked in rational arithmetic; {} records wrong\n",
                    designs, records, wrong.size()));
  return wrong.empty() ? cli::kSuccess : cli::kNoAnswer;
}

int certify_command(const cli::Arguments& arguments) {
  using enum Referee::Verdict;
  const Setup setup = setup_of(arguments);
  const int jobs = jobs_of(arguments);
  const double seconds = setup.time_limit.value_or(kSecondsForReferee);
  std::vector<Set> sets;
  sets.reserve(arguments.operands.size());
  for (const std::string& name : arguments.operands) sets.push_back(open_set(name, setup));
  Referee referee(setup, seconds);
  for (const Set& set : sets) {
    for (const Case* own : set.cases()) {
      const std::string name = set.name + "/" + own->name;
      if (const std::string bar = Referee::bar_to(own->instance); !bar.empty()) {
        referee.pass_over({name, not_covered, bar});
        continue;
      }
      const Result result =
          solve_exact(own->problem(), {{.time_limit = seconds, .isolate_cbc = true}});
      if (result.status == Status::optimal) {
        referee.submit(name, own->instance, result.solution.value(),
                       setup.results / "certificates" / set.name / own->id);
      } else {
        referee.pass_over({name, result.status == Status::infeasible ? not_covered : undecided,
                           fmt::format("the solver's status is {}", to_string(result.status))});
      }
    }
  }
  const std::vector<Referee::Ruling> rulings = referee.rule(jobs);
  for (const auto& [name, verdict, words] : rulings)
    print(fmt::format("{} {}: {}\n", to_string(verdict), name, words));
  print(summary_of(rulings));
  const auto has = [&](Referee::Verdict verdict) {
    return std::ranges::count(rulings, verdict, &Referee::Ruling::verdict) > 0;
  };
  return has(confirmed) && !has(refused) && !has(undecided) ? cli::kSuccess : cli::kNoAnswer;
}

}  // namespace rap::experiment
