// The least of cost + F * (chance of failure), by branch and bound on the cost. The best design
// within a limit bounds the loss of all cheaper ones twice: by its own, and by its dual's line.

#include <algorithm>
#include <queue>

#include "milp/models/infeasibility.hpp"
#include "problem/amounts.hpp"
#include "questions/budget.hpp"
#include "questions/report.hpp"
#include "rap/exact.hpp"
#include "support/reject.hpp"

namespace rap {
namespace {

class ExpectedCostSearch {
 public:
  ExpectedCostSearch(const Budget& budget, double failure_cost, Watch& watch)
      : budget_(budget),
        step_(budget.amount_of(1).to_double()),
        failure_cost_(failure_cost),
        watch_(watch) {}

  /// Infeasible if no design can work.
  exact::Outcome run() {
    add({budget_.least(), budget_.most()});
    while (!open_.empty() && open_.top().bound < worth_beating()) {
      const Range range = open_.top();
      const Amount high = highest_hopeful(range);
      // Far above the best so far, solves are slow and tell little.
      const Amount limit = range.low + std::min((high - range.low) / 2, range.low);
      exact::Outcome outcome = budget_.best_within(limit, watch_);
      const Status status = outcome.status;
      Range below{range.low, -1, outcome.loss * (1 - kProofSlack)};
      if (outcome.design) {
        below.high = budget_.used_by(*outcome.design) - 1;
        if (!outcome.prices.empty()) {
          below.slope = outcome.prices[0];
          below.line_at_high =
              outcome.dual_bound + below.slope * static_cast<double>(limit - below.high);
        }
        keep_if_best(std::move(outcome), below.high + 1);
      }
      if (status != Status::optimal && status != Status::infeasible) {
        best_.status = status;
        return best_;
      }
      open_.pop();
      add(below);
      add({limit + 1, range.high, range.least_loss, range.line_at_high, range.slope});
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
    double bound = 0;

    friend bool operator<(const Range& a, const Range& b) { return a.bound > b.bound; }
  };

  [[nodiscard]] double expected(double steps, double loss) const {
    return steps * step_ - failure_cost_ * std::expm1(-loss);
  }
  [[nodiscard]] double worth_beating() const { return best_cost_ * (1 - kQuestionGap); }

  [[nodiscard]] Amount highest_hopeful(const Range& range) const {
    const double steps = (best_cost_ - expected(0, range.least_loss)) / step_ + 1;
    return steps < static_cast<double>(range.high) ? std::max(range.low, static_cast<Amount>(steps))
                                                   : range.high;
  }

  // The bound is concave along the line and rises where the loss is flat, so it is least at the
  // range's start or where the two meet.
  void add(Range range) {
    if (range.low > range.high) return;
    const auto low = static_cast<double>(range.low);
    const auto high = static_cast<double>(range.high);
    const auto at = [&](double steps) {
      return expected(
          steps, std::max(range.least_loss, range.line_at_high + range.slope * (high - steps)));
    };
    range.bound = at(low);
    if (range.slope > 0) {
      range.bound = std::min(
          range.bound,
          at(std::clamp(high - (range.least_loss - range.line_at_high) / range.slope, low, high)));
    }
    open_.push(range);
  }

  void keep_if_best(exact::Outcome outcome, Amount steps) {
    const double cost = expected(static_cast<double>(steps), outcome.loss);
    if (cost >= best_cost_) return;
    best_cost_ = cost;
    best_ = std::move(outcome);
  }

  const Budget& budget_;
  double step_;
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
  const Budget budget(problem, resource);
  const auto cost_of = [&](const Design& design) {
    return budget.amount_of(budget.used_by(design)).to_double();
  };
  ExpectedCostSearch search(budget, failure_cost, watch);
  const double step = budget.amount_of(1).to_double();
  SecondOpinion opinion(budget.integers(), {.failure_cost = failure_cost / step}, watch);
  exact::Outcome best = search.run();
  budget.review(opinion, best, watch);
  double bound = search.lower_bound();

  // The search sees only designs that can work, and it may pay to build one that cannot.
  const double hopeless = budget.amount_of(budget.least()).to_double() + failure_cost;
  if (may_never_work(problem) && hopeless < bound) {
    const Smallest smallest = smallest_design(budget.problem(), budget.resource(), watch);
    if (smallest.solution && cost_of(smallest.solution->design) + failure_cost < bound) {
      best = {Status::optimal, smallest.solution->design,
              -smallest.solution->evaluation.log_reliability};
    } else if (!smallest.solution && smallest.status != Status::infeasible) {
      best.status = smallest.status;
      bound = hopeless;
    }
  }
  Result result = report(problem, std::move(best), watch);
  if (result.solution) {
    result.expected_cost =
        cost_of(result.solution->design) + failure_cost * result.solution->evaluation.unreliability;
  }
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
