#include "report/rrap_report.hpp"

#include <algorithm>
#include <cmath>

#include "report/printed.hpp"
#include "support/csv.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::experiment {
namespace {

/// With what `optimal` allows for.
double proved_bound(const RrapRecord& record) {
  return std::pow(record.upper_bound, 1 - kOptimalityTolerance);
}

std::string verdict_on(const RrapCase& instance, const RrapRecord& record) {
  if (!instance.row.has("quoted")) return "none quoted";
  if (!record.solution) return "no design";
  const Printed quoted(instance.row.text("quoted"));
  if (quoted.excess_of(proved_bound(record)) < 0) return "quoted is above our bound";
  const double excess = quoted.excess_of(record.solution->evaluation.reliability);
  return excess > 0 ? "ours is better" : excess == 0 ? "equal" : "open";
}

std::optional<std::string> fault_of(const RrapCase& instance, const RrapRecord& record) {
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

RrapReport rrap_report(const std::vector<RrapCase>& cases, const Setup& setup) {
  Sheet optima{
      "Reliability-redundancy allocation: each optimum is proved over every count from 1 to 10 and "
      "every real r from 0.5 to 0.999999. "
      "The problems are as transcribed in Mariosth1/RRAP_ALG and, for the first four, in the tests "
      "of RePyability 0.15, which credit "
      "Tillman, Hwang and Kuo (1977) and Hikita et al. The quoted values are RePyability's, and "
      "are compared at their printed digits. "
      "The ranges of n and r for the last two are ours.",
      {"Problem", "Volume", "Cost", "Weight", "Quoted", "Ours", "Verdict", "Status", "Seconds"},
      "lrrrrrllr"};
  Sheet designs{
      "The designs, with r to six places. The CSV has every digit, which the limits need.",
      {"Problem", "Counts and reliabilities"},
      "lp"};
  RrapReport result;
  TextRows& csv = result.report.csv;
  csv.push_back({"problem", "volume_limit", "cost_limit", "weight_limit", "quoted", "reliability",
                 "upper_bound", "verdict", "status", "seconds", "counts", "reliabilities"});
  std::size_t proved = 0;
  std::size_t missing = 0;
  for (const RrapCase& instance : cases) {
    const RrapRecord record = read_record(setup, instance);
    std::optional<double> reliability;
    std::vector<std::string> counts, chances, both;
    if (record.solution) {
      reliability = record.solution->evaluation.reliability;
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
                           fixed(reliability, 10), verdict, record.status,
                           fixed(record.seconds, 3)});
    designs.rows.push_back({instance.name, join(both, ", ")});
    csv.push_back({guard_formula(instance.name), row.text("volume_limit"), row.text("cost_limit"),
                   row.text("weight_limit"), row.text_or("quoted", ""), in_full(reliability),
                   record.seconds ? in_full(proved_bound(record)) : "", verdict, record.status,
                   fixed(record.seconds, 6), join(counts, " "), join(chances, " ")});
    if (const auto fault = fault_of(instance, record))
      result.faults.push_back(instance.name + ": " + *fault);
    proved += record.status == "optimal" ? 1 : 0;
    missing += record.status == "missing" ? 1 : 0;
  }
  if (missing == cases.size())
    reject("{} has no records of rrap for the present inputs; run it first",
           setup.results.string());
  result.report.sheets = {std::move(optima), std::move(designs)};
  result.report.conclusion = fmt::format("{} of {} proved optimal", proved, cases.size());
  return result;
}

}  // namespace rap::experiment
