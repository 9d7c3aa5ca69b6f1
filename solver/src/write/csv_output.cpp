#include <fmt/format.h>

#include <algorithm>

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

Cells amounts(const std::vector<Decimal>& values) {
  Cells cells;
  for (const Decimal& value : values) cells.push_back(value.to_string());
  return cells;
}

/// One row per component in use, each ending in the figures for the whole system.
std::string design_csv(const Problem& problem, const Solution* solution, const Cells& names,
                       Cells figures) {
  Cells header{"subsystem", "component", "count"};
  append(header, names);
  append(header, resource_names(problem.catalog(), "total_"));
  std::string text = csv_row(header);
  const auto add_row = [&](Cells cells) {
    append(cells, figures);
    cells.resize(header.size());
    text += csv_row(cells);
  };
  if (solution == nullptr) {
    add_row({"", "", ""});
    return text;
  }
  append(figures, amounts(solution->evaluation.resources));
  for (const Entry& entry : entries_of(problem, solution->design)) {
    add_row({guard_formula(entry.subsystem->name), guard_formula(entry.component->name),
             std::to_string(entry.count)});
  }
  return text;
}

}  // namespace
}  // namespace output

std::string to_csv(const Problem& problem, const Result& result) {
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
      {"status", "reliability", "unreliability", "upper_bound", "gap", "seconds"}, figures);
}

std::string to_csv(const Problem& problem, const Appraisal& appraisal) {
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
  for (const Solution& point : frontier.points) {
    std::vector<std::string> parts;
    for (const output::Entry& entry : output::entries_of(problem, point.design)) {
      parts.push_back(
          fmt::format("{} x {}.{}", entry.count, entry.subsystem->name, entry.component->name));
    }
    cells = output::amounts(point.evaluation.resources);
    output::append(cells, {output::number(point.evaluation.reliability),
                           output::number(point.evaluation.unreliability), join(parts, " + ")});
    text += csv_row(cells);
  }
  return text;
}

std::string to_csv(const Catalog& catalog) {
  const bool has_rules = std::ranges::any_of(catalog.subsystems, [](const Subsystem& s) {
    return s.required != 1 || s.min_units != 1 || s.max_units ||
           std::ranges::any_of(s.components,
                               [](const Component& c) { return c.stock.has_value(); });
  });
  const auto count = [](std::optional<int> value) { return value ? std::to_string(*value) : ""; };
  output::Cells cells{"subsystem", "component", "reliability"};
  output::append(cells, output::resource_names(catalog, ""));
  if (has_rules) output::append(cells, {"required", "min_units", "max_units", "stock"});
  std::string text = csv_row(cells);
  for (const Subsystem& subsystem : catalog.subsystems) {
    for (const Component& component : subsystem.components) {
      cells = {guard_formula(subsystem.name), guard_formula(component.name),
               component.reliability.to_string()};
      output::append(cells, output::amounts(component.amounts));
      if (has_rules) {
        output::append(cells, {count(subsystem.required), count(subsystem.min_units),
                               count(subsystem.max_units), count(component.stock)});
      }
      text += csv_row(cells);
    }
  }
  return text;
}

}  // namespace rap
