#include <fmt/format.h>
#include <stdexcept>
#include "questions/report.hpp"
#include "questions/second_opinion.hpp"
#include "rap/exact.hpp"

namespace rap {

Result solve_exact(const Problem& problem, const ExactOptions& options) {
  Watch watch = watch_for(problem, options);
  const IntegerProblem integers = presolve(problem, watch);
  exact::Outcome outcome = reviewed_search(integers, watch);
  bound_if_stopped(integers, outcome, watch);
  return report(problem, std::move(outcome), watch);
}

void require_consistent(const Evaluation& given, const Result& best) {
  if (!given.feasible()) return;
  if (best.status == Status::infeasible)
    throw std::logic_error(
        "the search found the problem infeasible, but the given design is feasible");
  const double loss = -given.log_reliability;
  if (loss < best.loss_bound * (1 - kOptimalityTolerance) - kLeastLoss) {
    throw std::logic_error(fmt::format(
        "the search proved that ln R is at most {}, but the given design is feasible and has {}",
        -best.loss_bound, -loss));
  }
}

}  // namespace rap
