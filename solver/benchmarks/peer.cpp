// The C++ side of scripts/bench/peers.py. Each command prints one JSON object.

#include <algorithm>

#include "flags.hpp"
#include "milp/cbc.hpp"
#include "milp/models/knapsack_model.hpp"
#include "modules/module_lister.hpp"
#include "support/files.hpp"
#include "support/json.hpp"

namespace rap::cli {
namespace {

struct Timed {
  double seconds;
  Status status;
  double loss;
};

/// Repeats a run that finishes for about half a second, and reports its first and its median time.
template <typename Run>
int report_timing(Run run) {
  std::vector<Timed> runs;
  for (const Stopwatch all; runs.empty() || (runs[0].status == Status::optimal &&
                                             all.seconds() < 0.5 && runs.size() < 1001);)
    runs.push_back(run());
  const Timed first = runs.front();
  std::ranges::sort(runs, {}, &Timed::seconds);
  print(dump({{"status", to_string(first.status)},
              {"loss", first.loss},
              {"first_seconds", first.seconds},
              {"seconds", runs[(runs.size() - 1) / 2].seconds}}));
  return kSuccess;
}

/// Everything from the parsed catalog to the checked result.
int time_exact(const Arguments& arguments) {
  const Problem given = load_problem(arguments, terminal()).problem;
  Rules rules{.mixing = given.mixing(), .constraints = given.constraints()};
  for (std::size_t r = 0; r < given.limits().size(); ++r) {
    if (const auto& limit = given.limits()[r])
      rules.limits.push_back({given.catalog().resources[r], *limit});
  }
  return report_timing([&] {
    Catalog catalog = given.catalog();
    const Stopwatch clock;
    const Problem problem(std::move(catalog), rules);
    const Result result =
        solve_exact(problem, {{arguments.number("time-limit").value_or(kInfinity)}});
    return Timed{clock.seconds(), result.status,
                 result.solution ? -result.solution->evaluation.log_reliability : kInfinity};
  });
}

/// The multiple-choice knapsack over undominated configurations.
milp::Model model_of(const Arguments& arguments) {
  const IntegerProblem problem(load_problem(arguments, terminal()).problem);
  Watch watch({});
  const Menu menu = list_all(problem, {}, watch);
  milp::Model model = knapsack_model(problem, menu);
  if (arguments.has("count")) add_unit_count(model, problem, menu);
  return model;
}

int print_model(const Arguments& arguments) {
  milp::Model model = model_of(arguments);
  for (milp::Model::Column& column : model.columns)
    column.cost *= arguments.number("scale").value_or(1);
  print(dump({{"mps", to_mps(model)},
              {"branch_first", model.branch_first ? model.columns.back().name : ""}}));
  return kSuccess;
}

int print_versions(const Arguments& /*arguments*/) {
  print(dump({{"cbc", cbc_version()}}));
  return kSuccess;
}

/// Only CBC's solve.
int time_cbc(const Arguments& arguments) {
  const milp::Model model = model_of(arguments);
  const milp::Settings settings{
      arguments.number("scale").value_or(1),
      arguments.has("plain") ? milp::Settings::Aids::none : milp::Settings::Aids::all};
  return report_timing([&] {
    Watch watch({.time_limit = arguments.number("time-limit").value_or(kInfinity)});
    const milp::Answer answer = milp::solve(model, settings, watch);
    return Timed{watch.seconds(), answer.status, answer.objective};
  });
}

}  // namespace
}  // namespace rap::cli

int main(int argc, char** argv) {
  using namespace rap::cli;
  const std::vector<FlagGroup> flags{problem_flags(),
                                     search_flags(),
                                     {"The model",
                                      {{"scale", "FACTOR", "multiplies the objective"},
                                       {"count", "", "with the number of units as a variable"},
                                       {"plain", "", "no cuts or heuristics in CBC"}}}};
  const Program program{
      "rap-bench-peer",
      "Timings for scripts/bench/peers.py.",
      "",
      {{"exact", "CATALOG", 1, 1, "Time the exact method.", "", flags, time_exact},
       {"cbc", "CATALOG", 1, 1, "Time CBC on the knapsack.", "", flags, time_cbc},
       {"versions", "", 0, 0, "Print CBC's version.", "", {}, print_versions},
       {"model", "CATALOG", 1, 1, "Print the knapsack.", "", flags, print_model}}};
  return run(program, {argv, static_cast<std::size_t>(argc)});
}
