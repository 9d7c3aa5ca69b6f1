#include "exact/quick_bound.hpp"

#include <algorithm>

#include "configurations/loss_floor.hpp"
#include "exact/coupled/relaxation.hpp"
#include "exact/priced_search.hpp"
#include "knapsack/solution.hpp"

namespace rap::exact {
namespace {

LossFloor floor_under_row(const IntegerProblem& problem, std::size_t i, std::size_t row,
                          Watch& watch) {
  std::vector<double> weights;
  for (std::size_t j = 0; j < problem.problem().subsystems()[i].components.size(); ++j)
    weights.push_back(static_cast<double>(problem.amounts(problem.subsystems()[i].first + j)[row]));
  return {problem, i, std::move(weights), static_cast<double>(problem.room(i, row)), watch};
}

/// As if each subsystem had all the room, and each block its most copies.
double with_all_the_room(const IntegerProblem& problem, std::span<const std::size_t> limits,
                         Watch& watch) {
  std::vector<double> losses;
  for (std::size_t i = 0; i < problem.subsystems().size(); ++i) {
    const Subsystem& subsystem = problem.problem().subsystems()[i];
    double& loss = losses.emplace_back(0);
    if (const std::optional<int> units = subsystem.max_units)
      loss =
          LossFloor(problem, i, std::vector<double>(subsystem.components.size(), 1), *units, watch)
              .at(*units);
    for (const std::size_t r : limits) {
      const auto room = static_cast<double>(problem.room(i, r));
      loss = std::max(loss, floor_under_row(problem, i, r, watch).at(room));
    }
  }
  return system_loss(problem, losses, most_copies(problem.problem()));
}

/// However a row is shared out in a series, some subsystem uses no more than its share. The shares
/// are chosen so that each would then lose about the same.
double with_even_shares(const IntegerProblem& problem, std::size_t row, Watch& watch) {
  const auto slack =
      static_cast<double>(problem.rows()[row].capacity - problem.rows()[row].least_use);
  std::vector<LossFloor> floors;
  std::vector<double> shares;
  std::vector<double> losses;
  for (std::size_t i = 0; i < problem.subsystems().size(); ++i) {
    const auto room = static_cast<double>(problem.room(i, row));
    floors.push_back(floor_under_row(problem, i, row, watch));
    losses.push_back(floors[i].at(shares.emplace_back(room - slack)));
  }
  const std::size_t steps = 32 * floors.size();
  for (std::size_t step = 0; step < steps; ++step) {
    watch.tick(losses.size());
    const auto i = static_cast<std::size_t>(std::ranges::max_element(losses) - losses.begin());
    losses[i] =
        floors[i].at(shares[i] += slack / static_cast<double>(steps) * (1 + kAmpleRounding));
  }
  return std::ranges::min(losses);
}

}  // namespace

double quick_bound(const IntegerProblem& problem, Watch& watch) {
  if (problem.is_coupled()) return quick_bound(relaxed(problem, kInfinity), watch);
  std::vector<std::size_t> limits;
  for (std::size_t r = 0; r < problem.rows().size(); ++r) {
    if (problem.rows()[r].resource) limits.push_back(r);
  }
  double bound = 0;
  const auto raise_by = [&](double share_of_time, const auto& relaxation) {
    try {
      Watch own = watch.aside(share_of_time * watch.seconds_left());
      bound = std::max(bound, relaxation(own) * (1 - kOptimalityTolerance));
    } catch (const Stopped&) {
      return;  // It gives no bound, and the next may.
    }
  };
  raise_by(limits.size() < problem.rows().size() ? 0.3 : 1,
           [&](Watch& own) { return with_all_the_room(problem, limits, own); });
  if (limits.size() < problem.rows().size()) {
    raise_by(0.5, [&](Watch& own) { return bound_on_loss(problem.with_rows(limits), own); });
    raise_by(0.8, [&](Watch& own) { return bound_on_loss(problem, own); });
  }
  for (const std::size_t r : limits) {
    if (!problem.has_structure() && problem.subsystems().size() > 1 &&
        problem.subsystems().size() <= Tuning::kMostToShare)
      raise_by(1, [&](Watch& own) { return with_even_shares(problem, r, own); });
  }
  return bound;
}

}  // namespace rap::exact
