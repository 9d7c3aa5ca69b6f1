#include "knapsack/shortage.hpp"
#include "rap/exact.hpp"
#include "structure/levels.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {

void require_attainable_demands(const Problem& problem) {
  const std::optional<DemandCurve>& curve = problem.catalog().demand_curve;
  if (!curve) return;
  const DemandCurve::Level& peak = curve->peak();
  std::vector<ByLevel> losses(problem.subsystems().size(), {0});
  std::vector<std::string> short_of_it;
  for (std::size_t i = 0; i < losses.size(); ++i) {
    if (can_supply(problem, i, peak.demand)) continue;
    losses[i] = {kInfinity};
    short_of_it.push_back(quote(problem.subsystems()[i].name));
  }

  if (loss_over_levels(problem, {}, losses, most_copies(problem)) < kInfinity) return;
  reject(
      "{}: no design can meet the demand of {}: {} cannot hold that much capacity within the unit "
      "limit and stock; allow more units, or remove that level",
      peak.place, peak.demand.to_string(), join(short_of_it, " and "));
}

}  // namespace rap
