#include <algorithm>

#include "rap/exact.hpp"
#include "schemes/supply.hpp"
#include "structure/levels.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {
namespace {

/// In the steps of `scale`, with the largest units first.
double most_capacity(const Problem& problem, std::size_t i, const schemes::CapacityScale& scale) {
  const Subsystem& subsystem = problem.subsystems()[i];
  std::vector<std::pair<double, int>> stocks;
  int left = subsystem.max_units.value_or(kMaxUnits);
  double most = 0;
  for (const Component& component : subsystem.components) {
    const auto capacity = static_cast<double>(scale.steps(component.capacity.value_or(0)));
    const int stock = component.stock ? *component.stock / least_instances(problem, i) : kMaxUnits;
    stocks.emplace_back(capacity, stock - problem.kept(component));
    left -= problem.kept(component);
    most += capacity * problem.kept(component);
  }
  const double kept = most;
  std::ranges::sort(stocks, std::greater{});
  for (const auto& [capacity, stock] : stocks) {
    const int count = std::min(stock, left);
    if (problem.mixing()) left -= count;
    most = std::max(most, (problem.mixing() ? most : kept) + capacity * count);
  }
  return most;
}

}  // namespace

void require_attainable_demands(const Problem& problem) {
  const std::optional<DemandCurve>& curve = problem.catalog().demand_curve;
  if (!curve) return;
  const DemandCurve::Level& peak = curve->peak();
  std::vector<ByLevel> losses(problem.subsystems().size(), {0});
  std::vector<std::string> short_of_it;
  for (std::size_t i = 0; i < losses.size(); ++i) {
    if (!problem.subsystems()[i].demand) continue;
    const schemes::CapacityScale scale(problem.subsystems()[i]);
    if (most_capacity(problem, i, scale) >= static_cast<double>(scale.steps(peak.demand))) continue;
    losses[i] = {kInfinity};
    short_of_it.push_back(quote(problem.subsystems()[i].name));
  }
  const std::optional<Structure>& structure = problem.structure();
  if (loss_over_levels(problem, {}, losses,
                       structure ? structure->layout().most_copies : std::vector<int>()) <
      kInfinity)
    return;
  reject(
      "{}: no design can meet the demand of {}: {} cannot hold that much capacity within the unit "
      "limit and stock; allow more units, or remove that level",
      peak.place, peak.demand.to_string(), join(short_of_it, " and "));
}

}  // namespace rap
