// Max-min reliability, by bisection on the loss that any one subsystem may have.

#include <algorithm>

#include "problem/amounts.hpp"
#include "questions/report.hpp"
#include "questions/second_opinion.hpp"
#include "rap/exact.hpp"
#include "support/reject.hpp"

namespace rap {
namespace {

double worst_loss(const IntegerProblem& problem, const Design& design) {
  double worst = 0;
  for (std::size_t i = 0; i < design.size(); ++i) {
    worst = std::max(worst, problem.scheme(i).loss(parts_of(design[i])));
  }
  return worst;
}

}  // namespace

Result solve_weakest(const Problem& problem, const ExactOptions& options) {
  require_fixed_reliabilities(problem, "--objective weakest");
  if (!problem.is_series()) {
    reject(
        "--objective weakest has no meaning under a structure that is no plain series: the least "
        "reliable subsystem may matter least");
  }
  Watch watch = watch_for(problem, options);
  const IntegerProblem integers = presolve(problem, watch);
  exact::Outcome best = reviewed_search(integers, watch);
  bound_if_stopped(integers, best, watch);
  // The most reliable design loses no more than n times the best possible worst loss.
  double too_low = best.lower_bound / static_cast<double>(problem.subsystems().size());
  // Halving alone would never end, so every other step asks for any improvement at all.
  for (bool halve = true; best.design && best.status == Status::optimal; halve = !halve) {
    const double worst = worst_loss(integers, *best.design);
    const double just_better = worst * (1 - kQuestionGap);
    if (worst == 0 || just_better <= too_low) break;
    const double allowed = halve ? std::sqrt(too_low) * std::sqrt(just_better) : just_better;
    exact::Outcome outcome = reviewed_search(integers, watch, {allowed});
    if (outcome.design) {
      best = std::move(outcome);
    } else if (outcome.status == Status::infeasible) {
      too_low = std::max(too_low, halve ? allowed : worst);
    } else {
      best.status = outcome.status;
    }
  }
  return report(problem, std::move(best), watch);
}

}  // namespace rap
