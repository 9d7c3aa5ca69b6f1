// The linear relaxation may buy a fraction of a unit. Branching once on the number of units in the
// whole system removes that, at the price of a Lagrangian bound for each side.

#include "exact/dual/unit_split.hpp"

#include "exact/dual/pricing.hpp"

namespace rap::exact {
namespace {

/// The units in a design of cheapest configurations, which is near the relaxation's own count,
/// unless many subsystems have cheapest configurations of different counts.
std::optional<Amount> units_at_prices(const Subproblem& side) {
  const Menu& menu = side.menu;
  const auto cost = [&](std::size_t item) {
    return priced_cost(menu.points(), item, side.dual.prices);
  };
  Amount units = 0;
  int undecided = 0;
  for (std::size_t subsystem = 0; subsystem < menu.subsystems(); ++subsystem) {
    if (menu.begin(subsystem) == menu.end(subsystem)) continue;
    std::size_t best = menu.begin(subsystem);
    for (std::size_t item = best + 1; item < menu.end(subsystem); ++item) {
      if (cost(item) < cost(best)) best = item;
    }
    units += menu.units(best);
    bool tied = false;
    for (std::size_t item = menu.begin(subsystem); item < menu.end(subsystem); ++item)
      tied |= menu.units(item) != menu.units(best) &&
              cost(item) - cost(best) <= 1e-9 * std::abs(cost(best));
    undecided += tied ? 1 : 0;
  }
  return undecided > 4 * Tuning::kMostSplitTries ? std::nullopt : std::optional(units);
}

}  // namespace

std::optional<std::vector<Subproblem>> split_on_units(const Subproblem& whole,
                                                      const ListingLimits& limits, double most_loss,
                                                      Outcome& outcome, Watch& watch) {
  const Watch::Step logged(watch, Method::split_on_units);
  std::vector<Subproblem> sides;
  // Adds the subproblem "sign * units <= capacity", unless it is empty. Returns whether it is
  // tighter.
  const auto add = [&](int sign, Amount capacity) {
    IntegerProblem problem = whole.problem.with_unit_row(sign, capacity);
    if (problem.plainly_infeasible()) return true;
    std::optional<Dual> dual =
        solve_dual(problem, limits, most_loss, Scope::some_designs, outcome, watch);
    if (!dual) return true;
    sides.push_back({std::move(problem), std::move(*dual)});
    return sides.back().dual.bound > outcome.lower_bound;
  };
  const std::optional<Amount> estimate = units_at_prices(whole);
  if (!estimate) return std::nullopt;
  Amount units = *estimate;
  int direction = 0;
  for (int tries = 0; tries < Tuning::kMostSplitTries; ++tries) {
    sides.clear();
    const int step = !add(1, units) ? -1 : !add(-1, -units - 1) ? 1 : 0;
    if (step == 0) return sides;
    if (step == -direction) break;
    direction = step;
    units += step;
  }
  return std::nullopt;
}

}  // namespace rap::exact
