#include "requests.hpp"

#include <algorithm>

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

/// Such as 0.999, 99.9% or 1-1e-3.
Probability parse_target(std::string text, const Problem& problem) {
  std::erase(text, ' ');
  const bool of_failing = text.starts_with("1-");
  if (of_failing) text.erase(0, 2);
  Probability chance;
  try {
    chance =
        Probability::parse(text.ends_with('%') ? text.substr(0, text.size() - 1) + "e-2" : text);
  } catch (const InputError& error) {
    reject("--target: {}", error.what());
  }
  const auto is_tested = [](const Subsystem& own) { return own.test_interval.has_value(); };
  if (!of_failing && chance.works() <= 0.1 && std::ranges::any_of(problem.subsystems(), is_tested))
    reject("--target {0} would be an availability; for a PFDavg of {0}, write --target 1-{0}",
           text);
  return of_failing ? chance.complement() : chance;
}

LoadedProblem load_in_time(const Arguments& arguments, const Host& host, Deadline& deadline,
                           bool designs_anew = true) {
  const Overtime overtime = deadline.while_reading();
  return load_problem(arguments, host, designs_anew);
}

/// A result or frontier with nothing in it. Its writers need some problem, but show none of it.
template <typename Document>
std::pair<Problem, Document> stopped_while_reading(const Stopped& stopped) {
  Document document;
  document.status = stopped.reason;
  document.notes = {stopped_while(stopped, "reading")};
  return {Problem({{}, {Subsystem{"", {Component{}}}}}, {}), std::move(document)};
}

}  // namespace

std::pair<Problem, Result> ask_solve(const Arguments& arguments, const Host& host,
                                     Deadline& deadline) {
  const bool p6 = arguments.choice("method", {"exact", "p6"}) == "p6";
  const bool weakest = arguments.choice("objective", {"system", "weakest"}) == "weakest";
  require_coherent(arguments, p6, weakest);
  std::optional<LoadedProblem> loaded;
  try {
    loaded = load_in_time(arguments, host, deadline);
  } catch (const Stopped& stopped) {
    return stopped_while_reading<Result>(stopped);
  }
  const Problem& problem = loaded->problem;

  const auto minimised = [&, &catalog = problem.catalog()] {
    return arguments.has("minimize") ? arguments.all("minimize").front()
                                     : default_resource(catalog);
  };
  Result result;
  if (p6) {
    P6Options options = p6_options(arguments);
    options.control = deadline.control();
    result = solve_p6(problem, options);
  } else if (const auto target = arguments.text("target")) {
    result = solve_cheapest(problem, parse_target(*target, problem), minimised(),
                            deadline.exact_options(arguments));
  } else if (const auto failure_cost = arguments.number("failure-cost")) {
    result = solve_least_expected_cost(problem, *failure_cost, minimised(),
                                       deadline.exact_options(arguments));
  } else {
    result = (weakest ? solve_weakest : solve_exact)(problem, deadline.exact_options(arguments));
  }
  result.seconds = loaded->since_parsed.seconds();

  return {problem, std::move(result)};
}

std::pair<Problem, Appraisal> ask_evaluate(const Arguments& arguments, const Host& host,
                                           Deadline& deadline) {
  const Problem problem = load_in_time(arguments, host, deadline, false).problem;
  Appraisal appraisal;
  Solution& given = appraisal.given;
  if (const std::string& file = arguments.operands.back(); arguments.operands.size() > 1) {
    const std::string bytes = host.read(file);
    given.design = parse_design(bytes, source_name(file), problem);
    given.choices = parse_choices(bytes, source_name(file), problem);
  } else {
    given.design = installed_design(problem);
  }
  given.evaluation = check(problem.with_choices(given.choices), given.design);
  given.times = mean_times(problem, given.design);
  const ExactOptions options = deadline.exact_options(arguments);

  try {
    appraisal.best = solve_exact(problem, options);
    require_consistent(given.evaluation, appraisal.best);
  } catch (const InputError& error) {
    // A design's own figures need no limits, though an optimum does.
    appraisal.best.notes = problem.catalog().warnings;
    if (arguments.operands.size() > 1 || arguments.has("limit")) {
      appraisal.best.notes.push_back(fmt::format("no optimum to compare with: {}", error.what()));
    }
  }
  return {problem, std::move(appraisal)};
}

std::pair<Problem, Frontier> ask_frontier(const Arguments& arguments, const Host& host,
                                          Deadline& deadline) {
  std::optional<LoadedProblem> loaded;
  try {
    loaded = load_in_time(arguments, host, deadline);
  } catch (const Stopped& stopped) {
    return stopped_while_reading<Frontier>(stopped);
  }
  const Problem& problem = loaded->problem;
  std::vector<std::string> axes = arguments.all("resource");
  if (axes.empty()) {
    axes = problem.catalog().meaningful_resources();
    const auto has_gaps = [&](const std::string& name) {
      return problem.catalog().gaps.contains(name);
    };
    if (!std::ranges::all_of(axes, has_gaps)) std::erase_if(axes, has_gaps);
  }
  const ExactOptions options = deadline.exact_options(arguments);
  const std::optional<int> points = arguments.whole("points");
  return {problem, points ? sample_frontier(problem, axes, *points, options)
                          : trace_frontier(problem, axes, options)};
}

Inspection ask_read(const Arguments& arguments, const Host& host, Grid* grid) {
  const std::string& source = arguments.operands.front();
  const CatalogOptions options = catalog_options(arguments, host);
  Inspection seen{grid != nullptr
                      ? inspect_catalog(host.read(source), source_name(source), options, *grid)
                      : inspect_catalog(host.read(source), source_name(source), options)};
  try {
    if (seen.reading.missing.empty())
      require_attainable_demands(
          seen.problem.emplace(state_problem(arguments, host, seen.reading.catalog)));
  } catch (const InputError& error) {
    seen.reading.missing.emplace_back(error.what());
    seen.problem.reset();
  }
  return seen;
}

}  // namespace rap::cli
