#include "knapsack/integer_problem.hpp"
#include "rap/error.hpp"
#include "rap/exact.hpp"

namespace rap {

std::optional<Decimal> least_use(const Problem& problem, std::size_t resource) {
  if (problem.catalog().gaps.contains(problem.catalog().resources.at(resource)))
    return std::nullopt;
  Problem open = problem;
  for (std::size_t r = 0; r < problem.limits().size(); ++r) open = open.with_limit(r, std::nullopt);
  try {
    const IntegerProblem integers(open, IntegerProblem::FreeComponents::cap, {&resource, 1});
    return integers.to_decimal(0, integers.rows()[0].least_use - integers.rows()[0].shift);
  } catch (const InputError&) {
    return std::nullopt;  // A formula need not be defined beyond the limits.
  }
}

}  // namespace rap
