#include "report/rrap_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "judge/printed.hpp"
#include "support/csv.hpp"
#include "support/text.hpp"

namespace rap::experiment {
namespace {

/// With what `optimal` allows for.
double proved_bound(const Record& record) {
  return std::pow(record.upper_bound.value_or(1), 1 - kOptimalityTolerance);
}

std::string verdict_on(const Case& instance, const Record& record) {
  if (!instance.row.has("quoted")) return "none quoted";
  if (!record.solution) return "no design";
  const Printed quoted(instance.row.text("quoted"));
  if (quoted.excess_of(proved_bound(record)) < 0) return "quoted is above our bound";
  const double excess = quoted.excess_of(record.solution->evaluation.reliability);
  return excess > 0 ? "ours is better" : excess == 0 ? "equal" : "open";
}

std::optional<std::string> fault_of(const Case& instance, const Record& record) {
  if (record.status != "optimal" || !record.solution) return record.status;
  if (!instance.row.has("known_design")) return std::nullopt;
  const Printed known(instance.row.text("known_design"));
  const double found = record.solution->evaluation.reliability;
  if (known.excess_of(proved_bound(record)) >= 0 && known.excess_of(found) <= 0)
    return std::nullopt;
  return fmt::format("the optimum is {}, but the known one is {}", found,
                     instance.row.text("known_design"));
}

}  // namespace

Report rrap_report(const Set& set, const std::vector<Row>& rows) {
  const Fields& settings = set.specification.settings;
  Sheet optima{
      fmt::format("{}: {}", settings.text_or("title", set.name),
                  settings.text_or("summary-title", "the optima.")),
      {"Problem", "Volume", "Cost", "Weight", "Quoted", "Ours", "Verdict", "Status", "Seconds"},
      "lrrrrrllr"};
  Sheet designs{
      "The designs, with r to six places. The CSV has every digit, which the limits need.",
      {"Problem", "Counts and reliabilities"},
      "lp"};
  Report report;
  TextRows& csv = report.csv;
  csv.push_back({"problem", "volume_limit", "cost_limit", "weight_limit", "quoted", "reliability",
                 "upper_bound", "verdict", "status", "seconds", "counts", "reliabilities"});
  std::size_t proved = 0;
  for (const Row& own : rows) {
    const Case& instance = *own.run;
    const Record& record = own.record;
    std::vector<std::string> counts, chances, both;
    if (record.solution) {
      for (const auto& [i, j, chance] : record.solution->choices) {
        counts.push_back(std::to_string(record.solution->design[i][j]));
        chances.push_back(chance.to_string());
        both.push_back(fmt::format("{} at {:.6f}", counts.back(), chance.works()));
      }
    }
    const Fields& row = instance.row;
    const std::string verdict = verdict_on(instance, record);
    optima.rows.push_back({instance.name, row.text("volume_limit"), row.text("cost_limit"),
                           row.text("weight_limit"), row.text_or("quoted", ""),
                           fixed(record.reliability, 10), verdict, record.status,
                           fixed(record.seconds, 3)});
    designs.rows.push_back({instance.name, join(both, ", ")});
    csv.push_back({guard_formula(instance.name), row.text("volume_limit"), row.text("cost_limit"),
                   row.text("weight_limit"), row.text_or("quoted", ""), in_full(record.reliability),
                   record.seconds ? in_full(proved_bound(record)) : "", verdict, record.status,
                   fixed(record.seconds, 6), join(counts, " "), join(chances, " ")});
    proved += record.status == "optimal" ? 1 : 0;
  }
  report.sheets = {std::move(optima), std::move(designs)};
  report.conclusion = fmt::format("{} of {} proved optimal", proved, rows.size());
  return report;
}

std::vector<std::string> rrap_faults(const std::vector<Row>& rows) {
  std::vector<std::string> lines;
  for (const Row& row : rows) {
    if (const auto fault = fault_of(*row.run, row.record))
      lines.push_back(row.run->name + ": " + *fault);
  }
  return lines;
}

}  // namespace rap::experiment
