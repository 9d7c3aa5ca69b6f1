#include "certificate/hints.hpp"

#include "exact/dual/subsystem_loop.hpp"
#include "exact/dual/unit_split.hpp"
#include "exact/priced_search.hpp"

namespace rap::certificate {
namespace {

Case case_of(const exact::Subproblem& side) {
  const Problem& problem = side.problem.problem();
  const std::vector<IntegerProblem::Row>& rows = side.problem.rows();
  std::size_t row = 0;
  const auto next_price = [&] {
    const double step = rows[row].step.to_double();
    return side.dual.prices[row++] / step;
  };
  Case own;
  while (row < rows.size() && rows[row].resource) own.prices.push_back(next_price());
  for (const Constraint& constraint : problem.constraints()) {
    own.prices.push_back(next_price());
    if (constraint.sense == Sense::equal) own.prices.back() += next_price();
  }
  const Amount sign = row < rows.size() ? side.problem.amounts(0)[row] : 0;
  if (sign > 0) own.most_units = rows[row].capacity;
  own.prices.push_back(sign == 0 ? 0 : static_cast<double>(sign) * next_price());
  return own;
}

/// The search caps a count where more units gain nothing. To the checker, those count as units all
/// the same, and would undo a split on their number.
bool has_stated_unit_limits(const IntegerProblem& problem) {
  return std::ranges::all_of(problem.problem().subsystems(),
                             [](const Subsystem& own) { return own.max_units.has_value(); });
}

/// Sets `cases` to the whole problem, and then to its two sides if a split helps.
void improve(const IntegerProblem& problem, std::vector<Case>& cases, Watch& watch) {
  const ListingLimits limits;
  const double most = exact::most_loss(problem, limits.worst_loss);
  exact::Outcome outcome;
  const auto dual = solve_dual(problem, limits, most, exact::Scope::all_designs, outcome, watch);
  if (!dual) return;
  exact::Subproblem whole{problem, *dual};
  cases = {case_of(whole)};
  if (!has_stated_unit_limits(problem)) return;
  whole.menu = exact::SubsystemLoop(problem, limits, watch)
                   .run([&](ModuleLister& lister, std::size_t i, Menu& found) {
                     const double least = dual->cheapest[i];
                     lister.list(i, dual->prices, least + kCeilingSlack * std::abs(least), found);
                   });
  outcome.lower_bound = dual->bound * (1 + kOptimalityTolerance);
  const auto sides = split_on_units(whole, limits, most, outcome, watch);
  if (sides && sides->size() == 2) cases = {case_of(sides->front()), case_of(sides->back())};
}

}  // namespace

std::vector<Case> find_hints(const Problem& problem, Watch& watch) {
  std::vector<Case> cases;
  try {
    const IntegerProblem integers(problem);

    if (!integers.plainly_infeasible())
      watch.finishes_within(exact::work_for(integers, Tuning::kWorkOnHints),
                            [&] { improve(integers, cases, watch); });
    return cases;
  } catch (const Stopped&) {
    return cases;
  }
}

}  // namespace rap::certificate
