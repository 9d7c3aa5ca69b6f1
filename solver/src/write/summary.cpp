#include "rap/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/checkpoint.hpp"
#include "support/text.hpp"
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

using Facts = std::vector<Summary::Fact>;
using Figures = std::vector<SubsystemFigures>;

/// For the end of the status line.
std::string count_of_doubts(const Caveats& caveats) {
  const std::size_t count = caveats.doubts.size();
  return count == 0 ? "" : fmt::format(", with {} doubt{}", count, count == 1 ? "" : "s");
}

void add_notes(Facts& rows, const std::vector<std::string>& notes, const Caveats& caveats) {
  std::vector<std::string> headings;
  headings.reserve(caveats.unused_columns.size());
  for (const std::string& heading : caveats.unused_columns) headings.push_back(quote(heading));
  if (!headings.empty())
    rows.push_back(
        {"Unused", (headings.size() == 1 ? "column " : "columns ") + join(headings, ", ")});
  for (const std::string& note : caveats.added_to(notes))
    rows.push_back({std::ranges::count(caveats.doubts, note) > 0 ? "Doubt" : "Note", note});
}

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

void add_structure(Facts& rows, const Problem& problem, const Design& design,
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

void add_reliability(Facts& rows, const Problem& problem, const Solution& solution,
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

Summary with_design(Facts facts, const Problem& problem, const Solution& solution,
                    const Figures& figures) {
  Summary summary{std::move(facts)};
  double total = 0;
  for (const SubsystemFigures& own : figures) total += own.loss;
  for (std::size_t i = 0; i < figures.size(); ++i) {
    checkpoint();
    const Subsystem& subsystem = problem.subsystems()[i];
    const SubsystemFigures& own = figures[i];
    const double decisive =
        own.importance * -std::expm1(-own.loss) / solution.evaluation.unreliability;
    summary.subsystems.push_back(
        {subsystem.name, parts_text(problem, subsystem, solution.design[i], own.standby),
         reliability_text(own.loss), problem.is_series() ? own.loss / total : decisive,
         own.importance});
  }
  for (const std::size_t r : shown_resources(problem))
    summary.resources.push_back(
        {problem.catalog().resources[r], use_of(solution.evaluation, r), problem.limits()[r]});
  return summary;
}

}  // namespace
}  // namespace output

Summary summarise(const Problem& stated, const Result& result) {
  const Problem problem = output::as_chosen(stated, result.solution);
  output::Facts rows{{"Status", result.status == Status::bounded && problem.has_choices()
                                    ? "bounded (not proved optimal)"
                                    : output::status_text(result.status)}};
  const Caveats caveats = caveats_of(stated, result);
  rows.front().value += output::count_of_doubts(caveats);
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
  output::add_notes(rows, result.notes, caveats);
  if (!result.solution) return {std::move(rows)};
  return output::with_design(std::move(rows), problem, *result.solution, figures);
}

Summary summarise(const Problem& stated, const Appraisal& appraisal) {
  const Problem problem = stated.with_choices(appraisal.given.choices);
  const Evaluation& given = appraisal.given.evaluation;
  const Caveats caveats = caveats_of(stated, appraisal);
  output::Facts rows{
      {"Feasible", (given.feasible() ? "yes" : "no") + output::count_of_doubts(caveats)}};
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
  output::add_notes(rows, appraisal.best.notes, caveats);
  return output::with_design(std::move(rows), problem, appraisal.given, figures);
}

}  // namespace rap
