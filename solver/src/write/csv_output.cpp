#include <fmt/format.h>

#include <algorithm>

#include "support/checkpoint.hpp"
#include "support/csv.hpp"
#include "support/text.hpp"
#include "write/figures.hpp"

namespace rap {
namespace output {
namespace {

using Cells = std::vector<std::string>;

std::string number(std::optional<double> value) { return value ? fmt::format("{}", *value) : ""; }

void append(Cells& cells, const Cells& more) {
  cells.insert(cells.end(), more.begin(), more.end());
}

Cells resource_names(const Catalog& catalog, const std::string& prefix) {
  Cells names;
  for (const std::string& resource : catalog.resources)
    names.push_back(guard_formula(prefix + resource));
  return names;
}

Cells totals(const Evaluation& evaluation) {
  Cells cells;
  for (std::size_t r = 0; r < evaluation.resources.size(); ++r) {
    const std::optional<Decimal> use = use_of(evaluation, r);
    cells.push_back(use ? use->to_string() : "");
  }
  return cells;
}

/// " + 2 x pump.A" for each component in use.
std::string terms_of(const Subsystem& subsystem, const std::vector<int>& counts) {
  std::string terms;
  for (std::size_t j = 0; j < counts.size(); ++j) {
    if (counts[j] > 0)
      terms +=
          fmt::format(" + {} x {}.{}", counts[j], subsystem.name, subsystem.components[j].name);
  }
  return terms;
}

/// The names and figures that only a result without a proof has need of.
std::pair<Cells, Cells> bounds_of(const Result* result) {
  if (result == nullptr || result->status == Status::optimal ||
      result->status == Status::infeasible)
    return {};
  return {{"unreliability_bound", "relative_gap", "cost_bound"},
          {number(result->unreliability_bound()), number(result->relative_gap()),
           number(result->cost_bound)}};
}

/// One row per component in use, each with the figures for the whole system. The columns after the
/// totals appear only where they say something.
std::string design_csv(const Problem& problem, const Solution* solution, const Cells& names,
                       Cells figures, const Result* result = nullptr) {
  Cells header{"subsystem", "component", "count"};
  append(header, names);
  append(header, resource_names(problem.catalog(), "total_"));
  const auto [bound_names, bounds] = bounds_of(result);
  if (solution == nullptr) {
    figures.insert(figures.begin(), 3, "");
    figures.resize(header.size());
    append(header, bound_names);
    append(figures, bounds);
    return csv_row(header) + csv_row(figures);
  }
  append(figures, totals(solution->evaluation));
  for (const auto& [block, copies] : copies_of(problem, solution->design)) {
    header.push_back("copies_" + block);
    figures.push_back(std::to_string(copies));
  }
  if (result != nullptr && result->expected_cost) {
    header.emplace_back("expected_cost");
    figures.push_back(number(result->expected_cost));
  }
  if (problem.catalog().measure() == Measure::availability) {
    append(header, {"measure", "downtime_hours_per_year"});
    append(figures, {"availability", number(solution->evaluation.unreliability * kHoursPerYear)});
  }
  std::vector<SubsystemFigures> subsystems;
  if (std::ranges::count(problem.subsystems(), Standby::active, &Subsystem::standby) <
      std::ssize(problem.subsystems())) {
    header.emplace_back("standby");
    subsystems = subsystem_figures(problem, solution->design);
  }
  if (problem.keeps_installed()) header.emplace_back("added");
  if (problem.has_choices()) header.emplace_back("unit_reliability");
  append(header, bound_names);
  std::string text = csv_row(header);
  std::vector<Entry> entries = entries_of(problem, solution->design);
  // Where everything is left out, one row must still carry the figures.
  if (entries.empty())
    entries.push_back({problem.subsystems().data(), problem.subsystems()[0].components.data(), 0});
  for (const Entry& entry : entries) {
    Cells cells{guard_formula(entry.subsystem->name), guard_formula(entry.component->name),
                std::to_string(entry.count)};
    append(cells, figures);
    const auto i = static_cast<std::size_t>(entry.subsystem - problem.subsystems().data());
    if (!subsystems.empty()) cells.emplace_back(to_string(subsystems[i].standby));
    if (problem.keeps_installed()) cells.push_back(std::to_string(added_in(problem, entry)));
    if (problem.has_choices()) cells.push_back(entry.component->reliability.to_string());
    append(cells, bounds);
    checkpoint();
    text += csv_row(cells);
  }
  return text;
}

}  // namespace
}  // namespace output

std::string to_csv(const Problem& stated, const Result& result) {
  const Problem problem = output::as_chosen(stated, result.solution);
  output::Cells figures{std::string(to_string(result.status)), "", "",
                        output::number(result.upper_bound),    "", output::number(result.seconds)};
  if (result.solution) {
    const Evaluation& evaluation = result.solution->evaluation;
    figures[1] = output::number(evaluation.reliability);
    figures[2] = output::number(evaluation.unreliability);
    figures[4] = output::number(result.upper_bound - evaluation.reliability);
  }
  return output::design_csv(
      problem, result.solution ? &*result.solution : nullptr,
      {"status", "reliability", "unreliability", "upper_bound", "gap", "seconds"}, figures,
      &result);
}

std::string to_csv(const Problem& stated, const Appraisal& appraisal) {
  const Problem problem = stated.with_choices(appraisal.given.choices);
  const Evaluation& given = appraisal.given.evaluation;
  const Result& best = appraisal.best;
  const bool proved = best.solution && best.status == Status::optimal;
  return output::design_csv(problem, &appraisal.given,
                            {"feasible", "reliability", "unreliability", "optimum", "shortfall"},
                            {given.feasible() ? "true" : "false", output::number(given.reliability),
                             output::number(given.unreliability),
                             proved ? output::number(best.solution->evaluation.reliability) : "",
                             output::number(output::shortfall(appraisal))});
}

std::string to_csv(const Problem& problem, const Frontier& frontier) {
  output::Cells cells = output::resource_names(problem.catalog(), "");
  output::append(cells, {"reliability", "unreliability", "design"});
  std::string text = csv_row(cells);
  // Neighbours on a frontier differ in few subsystems, so each one's text is kept.
  Design last(problem.subsystems().size());
  std::vector<std::string> texts(last.size());
  for (const Solution& point : frontier.points) {
    checkpoint_now();
    std::string parts;
    for (std::size_t i = 0; i < last.size(); ++i) {
      if (last[i] != point.design[i])
        texts[i] = output::terms_of(problem.subsystems()[i], last[i] = point.design[i]);
      parts += texts[i];
    }
    for (const auto& [block, copies] : output::copies_of(problem, point.design))
      parts += fmt::format(" + {} copies of {}", copies, block);
    cells = output::totals(point.evaluation);
    output::append(cells, {output::number(point.evaluation.reliability),
                           output::number(point.evaluation.unreliability), parts.erase(0, 3)});
    text += csv_row(cells);
  }
  return text;
}

}  // namespace rap
