#include "rap/instance.hpp"

namespace rap {

Result solve_instance(const Instance& instance, const ExactOptions& options) {
  using Kind = Instance::Question::Kind;
  const auto& [name, problem, question] = instance;
  if (question.kind == Kind::cheapest)
    return solve_cheapest(problem, question.target, question.resource, options);
  if (question.kind == Kind::least_expected_cost) {
    return solve_least_expected_cost(problem, question.failure_cost.to_double(), question.resource,
                                     options);
  }
  return (question.kind == Kind::weakest ? solve_weakest : solve_exact)(problem, options);
}

}  // namespace rap
