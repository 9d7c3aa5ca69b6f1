#include <fmt/format.h>

#include <algorithm>

#include "io/csv.hpp"
#include "io/figures.hpp"
#include "problem/names.hpp"

namespace rap {
namespace io {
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
}  // namespace io

std::string to_csv(const Problem& problem, const Result& result) {
  io::Cells figures{std::string(to_string(result.status)), "", "",
                    io::number(result.upper_bound),        "", io::number(result.seconds)};
  if (result.solution) {
    const Evaluation& evaluation = result.solution->evaluation;
    figures[1] = io::number(evaluation.reliability);
    figures[2] = io::number(evaluation.unreliability);
    figures[4] = io::number(result.upper_bound - evaluation.reliability);
  }
  return io::design_csv(problem, result.solution ? &*result.solution : nullptr,
                        {"status", "reliability", "unreliability", "upper_bound", "gap", "seconds"},
                        figures);
}

std::string to_csv(const Problem& problem, const Appraisal& appraisal) {
  const Evaluation& given = appraisal.given.evaluation;
  const Result& best = appraisal.best;
  const bool proved = best.solution && best.status == Status::optimal;
  return io::design_csv(problem, &appraisal.given,
                        {"feasible", "reliability", "unreliability", "optimum", "shortfall"},
                        {given.feasible() ? "true" : "false", io::number(given.reliability),
                         io::number(given.unreliability),
                         proved ? io::number(best.solution->evaluation.reliability) : "",
                         io::number(io::shortfall(appraisal))});
}

std::string to_csv(const Problem& problem, const Frontier& frontier) {
  io::Cells cells = io::resource_names(problem.catalog(), "");
  io::append(cells, {"reliability", "unreliability", "design"});
  std::string text = io::csv_row(cells);
  for (const Solution& point : frontier.points) {
    std::vector<std::string> parts;
    for (const io::Entry& entry : io::entries_of(problem, point.design)) {
      parts.push_back(
          fmt::format("{} x {}.{}", entry.count, entry.subsystem->name, entry.component->name));
    }
    cells = io::amounts(point.evaluation.resources);
    io::append(cells, {io::number(point.evaluation.reliability),
                       io::number(point.evaluation.unreliability), join(parts, " + ")});
    text += io::csv_row(cells);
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
  io::Cells cells{"subsystem", "component", "reliability"};
  io::append(cells, io::resource_names(catalog, ""));
  if (has_rules) io::append(cells, {"required", "min_units", "max_units", "stock"});
  std::string text = io::csv_row(cells);
  for (const Subsystem& subsystem : catalog.subsystems) {
    for (const Component& component : subsystem.components) {
      cells = {io::guard_formula(subsystem.name), io::guard_formula(component.name),
               component.reliability.to_string()};
      io::append(cells, io::amounts(component.amounts));
      if (has_rules) {
        io::append(cells, {count(subsystem.required), count(subsystem.min_units),
                           count(subsystem.max_units), count(component.stock)});
      }
      text += io::csv_row(cells);
    }
  }
  return text;
}

}  // namespace rap
