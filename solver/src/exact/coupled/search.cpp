// The best design for independent loads is nearly the best for a shared one. Its loss is a ceiling,
// under which a relaxation gives prices, and those a short list for each module.

#include "exact/coupled/search.hpp"

#include "exact/coupled/relaxation.hpp"
#include "exact/coupled/tree.hpp"
#include "exact/dual/lagrangian.hpp"
#include "knapsack/solution.hpp"

namespace rap::exact {
namespace {

double size_of(const IntegerProblem& problem, const Design& design) {
  double size = 0;
  for (std::size_t i = 0, j = 0; i < problem.subsystems().size(); ++i) {
    for (const int count : design[i])
      size += problem.size_of(j++, count) * instances_in(problem.problem(), design, i);
  }
  return size;
}

Status start_from_independent_loads(const IntegerProblem& problem, const SearchOptions& options,
                                    Outcome& outcome, Watch& watch) {
  const Watch::Step step(watch, Method::independent_loads);
  const Watch::Hush hush(watch);
  Outcome apart = search(
      problem.uncoupled(std::vector(problem.subsystems().size(), problem.load())), watch, options);
  if (apart.design) {
    outcome.loss = design_loss(problem, *apart.design);
    outcome.size = size_of(problem, *apart.design);
    outcome.design = std::move(apart.design);
  }
  return apart.status;
}

/// Nothing if no design loses at most `ceiling`.
std::optional<Dual> prices_for(const IntegerProblem& relaxation, const ListingLimits& limits,
                               double ceiling, Watch& watch) {
  // One module's members are listed whole, so prices would gain nothing.
  if (relaxation.modules() == 1) return Dual{std::vector<double>(relaxation.rows().size()), {0}, 0};
  const Watch::Hush hush(watch);
  Outcome none;
  return solve_dual(relaxation, limits, ceiling, Scope::more_designs, none, watch);
}

}  // namespace

Status search_coupled(const IntegerProblem& problem, const SearchOptions& options, Outcome& outcome,
                      Watch& watch) {
  const Status first = start_from_independent_loads(problem, options, outcome, watch);
  outcome.publish(watch);
  if (first != Status::optimal || outcome.loss == 0) return first;
  const Watch::Step step(watch, Method::coupled_branch_and_bound);
  ListingLimits limits{.worst_loss = options.worst_loss};
  const double known =
      std::min(outcome.loss, options.wanted_loss * (1 + 1000 * kOptimalityTolerance)) *
      (1 + kCeilingSlack);
  const IntegerProblem relaxation = relaxed(problem, known);
  const std::optional<Dual> dual =
      prices_for(relaxation, limits, known * (1 + kCeilingSlack), watch);
  if (!dual && known < outcome.loss) return Status::optimal;
  if (!dual) throw std::logic_error("a relaxation lost more than the design that it relaxes");
  const double floor = std::clamp(dual->bound, 0.0, known);
  outcome.prove(floor, watch);
  // A relaxed load can hide all but one in so many parts of what a unit gains.
  const auto subsystems = static_cast<double>(problem.subsystems().size());
  limits.negligible_loss = kNegligibleShare * floor * std::exp(-known) /
                           (subsystems * subsystems * subsystems * kMaxCopies);
  for (double share = problem.modules() == 1 ? 1 : 1.0 / 16;; share *= 2) {
    const double ceiling =
        std::min(outcome.loss, floor + share * (known - floor)) * (1 + kCeilingSlack / 2);
    search_stages(problem, list_stages(problem, relaxation, *dual, ceiling, limits, watch), *dual,
                  ceiling, outcome, watch);
    watch.hold(0);
    if (outcome.loss <= ceiling || share == 1) return Status::optimal;
    outcome.prove(ceiling * (1 - kProofSlack), watch);
  }
}

}  // namespace rap::exact
