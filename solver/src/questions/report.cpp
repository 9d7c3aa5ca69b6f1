#include "questions/report.hpp"

#include "knapsack/solution.hpp"
#include "milp/models/infeasibility.hpp"

namespace rap {

Result report(const Problem& problem, exact::Outcome outcome, Watch& watch) {
  Result result;
  if (outcome.status == Status::infeasible) {
    result = without_working_design(problem, watch);
  } else {
    result.status = outcome.status;
    result.upper_bound = std::min(1.0, std::nextafter(std::exp(-outcome.lower_bound), 2));
  }
  if (outcome.design) {
    result.solution = certify(problem, std::move(*outcome.design), outcome.loss);
    const double reliability = result.solution->evaluation.reliability;
    result.upper_bound =
        result.status == Status::optimal ? reliability : std::max(result.upper_bound, reliability);
  }
  add_warnings(problem, result.notes);
  result.seconds = watch.seconds();
  return result;
}

}  // namespace rap
