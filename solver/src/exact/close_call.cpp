// Amounts are not negative, so whatever has all of that design's counts breaks the limit too. The
// rest are split by the first of those counts that they lack.

#include "exact/close_call.hpp"

#include <algorithm>
#include <cmath>

#include "checker/checker.hpp"
#include "constants/tolerances.hpp"

namespace rap::exact {
namespace {

/// Of two that tie, one that uses no more of any resource.
bool is_better(const IntegerProblem& problem, const Outcome& one, const Outcome& other) {
  if (!one.design || !other.design) return one.design.has_value();
  if (!(std::abs(one.loss - other.loss) <= tie_tolerance(problem.subsystems().size()) * one.loss))
    return one.loss < other.loss;
  return std::ranges::equal(resources_used(problem.problem(), *one.design),
                            resources_used(problem.problem(), *other.design), std::less_equal{});
}

}  // namespace

void search_around(const IntegerProblem& problem, const SearchOptions& options, Outcome& outcome,
                   Watch& watch) {
  const Design refused = std::move(outcome.design.value());
  outcome.design.reset();
  outcome.loss = outcome.size = kInfinity;
  const Watch::Step step(watch, Method::close_call);
  const Watch::Hush hush(watch);
  const auto try_part = [&](const IntegerProblem& part) {
    if (!outcome.is_finished()) return;
    Outcome own = search(part, watch, options);
    if (!own.is_finished()) outcome.status = own.status;
    if (!is_better(problem, own, outcome)) return;
    outcome.design = std::move(own.design);
    outcome.loss = own.loss;
  };
  IntegerProblem alike = problem;
  for (std::size_t i = 0; i < problem.subsystems().size(); ++i) {
    for (const auto& [component, count] : parts_of(refused[i])) {
      const auto j = static_cast<std::size_t>(component);
      const IntegerComponent& own = problem.components()[problem.subsystems()[i].first + j];
      if (count > own.fewest) try_part(alike.with_counts(i, j, own.fewest, count - 1));
      if (count < own.most) try_part(alike.with_counts(i, j, count + 1, own.most));
      alike = alike.with_counts(i, j, count, count);
    }
  }
  // With fewer copies, the same counts use less of some row.
  for (std::size_t r = 0;
       !copies_in(problem.problem(), refused).empty() && r < problem.rows().size(); ++r) {
    if (!problem.rows()[r].is_rounded) continue;
    std::vector<Amount> capacities;
    for (const IntegerProblem::Row& row : problem.rows()) capacities.push_back(row.capacity);
    capacities[r] = problem.use_of(refused, r) - 1;
    if (exceeds_formula(problem.problem(), refused, problem.rows()[r].resource.value()))
      try_part(alike.with_capacities(capacities));
  }
  if (outcome.is_finished() && !outcome.design) outcome.status = Status::infeasible;
}

}  // namespace rap::exact
