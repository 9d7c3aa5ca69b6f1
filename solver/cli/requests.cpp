#include "requests.hpp"

#include "support/files.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::cli {
namespace {

/// Refuses flags that would otherwise be ignored.
void require_coherent(const Arguments& arguments, bool p6, bool weakest) {
  std::vector<std::string> questions;
  if (arguments.has("target")) questions.emplace_back("--target");
  if (arguments.has("failure-cost")) questions.emplace_back("--failure-cost");
  if (arguments.has("minimize") && questions.empty())
    reject("--minimize goes with --target or --failure-cost");
  if (weakest) questions.emplace_back("--objective weakest");
  if (questions.size() > 1)
    reject("{} ask different questions; give one", join(questions, " and "));
  if (p6 && !questions.empty()) {
    reject("P6 cannot express {}: it only maximises system reliability; use --method exact",
           questions.front());
  }
  if (p6 && arguments.has("memory-limit")) reject("--memory-limit applies to --method exact only");
  for (const Flag& flag : p6_flags(true).flags) {
    if (!p6 && arguments.has(flag.name)) reject("--{} applies to --method p6 only", flag.name);
  }
}

Probability parse_target(const std::string& text) {
  try {
    return Probability::parse(text.ends_with('%') ? text.substr(0, text.size() - 1) + "e-2" : text);
  } catch (const InputError& error) {
    reject("--target: {}", error.what());
  }
}

}  // namespace

std::pair<Problem, Result> ask_solve(const Arguments& arguments, const Host& host) {
  const bool p6 = arguments.choice("method", {"exact", "p6"}) == "p6";
  const bool weakest = arguments.choice("objective", {"system", "weakest"}) == "weakest";
  require_coherent(arguments, p6, weakest);
  const auto [since_parsed, problem] = load_problem(arguments, host);

  const auto minimised = [&, &catalog = problem.catalog()] {
    return arguments.has("minimize") ? arguments.all("minimize").front()
                                     : default_resource(catalog);
  };
  Result result;
  if (p6) {
    P6Options options = p6_options(arguments);
    options.control = control_of(arguments, host);
    result = solve_p6(problem, options);
  } else if (const auto target = arguments.text("target")) {
    result =
        solve_cheapest(problem, parse_target(*target), minimised(), exact_options(arguments, host));
  } else if (const auto failure_cost = arguments.number("failure-cost")) {
    result = solve_least_expected_cost(problem, *failure_cost, minimised(),
                                       exact_options(arguments, host));
  } else {
    result = (weakest ? solve_weakest : solve_exact)(problem, exact_options(arguments, host));
  }
  result.seconds = since_parsed.seconds();

  return {problem, std::move(result)};
}

std::pair<Problem, Appraisal> ask_evaluate(const Arguments& arguments, const Host& host) {
  const Problem problem = load_problem(arguments, host).problem;
  Design design = arguments.operands.size() > 1
                      ? parse_design(host.read(arguments.operands.back()),
                                     source_name(arguments.operands.back()), problem)
                      : installed_design(problem);
  Evaluation evaluation = check(problem, design);
  Appraisal appraisal{{std::move(design), std::move(evaluation)}, {}};
  const ExactOptions options = exact_options(arguments, host);

  try {
    appraisal.best = solve_exact(problem, options);
  } catch (const InputError& error) {
    // A design's own figures need no limits, though an optimum does.
    appraisal.best.notes = problem.catalog().warnings;
    if (arguments.operands.size() > 1 || arguments.has("limit")) {
      appraisal.best.notes.push_back(fmt::format("no optimum to compare with: {}", error.what()));
    }
  }
  return {problem, std::move(appraisal)};
}

std::pair<Problem, Frontier> ask_frontier(const Arguments& arguments, const Host& host) {
  const Problem problem = load_problem(arguments, host).problem;
  std::vector<std::string> axes = arguments.all("resource");
  if (axes.empty()) {
    axes = problem.catalog().resources;
    if (problem.catalog().gaps.size() < axes.size()) {
      std::erase_if(axes,
                    [&](const std::string& name) { return problem.catalog().gaps.contains(name); });
    }
  }
  const ExactOptions options = exact_options(arguments, host);
  const std::optional<int> points = arguments.whole("points");
  return {problem, points ? sample_frontier(problem, axes, *points, options)
                          : trace_frontier(problem, axes, options)};
}

}  // namespace rap::cli
