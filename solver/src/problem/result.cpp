#include "rap/result.hpp"

#include <algorithm>
#include <cmath>

namespace rap {

double Result::unreliability_bound() const {
  if (!solution) return -std::expm1(-loss_bound);
  const double own = solution->evaluation.unreliability;
  return status == Status::optimal ? own : std::min(own, -std::expm1(-loss_bound));
}

double Result::relative_gap() const {
  if (status == Status::optimal || status == Status::infeasible) return 0;
  if (!solution) return 1;
  const double loss = -solution->evaluation.log_reliability;
  return loss > loss_bound ? 1 - loss_bound / loss : 0;
}

}  // namespace rap
