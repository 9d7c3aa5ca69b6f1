// The C++ side of scripts/bench_peers.py. Each command prints one JSON object.

#include <algorithm>

#include "flags.hpp"
#include "milp/cbc.hpp"
#include "models/knapsack_model.hpp"
#include "network/module_lister.hpp"
#include "support/files.hpp"
#include "support/json.hpp"

namespace rap::cli {
namespace {

struct Timed {
  double seconds;
  Status status;
  double loss;
};

/// Repeats a run for about a second, and reports its first and its median time.
template <typename Run>
int report_timing(Run run) {
  std::vector<Timed> runs;
  for (const Stopwatch all; runs.empty() || (all.seconds() < 1 && runs.size() < 1001);)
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
  const Problem given = load_problem(arguments).problem;
  Rules rules{.mixing = given.mixing()};
  for (std::size_t r = 0; r < given.limits().size(); ++r) {
    if (const auto& limit = given.limits()[r])
      rules.limits.push_back({given.catalog().resources[r], *limit});
  }
  const ExactOptions options = exact_options(arguments);
  return report_timing([&] {
    Catalog catalog = given.catalog();
    const Stopwatch clock;
    const Problem problem(std::move(catalog), rules);
    const Result result = solve_exact(problem, options);
    return Timed{clock.seconds(), result.status,
                 result.solution ? -result.solution->evaluation.log_reliability : kInfinity};
  });
}

Menu undominated_configurations(const IntegerProblem& problem) {
  Watch watch({});
  return list_all(problem, {}, watch);
}

int print_knapsack(const Arguments& arguments) {
  const IntegerProblem problem(load_problem(arguments).problem);
  const Menu menu = undominated_configurations(problem);
  std::vector<std::size_t> ends;
  std::vector<Amount> capacities;
  for (std::size_t i = 0; i < menu.subsystems(); ++i) ends.push_back(menu.end(i));
  for (const auto& row : problem.rows()) capacities.push_back(row.capacity);
  print(Json{{"ends", ends},
             {"capacities", capacities},
             {"loss", menu.points().loss},
             {"uses", menu.points().uses}}
            .dump());
  return kSuccess;
}

/// Only CBC's solve of the multiple-choice knapsack.
int time_cbc(const Arguments& arguments) {
  const IntegerProblem problem(load_problem(arguments).problem);
  const milp::Model model = knapsack_model(problem, undominated_configurations(problem));
  const milp::Settings settings{arguments.number("scale").value_or(1), !arguments.has("plain")};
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
  const std::vector<FlagGroup> flags{
      problem_flags(),
      search_flags(),
      {"CBC",
       {{"scale", "FACTOR", "multiplies the objective"}, {"plain", "", "no cuts or heuristics"}}}};
  const Program program{
      "rap-bench-peer",
      "Timings for scripts/bench_peers.py.",
      "",
      {{"exact", "CATALOG", 1, 1, "Time the exact method.", "", flags, time_exact},
       {"cbc", "CATALOG", 1, 1, "Time CBC on the knapsack.", "", flags, time_cbc},
       {"knapsack", "CATALOG", 1, 1, "Print the knapsack.", "", flags, print_knapsack}}};
  return run(program, {argv, static_cast<std::size_t>(argc)});
}
