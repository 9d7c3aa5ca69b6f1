#include "exact/search.hpp"
#include "questions/report.hpp"
#include "rap/exact.hpp"

namespace rap {

Result solve_exact(const Problem& problem, const ExactOptions& options) {
  Watch watch(options.control, options.memory_limit);
  return report(problem, exact::search(IntegerProblem(problem), watch), watch);
}

}  // namespace rap
