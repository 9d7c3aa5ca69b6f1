// The whole system at each level of a demand curve, weighted by the durations.

#include <algorithm>

#include "checker/chance.hpp"
#include "problem/layout.hpp"
#include "support/checkpoint.hpp"

namespace rap::checker {

Ratio works_under_curve(const Problem& problem, const DemandCurve& curve, const Design& design) {
  std::vector<Decimal> demands;
  int exponent = 0;
  for (const DemandCurve::Level& level : curve.levels) {
    demands.push_back(level.demand);
    exponent = std::min(exponent, level.duration.exponent());
  }
  std::vector<std::vector<Chance>> chances;
  for (const Subsystem& subsystem : problem.subsystems()) {
    const std::vector<int>& counts = design[chances.size()];
    chances.push_back(subsystem.demand ? demands_are_met(subsystem, counts, demands)
                                       : std::vector{subsystem_works(subsystem, counts)});
  }
  Chance sum{0, 0};
  Chance works;
  mpz_class total = 0;
  for (std::size_t m = 0; m < demands.size(); ++m) {
    const auto changes = [&](const std::vector<Chance>& own) {
      return own.size() > 1 && own[m].numerator != own[m - 1].numerator;
    };
    checkpoint();
    if (m == 0 || std::ranges::any_of(chances, changes)) {
      const auto at_level = [&](std::size_t i) {
        return chances[i][chances[i].size() > 1 ? m : 0];
      };
      works = system_works(problem, at_level, copies_in(problem, design));
    }
    const Decimal& duration = curve.levels[m].duration;
    const mpz_class weight =
        big(duration.mantissa()) * power_of_ten(duration.exponent() - exponent);
    sum = sum + works * Chance{weight, 0};
    total += weight;
  }
  return {sum.numerator, total * power_of_ten(sum.places)};
}

}  // namespace rap::checker
