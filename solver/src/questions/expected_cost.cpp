// The least of cost + F * (chance of failure), by branch and bound on the cost. The best design
// within a limit bounds the loss of all cheaper ones twice: by its own, and by its dual's line.

#include <algorithm>
#include <queue>

#include "checker/checker.hpp"
#include "knapsack/solution.hpp"
#include "problem/amounts.hpp"
#include "questions/budget.hpp"
#include "questions/infeasibility.hpp"
#include "questions/report.hpp"
#include "questions/second_opinion.hpp"
#include "rap/exact.hpp"
#include "support/reject.hpp"

namespace rap {
namespace {

class ExpectedCostSearch {
 public:
  ExpectedCostSearch(const Budget& budget, double failure_cost, Watch& watch)
      : budget_(budget), scale_(budget.scale()), failure_cost_(failure_cost), watch_(watch) {}

  /// Infeasible if no design can work.
  exact::Outcome run() {
    add({budget_.least(), budget_.most()});
    while (!open_.empty() && open_.top().bound < worth_beating()) {
      const Range range = open_.top();
      const Amount limit = limit_for(range);
      exact::Outcome outcome = budget_.best_within(limit, watch_);
      const Status status = outcome.status;
      Range below{range.low, -1, outcome.loss * (1 - kProofSlack)};
      if (outcome.design) {
        below.high = budget_.used_by(outcome) - 1;
        if (!outcome.prices.empty()) {
          below.slope = outcome.prices[0];
          below.line_at_high =
              outcome.dual_bound + below.slope * (scale_.value(limit) - scale_.value(below.high));
        }
        keep_if_best(std::move(outcome), below.high + 1);
      }
      if (status != Status::optimal && status != Status::infeasible) {
        best_.status = status;
        return best_;
      }
      open_.pop();
      add(below);
      add({limit + 1, range.high, range.least_loss, range.line_at_high, range.slope,
           below.high + 1 < range.low ? range.empty_tries + 1 : 0});
    }
    best_.status = best_.design ? Status::optimal : Status::infeasible;
    return best_;
  }

  [[nodiscard]] double lower_bound() const {
    return open_.empty() ? best_cost_ : std::min(best_cost_, open_.top().bound);
  }

 private:
  /// Costs from `low` to `high`, and what is known of the loss there.
  struct Range {
    Amount low;
    Amount high;
    double least_loss = 0;
    double line_at_high = 0;
    double slope = 0;
    int empty_tries = 0;  // In a row just below it, which found no new design.
    double bound = 0;

    friend bool operator<(const Range& a, const Range& b) { return a.bound > b.bound; }
  };

  [[nodiscard]] double expected(double cost, double loss) const {
    return cost - failure_cost_ * std::expm1(-loss);
  }
  [[nodiscard]] double worth_beating() const { return best_cost_ * (1 - kQuestionGap); }

  [[nodiscard]] Amount limit_for(const Range& range) const {
    const Amount high = std::clamp(scale_.mark_near(best_cost_ - expected(0, range.least_loss)) + 1,
                                   range.low, range.high);
    // Where designs lie far apart, halving would only creep up on the next.
    const Amount aim = range.empty_tries > 1
                           ? high
                           : scale_.mark_near((scale_.value(range.low) + scale_.value(high)) / 2);
    // Far above the best so far, solves are slow and tell little.
    const Amount near =
        range.low == 0 ? 0 : budget_.raised(range.low, std::exp2(1 + range.empty_tries / 12.0));
    return std::clamp(std::min(aim, near), range.low, high);
  }

  // The bound is concave along the line and rises where the loss is flat, so it is least at the
  // range's start or where the two meet.
  void add(Range range) {
    if (range.low > range.high) return;
    const double low = scale_.value(range.low);
    const double high = scale_.value(range.high);
    const auto at = [&](double cost) {
      return expected(cost,
                      std::max(range.least_loss, range.line_at_high + range.slope * (high - cost)));
    };
    range.bound = at(low);
    if (range.slope > 0) {
      range.bound = std::min(
          range.bound,
          at(std::clamp(high - (range.least_loss - range.line_at_high) / range.slope, low, high)));
    }
    open_.push(range);
  }

  void keep_if_best(exact::Outcome outcome, Amount used) {
    const double cost = expected(scale_.value(used), outcome.loss);
    if (cost >= best_cost_) return;
    best_cost_ = cost;
    best_ = std::move(outcome);
  }

  const Budget& budget_;
  const Scale& scale_;
  double failure_cost_;
  Watch& watch_;
  std::priority_queue<Range> open_;
  exact::Outcome best_;
  double best_cost_ = kInfinity;
};

}  // namespace

Result solve_least_expected_cost(const Problem& problem, double failure_cost,
                                 std::string_view resource, const ExactOptions& options) {
  if (!(failure_cost >= 0 && std::isfinite(failure_cost)))
    reject("the failure cost must be 0 or more");
  require_fixed_reliabilities(problem, "--failure-cost");
  Watch watch = watch_for(problem, options);
  const Budget budget(problem, resource, watch);
  const Scale& scale = budget.scale();
  ExpectedCostSearch search(budget, failure_cost, watch);
  const IntegerProblem local = budget.for_local_search();
  SecondOpinion opinion(local, {.failure_cost = failure_cost}, watch);
  exact::Outcome best = search.run();
  double bound = search.lower_bound();
  opinion.review(budget, best, std::min(scale.mark_near(bound), budget.most()));

  // The search sees only designs that can work, and it may pay to build one that cannot.
  const double hopeless = scale.value(budget.least()) + failure_cost;
  if (may_never_work(problem) && hopeless < bound) {
    exact::Outcome cheapest = cheapest_feasible(budget.problem(), budget.resource(),
                                                bound - failure_cost, watch, Purpose::answer);
    if (!cheapest.is_finished()) {
      best.status = cheapest.status;
      bound = hopeless;
    } else if (cheapest.design && scale.value(budget.used_by(cheapest)) + failure_cost < bound) {
      best = {Status::optimal, cheapest.design, design_loss(local, *cheapest.design)};
    }
  }
  const double cost =
      best.design ? unrounded_use(budget.problem(), *best.design, budget.resource()) : 0;
  Result result = report(problem, std::move(best), watch);
  result.minimised = resource;
  if (result.solution)
    result.expected_cost = cost + failure_cost * result.solution->evaluation.unreliability;
  if (result.status == Status::optimal) {
    result.cost_bound = result.expected_cost;
  } else if (result.status != Status::infeasible) {
    bound = std::min(bound * (1 - kOptimalityTolerance), result.expected_cost.value_or(kInfinity));
    result.cost_bound = bound;
    result.notes.push_back(fmt::format("no design has an expected cost below {}", bound));
  }
  return result;
}

}  // namespace rap
