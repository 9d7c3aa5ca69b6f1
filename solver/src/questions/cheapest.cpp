// The best reliability only rises with a limit, so the least limit that reaches a target is found
// by bisection.

#include <algorithm>
#include <array>

#include "exact/search.hpp"
#include "questions/report.hpp"
#include "rap/exact.hpp"
#include "support/reject.hpp"

namespace rap {
namespace {

/// The steps of row 0 that a design uses.
Amount steps_used(const IntegerProblem& scale, const Design& design) {
  Amount use = 0;
  std::size_t component = 0;
  for (const std::vector<int>& counts : design) {
    for (const int count : counts) use += count * scale.amounts(component++)[0];
  }
  return use;
}

/// More of row 0 than this is not allowed, or cannot help.
Amount most_steps(const IntegerProblem& scale) {
  double most = 0;
  for (std::size_t component = 0; component < scale.components().size(); ++component) {
    most += static_cast<double>(scale.amounts(component)[0]) * scale.components()[component].most;
  }
  const Amount capacity = scale.rows()[0].capacity;
  return most < 0x1p53 ? std::min(capacity, static_cast<Amount>(most)) : capacity;
}

Result out_of_reach(const Problem& problem, const Probability& target, std::size_t resource,
                    Result best) {
  if (!best.solution) return best;
  const Evaluation& evaluation = best.solution->evaluation;
  best.notes.push_back(
      fmt::format("the target {} cannot be reached: the most that the limits allow is {}, at {} {}",
                  target.to_string(), evaluation.reliability, problem.catalog().resources[resource],
                  evaluation.resources[resource].to_string()));
  best.status = Status::infeasible;
  best.solution.reset();
  return best;
}

}  // namespace

Result solve_cheapest(const Problem& problem, const Probability& target, std::string_view resource,
                      const ExactOptions& options) {
  if (target.works() == 0 || target.fails() == 0) reject("the target must lie in (0, 1)");
  Watch watch(options.control, options.memory_limit);
  const std::array minimised{problem.catalog().resource_index(resource)};
  const IntegerProblem scale(problem, IntegerProblem::FreeComponents::cap, minimised);
  const Amount most = most_steps(scale);

  Amount too_little = scale.rows()[0].least_use - 1;
  Amount enough = most;
  exact::Outcome best;
  while (!best.design || too_little + 1 < enough) {
    const Amount limit =
        best.design ? too_little + (enough - too_little) / 2 : std::min(most, 2 * (too_little + 1));
    const Problem limited = problem.with_limit(minimised[0], scale.to_decimal(0, limit));
    exact::Outcome outcome = exact::search(IntegerProblem(limited), watch);
    const Status status = outcome.status;
    const bool finished = status == Status::optimal || status == Status::infeasible;
    if (outcome.design && reaches(problem, *outcome.design, target)) {
      enough = steps_used(scale, *outcome.design);
      best = std::move(outcome);
    } else if (finished && limit == most) {
      return out_of_reach(problem, target, minimised[0],
                          report(problem, std::move(outcome), watch));
    } else {
      too_little = limit;
    }
    if (!finished) {
      best.status = status;
      break;
    }
  }
  return report(problem, std::move(best), watch);
}

}  // namespace rap
