#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/checkpoint.hpp"
#include "support/text.hpp"
#include "support/text_table.hpp"
#include "write/figures.hpp"

namespace rap {
namespace output {
namespace {

std::string status_text(Status status) {
  switch (status) {
    case Status::optimal:
      return "optimal (proved)";
    case Status::bounded:
      return "bounded (a design and a bound from P6; not proved optimal)";
    case Status::infeasible:
      return "infeasible";
    default:
      return fmt::format("{} (stopped before a proof)", to_string(status));
  }
}

using Figures = std::vector<SubsystemFigures>;

/// In FIT. Only a system with no spare and no wear has a constant one.
std::optional<double> failure_rate(const Problem& problem, const Solution& solution) {
  const std::optional<double> hours = problem.catalog().mission_hours;
  const auto is_bare = [](const Entry& entry) {
    return entry.count == entry.subsystem->required && entry.component->life &&
           entry.component->life->shape == 1 && entry.subsystem->common_cause == 0 &&
           !entry.subsystem->demand;
  };
  const std::vector<Entry> entries = entries_of(problem, solution.design);
  if (!hours || !problem.is_series() || entries.size() != problem.subsystems().size() ||
      !solution.evaluation.feasible() || !std::ranges::all_of(entries, is_bare)) {
    return std::nullopt;
  }
  return std::abs(solution.evaluation.log_reliability) / *hours * 1e9;
}

void add_structure(TextRows& rows, const Problem& problem, const Design& design,
                   const Figures& figures) {
  for (const auto& [block, copies] : copies_of(problem, design))
    rows.push_back(
        {"Copies", fmt::format("{} of {} (the parts below are those of one)", copies, block)});
  std::vector<std::string> names;
  for (std::size_t i = 0; i < figures.size(); ++i) {
    if (figures[i].single_point_of_failure) names.push_back(problem.subsystems()[i].name);
  }
  rows.push_back({"Single points of failure", names.empty() ? "none" : join(names, ", ")});
}

void add_reliability(TextRows& rows, const Problem& problem, const Solution& solution,
                     const Figures& figures) {
  const Evaluation& evaluation = solution.evaluation;
  const Measure measure = problem.catalog().measure();
  rows.push_back({measure_title(problem), reliability_text(-evaluation.log_reliability)});
  rows.push_back({is_on_demand(problem) ? "PFDavg" : fmt::format("Un{}", to_string(measure)),
                  fmt::format("{:.5e}", evaluation.unreliability)});
  if (measure == Measure::availability)
    rows.push_back({"Downtime", downtime_text(evaluation.unreliability)});
  if (const auto rate = failure_rate(problem, solution))
    rows.push_back({"Failure rate", fmt::format("{:.7g} FIT", *rate)});
  const auto& [mttf, mtbf, mean_downtime] = solution.times;
  for (const auto& [name, time] :
       {std::pair{"MTTF", mttf}, {"MTBF", mtbf}, {"Mean downtime", mean_downtime}}) {
    if (time) rows.push_back({name, time_text(problem, *time, 9)});
  }
  if (problem.structure()) add_structure(rows, problem, solution.design, figures);
  if (!problem.is_series()) return;
  const auto weakest = std::ranges::max_element(figures, {}, &SubsystemFigures::loss);
  rows.push_back(
      {"Weakest",
       fmt::format(
           "{} (subsystem {})", reliability_text(weakest->loss),
           problem.subsystems()[static_cast<std::size_t>(weakest - figures.begin())].name)});
}

std::string parts_text(const Problem& problem, const Subsystem& subsystem,
                       const std::vector<int>& counts, Standby standby) {
  std::vector<std::string> parts;
  for (std::size_t j = 0; j < counts.size(); ++j) {
    const Component& component = subsystem.components[j];
    const int added = added_in(problem, {&subsystem, &component, counts[j]});
    if (counts[j] > added)
      parts.push_back(fmt::format("{} x {} kept", counts[j] - added, component.name));
    if (added > 0)
      parts.push_back(fmt::format("{} x {}{}", added, label_of(component),
                                  problem.keeps_installed() ? " added" : ""));
  }
  if (parts.empty()) return "none";
  const std::vector<std::string> phrases =
      scheme_phrases(problem, subsystem, std::reduce(counts.begin(), counts.end()), standby);
  return join(parts, " + ") + (phrases.empty() ? "" : " (" + join(phrases, ", ") + ")");
}

std::string parts_table(const Problem& problem, const Design& design, const Figures& figures) {
  double total = 0;
  for (const SubsystemFigures& subsystem : figures) total += subsystem.loss;
  TextRows rows{{"Subsystem", "Parts", measure_title(problem),
                 problem.structure() ? "Importance" : "Share of failure"}};
  for (std::size_t i = 0; i < figures.size(); ++i) {
    const Subsystem& subsystem = problem.subsystems()[i];
    checkpoint();
    const double share = 100 * figures[i].loss / total;
    rows.push_back({subsystem.name, parts_text(problem, subsystem, design[i], figures[i].standby),
                    reliability_text(figures[i].loss),
                    problem.structure()    ? fmt::format("{:.3g}", figures[i].importance)
                    : std::isfinite(share) ? fmt::format("{:.1f}%", share)
                                           : "-"});
  }
  return text_table(rows, "lllr");
}

std::string resource_table(const Problem& problem, const Evaluation& evaluation) {
  TextRows rows{
      {"Resource", problem.keeps_installed() ? "Added" : "Used", "Limit", "Share of limit"}};
  for (const std::size_t r : shown_resources(problem)) {
    const std::optional<Decimal> used = use_of(evaluation, r);
    const std::optional<Decimal>& limit = problem.limits()[r];
    rows.push_back({problem.catalog().resources[r], used ? used->to_string() : "unknown",
                    limit ? limit->to_string() : "none",
                    used && limit && *limit > 0
                        ? fmt::format("{:.1f}%", 100 * used->to_double() / limit->to_double())
                        : ""});
  }
  return text_table(rows, "lrrr");
}

std::string design_tables(const Problem& problem, const Solution& solution,
                          const Figures& figures) {
  std::string text = "\n" + parts_table(problem, solution.design, figures);
  if (!shown_resources(problem).empty())
    text += "\n" + resource_table(problem, solution.evaluation);
  return text;
}

std::string reading_text(const Problem& problem) {
  const std::string& reading = problem.catalog().reading;
  return reading.empty() ? "" : "\n" + join(wrap("Read " + reading + ".", 100, 4), "\n") + "\n";
}

std::string iteration_table(const std::vector<Iteration>& iterations) {
  const auto figure = [](std::optional<double> value) {
    return value ? fmt::format("{:.9f}", *value) : "-";
  };
  TextRows rows{{"Form", "L", "epsilon", "D", "exp(P6)", "Reliability", "Columns", "Rows", "Nodes",
                 "Seconds"}};
  for (const Iteration& step : iterations) {
    rows.push_back({step.form, figure(step.L), fmt::format("{:.3g}", step.epsilon),
                    std::to_string(step.tangents), figure(step.exp_objective),
                    figure(step.reliability), std::to_string(step.variables),
                    std::to_string(step.constraints), std::to_string(step.nodes),
                    fmt::format("{:.3f}", step.seconds)});
  }
  return text_table(rows, "lrrrrrrrrr");
}

}  // namespace
}  // namespace output

std::string to_text(const Progress& progress) {
  const auto text = [](double reliability) {
    return output::reliability_text(-std::log(reliability));
  };
  return fmt::format("{:5.0f} s  best {}  bound {}\n", progress.seconds,
                     progress.reliability ? text(*progress.reliability) : "none yet",
                     text(progress.upper_bound));
}

std::string to_text(const Problem& stated, const Result& result) {
  const Problem problem = output::as_chosen(stated, result.solution);
  TextRows rows{{"Status", result.status == Status::bounded && problem.has_choices()
                               ? "bounded (not proved optimal)"
                               : output::status_text(result.status)}};
  const output::Figures figures =
      result.solution ? subsystem_figures(problem, result.solution->design) : output::Figures{};
  if (result.solution) output::add_reliability(rows, problem, *result.solution, figures);
  if (result.expected_cost)
    rows.push_back({"Expected cost", fmt::format("{:.10g}", *result.expected_cost)});
  if (result.status != Status::optimal && result.status != Status::infeasible) {
    rows.push_back({"Upper bound", output::reliability_text(result.loss_bound > 0
                                                                ? result.loss_bound
                                                                : -std::log(result.upper_bound))});
    if (result.solution) {
      rows.push_back({"Gap", fmt::format("{:.2e}", result.upper_bound -
                                                       result.solution->evaluation.reliability)});
      rows.push_back({"Relative gap", fmt::format("{:.3g}", result.relative_gap())});
    }
    if (result.cost_bound)
      rows.push_back({"Cost bound", fmt::format("{:.10g}", *result.cost_bound)});
  }
  rows.push_back({"Seconds", fmt::format("{:.3g}", result.seconds)});
  for (const std::string& note : result.notes) rows.push_back({"Note", note});
  std::string text = text_table(rows, "ll");
  if (result.solution) text += output::design_tables(problem, *result.solution, figures);
  if (!result.iterations.empty()) text += "\n" + output::iteration_table(result.iterations);
  return text + output::reading_text(problem);
}

std::string to_text(const Problem& stated, const Appraisal& appraisal) {
  const Problem problem = stated.with_choices(appraisal.given.choices);
  const Evaluation& given = appraisal.given.evaluation;
  TextRows rows{{"Feasible", given.feasible() ? "yes" : "no"}};
  for (const std::string& violation : given.violations) rows.push_back({"", violation});
  const output::Figures figures = subsystem_figures(problem, appraisal.given.design);
  output::add_reliability(rows, problem, appraisal.given, figures);
  if (const auto& best = appraisal.best.solution) {
    const bool proved = appraisal.best.status == Status::optimal;
    rows.push_back({proved ? "Optimum" : "Best found",
                    output::reliability_text(-best->evaluation.log_reliability)});
    std::string distance = fmt::format("{:.5g}", output::shortfall(appraisal).value_or(0));
    if (best->evaluation.unreliability > 0) {
      distance += fmt::format(" (fails {:.4g} times as often)",
                              given.unreliability / best->evaluation.unreliability);
    }
    rows.push_back({"Shortfall", distance});
  }
  for (const std::string& note : appraisal.best.notes) rows.push_back({"Note", note});
  return text_table(rows, "ll") + output::design_tables(problem, appraisal.given, figures) +
         output::reading_text(problem);
}

}  // namespace rap
