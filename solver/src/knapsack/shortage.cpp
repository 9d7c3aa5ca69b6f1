#include "knapsack/shortage.hpp"

#include <algorithm>

#include "problem/layout.hpp"
#include "problem/scheme_rules.hpp"

namespace rap {

// The kept units, and then the largest first.
double most_worth(const Problem& problem, std::size_t i, const std::vector<double>& worth) {
  const Subsystem& subsystem = problem.subsystems()[i];
  const bool mixes = problem.mixing() && bar_to_mixing(subsystem).empty();
  const int most_units = std::min(subsystem.max_units.value_or(kMaxUnits), kMaxUnits);
  int kept = 0;
  double kept_worth = 0;
  for (std::size_t j = 0; j < worth.size(); ++j) {
    kept += problem.kept(subsystem.components[j]);
    kept_worth += worth[j] * problem.kept(subsystem.components[j]);
  }
  std::vector<std::pair<double, int>> stocks;  // With the worth of one unit.
  for (std::size_t j = 0; j < worth.size(); ++j) {
    const Component& component = subsystem.components[j];
    const int stock = component.stock ? *component.stock / least_instances(problem, i) : kMaxUnits;
    if (mixes || problem.kept(component) == kept)
      stocks.emplace_back(worth[j], stock - problem.kept(component));
  }
  std::ranges::sort(stocks, std::greater{});
  int left = most_units - kept;
  double added = 0;
  for (const auto& [each, stock] : stocks) {
    const int count = std::min(stock, left);
    if (mixes) left -= count;
    added = mixes ? added + each * count : std::max(added, each * count);
  }
  return kept_worth + added;
}

bool can_supply(const Problem& problem, std::size_t i, const Decimal& demand) {
  const Subsystem& subsystem = problem.subsystems()[i];
  if (!subsystem.demand) return true;
  const Scheme::Need need = need_for(subsystem, demand);
  return most_worth(problem, i, need.worth) >= need.needed;
}

}  // namespace rap
