#include "questions/choices.hpp"
#include "questions/report.hpp"
#include "questions/second_opinion.hpp"
#include "rap/exact.hpp"

namespace rap {

Result solve_exact(const Problem& problem, const ExactOptions& options) {
  Watch watch = watch_for(problem, options);
  if (problem.has_choices()) return best_choices(problem, watch);
  const IntegerProblem integers(problem);
  exact::Outcome outcome = reviewed_search(integers, watch);
  bound_if_stopped(integers, outcome, watch);
  return report(problem, std::move(outcome), watch);
}

}  // namespace rap
