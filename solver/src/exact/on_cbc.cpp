#include "exact/on_cbc.hpp"

#include <algorithm>

#include "knapsack/solution.hpp"
#include "milp/cbc.hpp"
#include "milp/models/knapsack_model.hpp"

namespace rap::exact {
namespace {

/// What CBC takes for each binary, roughly.
constexpr std::size_t kBytesPerColumn = 2000;

}  // namespace

std::optional<Status> finish_on_cbc(const IntegerProblem& problem, const ListingLimits& limits,
                                    double most_loss, Outcome& outcome, Watch& watch) {
  const Watch::Step step(watch, Method::cbc);
  const std::optional<Menu> menu = list_all_if_few(problem, limits, watch);
  if (!menu) return std::nullopt;
  watch.require(menu->count() * kBytesPerColumn);
  milp::Model model = knapsack_model(problem, *menu);
  add_unit_count(model, problem, *menu);

  // CBC's tolerances are absolute, so it is trusted only when the optimum is near the ceiling to
  // which the objective was scaled.
  while (outcome.loss > 0) {
    const double ceiling = std::min(outcome.loss * (1 + kOptimalityTolerance), most_loss);
    for (milp::Model::Column& column : model.columns) {
      if (column.cost > ceiling) column.cost = column.upper = 0;
    }
    const milp::Answer answer =
        milp::solve(model, {.cost_scale = kCbcCeiling / std::max(ceiling, kLeastLoss)}, watch);
    if (answer.status == Status::infeasible)
      return outcome.design ? std::nullopt : std::optional(answer.status);
    bool sound = false;
    if (!answer.values.empty()) {
      Design design = read_choices(problem, *menu, answer.values);
      const double loss = design_loss(problem, design);
      sound = loss <= ceiling && recheck(problem.problem(), design, watch).feasible();
      if (sound && loss < outcome.loss) {
        outcome.design = std::move(design);
        outcome.loss = loss;
      }
    }
    if (answer.status == Status::failed || (answer.status == Status::optimal && !sound))
      return std::nullopt;
    outcome.lower_bound = std::max(
        outcome.lower_bound, std::min(answer.bound, outcome.loss) - kCbcBoundMargin * ceiling);
    if (answer.status != Status::optimal || outcome.loss > ceiling / 10) return answer.status;
  }
  return Status::optimal;
}

}  // namespace rap::exact
