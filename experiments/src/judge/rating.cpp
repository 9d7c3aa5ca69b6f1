#include "judge/rating.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "rap/rater.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::experiment {
namespace {

using QuestionKind = Instance::Question::Kind;

/// A question may ask for the fewest units of a problem that does not count them.
double use_of(const std::string& resource, const Problem& problem, const Design& design,
              const Evaluation& evaluation) {
  if (name_key(resource) != "units")
    return evaluation.resources.at(problem.catalog().resource_index(resource)).to_double();
  const Problem counting = problem.with_unit_count();
  return check(counting, design)
      .resources.at(counting.catalog().resource_index(resource))
      .to_double();
}

/// Exact arithmetic takes seconds on a million units, as a search that runs wild may give. So such
/// a design is first held to the limits by the Rater, which finds the same ones broken.
void refuse_if_wild(const Problem& problem, const GivenDesign& given) {
  constexpr int kMostOrdinaryUnits = 1000;
  const auto is_wild = [](const std::vector<int>& counts) {
    return std::ranges::max(counts) > kMostOrdinaryUnits;
  };
  if (problem.has_choices() || std::ranges::none_of(given.design, is_wild)) return;
  std::vector<int> counts;
  for (const std::vector<int>& own : given.design)
    counts.insert(counts.end(), own.begin(), own.end());
  Rater rater(problem);
  const Rater::Rating& rating = rater.rate(counts);
  for (std::size_t r = 0; r < rating.excess.size(); ++r) {
    if (rating.excess[r] > 0)
      reject("{} is over its limit by {:.6g}", problem.catalog().resources[r], rating.excess[r]);
  }
}

Rating rating_of(const Instance& instance, const GivenDesign& given, Evaluation checked) {
  const Instance::Question& question = instance.question;
  Rating rating{std::move(checked), {}};
  Evaluation& evaluation = rating.evaluation;
  if (question.kind == QuestionKind::most_reliable) {
    rating.objective = {evaluation.reliability, -evaluation.log_reliability};
    return rating;
  }
  const Problem problem = instance.problem.with_choices(given.choices);
  double loss = 0;
  if (question.kind == QuestionKind::weakest) {
    for (std::size_t i = 0; i < problem.subsystems().size(); ++i)
      loss = std::max(loss, subsystem_loss(problem.subsystems()[i], given.design[i]));
  } else {
    loss = use_of(question.resource, problem, given.design, evaluation);
  }
  if (question.kind == QuestionKind::least_expected_cost)
    loss += question.failure_cost.to_double() * evaluation.unreliability;
  if (question.kind == QuestionKind::cheapest && !reaches(problem, given.design, question.target)) {
    evaluation.violations.push_back(fmt::format(
        "the reliability is below its target of {} by {:.3g}", question.target.to_string(),
        evaluation.unreliability - question.target.fails()));
  }
  rating.objective = {value_at(question, loss), loss};
  return rating;
}

}  // namespace

Rating rate(const Instance& instance, const GivenDesign& given) {
  refuse_if_wild(instance.problem, given);
  return rating_of(instance, given, check_given(instance.problem, given));
}

Rating rate(const Instance& instance, const GivenDesign& given, GivenChecker& checker) {
  refuse_if_wild(instance.problem, given);
  return rating_of(instance, given, checker.check(given));
}

double least_loss_of(const Instance::Question& question, const Result& result) {
  if (result.status == Status::infeasible) return std::numeric_limits<double>::infinity();
  if (question.kind == QuestionKind::most_reliable) return result.loss_bound;
  return result.cost_bound.value_or(0);
}

bool minimises_cost(const Instance::Question& question) {
  return question.kind == QuestionKind::cheapest ||
         question.kind == QuestionKind::least_expected_cost;
}

double value_at(const Instance::Question& question, double loss) {
  return minimises_cost(question) ? loss : std::exp(-loss);
}

std::string_view objective_name(const Instance::Question& question) {
  constexpr auto kNames = std::to_array<std::string_view>(
      {"reliability", "cost", "expected cost", "weakest reliability"});
  return kNames.at(static_cast<std::size_t>(question.kind));
}

}  // namespace rap::experiment
