#include "exact/outcome.hpp"

#include <bit>
#include <numeric>

#include "knapsack/solution.hpp"

namespace rap::exact {

void drop_spare_units(const IntegerProblem& problem, double negligible_loss, Outcome& outcome) {
  if (!outcome.design || problem.is_tabulated()) return;
  // In a module, a change of loss counts once for each copy, and more where the module often fails.
  if (problem.has_structure()) negligible_loss *= std::exp(-outcome.loss) / kMaxCopies;
  for (std::size_t i = 0; i < problem.subsystems().size(); ++i) {
    if (problem.subsystems()[i].rewarded) continue;
    std::vector<int>& counts = (*outcome.design)[i];
    const double ample = problem.scheme(i).loss(parts_of(counts)) + negligible_loss;
    const auto still_ample = [&] {
      const std::vector<Part> parts = parts_of(counts);
      return std::reduce(counts.begin(), counts.end()) >= problem.subsystems()[i].least &&
             problem.scheme(i).is_enough(parts) && problem.scheme(i).loss(parts) <= ample;
    };
    const IntegerComponent* component = &problem.components()[problem.subsystems()[i].first];
    for (int& count : counts) {
      const int fewest = (component++)->fewest;
      for (auto step = static_cast<int>(std::bit_floor(static_cast<unsigned>(count))); step > 0;
           step /= 2) {
        count -= step;
        if (count < fewest || !still_ample()) count += step;
      }
    }
  }
  outcome.loss = design_loss(problem, *outcome.design);
}

}  // namespace rap::exact
