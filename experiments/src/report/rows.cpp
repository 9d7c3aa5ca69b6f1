#include "report/rows.hpp"

#include <algorithm>
#include <cmath>

#include "judge/verdict.hpp"
#include "rap/exact.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::experiment {
namespace {

std::optional<std::string> fault_of(const Row& row) {
  const Record& record = row.record;
  if (!record.answered()) return record.status;
  const std::optional<double> known = row.run->known_optimum;
  if (!record.optimum) {
    if (record.status == "infeasible" && !known) return std::nullopt;
    return "the exact method proved no optimum";
  }
  const double optimum = *record.optimum;
  const double reliability = record.reliability.value_or(0);
  if (known && std::abs(optimum - *known) > kKnownOptimumTolerance) {
    return fmt::format("the proved optimum {} contradicts the known optimum {}", optimum, *known);
  }
  if (const std::optional<Reference>& stored = row.run->stored) {
    const double slack = kKnownOptimumTolerance + kOptimalityTolerance * (1 - optimum);
    if (stored->best->value > optimum + slack || optimum > std::exp(-stored->least_loss) + slack)
      return fmt::format("the proved optimum {} contradicts the known design or bound", optimum);
  }
  if (reliability > optimum * (1 - kOptimalityTolerance * std::log(optimum + 1e-300))) {
    return fmt::format("P6's design, {}, beats the proved optimum {}", reliability, optimum);
  }
  if (record.upper_bound < optimum) {
    return fmt::format("P6's bound {} is below the proved optimum {}",
                       record.upper_bound.value_or(0), optimum);
  }
  if (known && record.status != "time_limit" && !record.is_optimal()) {
    return fmt::format("P6 ended at {}, short of the known optimum {}", reliability, *known);
  }
  return std::nullopt;
}

}  // namespace

std::string Row::rival() const {
  return published(lower_case(group->settings.text_or("rival", "")));
}

bool Row::rival_is_impossible() const {
  return record.optimum && !rival().empty() &&
         is_impossible(Printed(rival()), run->problem(), -std::log(*record.optimum));
}

bool Row::matches_published() const {
  const std::string printed = published("r_ilp");
  return record.reliability && !printed.empty() &&
         Printed(printed).excess_of(*record.reliability) == 0;
}

std::vector<Row> read_rows(const Set& set, const Setup& setup) {
  std::vector<Row> rows;
  for (const Group& group : set.groups) {
    for (const Case& run : group.cases)
      rows.push_back({&group, &run, read_record(set, run, setup)});
  }
  return rows;
}

std::vector<Row> rows_of(const std::vector<Row>& rows, const std::string& group) {
  std::vector<Row> chosen = rows;
  std::erase_if(chosen, [&](const Row& row) { return !group.empty() && row.group->name != group; });
  return chosen;
}

std::vector<std::string> faults(const std::vector<Row>& rows) {
  std::vector<std::string> lines;
  for (const Row& row : rows) {
    if (const auto fault = fault_of(row))
      lines.push_back(fmt::format("run {}: {}", row.run->id, *fault));
  }
  return lines;
}

void require_catalogs_fit(const Set& set) {
  std::vector<std::string> misfits;
  for (const Group& group : set.groups) {
    for (const Case& run : group.cases) {
      if (run.is_stand_in() || !run.row.has("upper_bound")) continue;
      const std::string& low = run.row.text("r_ilp");
      const std::string& high = run.row.text("upper_bound");
      const Result result = solve_exact(run.problem(), {.control = {60}});
      const double least = result.solution ? result.solution->evaluation.reliability : 0;
      // A bound printed as 1 has the precision of its neighbours, but nothing can exceed it anyway.
      if (Printed(low).excess_of(result.upper_bound) < 0 || Printed(high).excess_of(least) > 0) {
        misfits.push_back(fmt::format(
            "  {}, instance {}: {} is not between {} and {}", run.origin.catalog,
            run.row.text("instance"),
            result.solution ? fmt::format("the optimum {:.7f}", least) : "no design, which", low,
            high));
      }
    }
  }
  if (!misfits.empty()) {
    reject(
        "a catalog does not fit the published R_ILP and upper bound, so check its "
        "transcription:\n{}",
        join(misfits, "\n"));
  }
}

}  // namespace rap::experiment
