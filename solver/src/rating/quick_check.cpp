#include "rating/quick_check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "problem/flat_design.hpp"
#include "problem/layout.hpp"
#include "problem/rules_of.hpp"

namespace rap {
namespace quick {
namespace {

/// Their resources stay, and nothing uses any.
Problem without_formulas(const Problem& problem) {
  if (!problem.has_formulas()) return problem;
  Catalog catalog = problem.catalog();
  catalog.formulas.clear();
  return {std::move(catalog), rules_of(problem)};
}

}  // namespace

Checker::Checker(Problem problem)
    : problem_(std::move(problem)), without_formulas_(without_formulas(problem_)) {
  for (std::size_t r = 0; r < problem_.limits().size(); ++r) {
    if (problem_.formula(r) != nullptr) sums_.emplace_back(r, FormulaSum(problem_, r));
  }
  for (const Subsystem& subsystem : problem_.subsystems()) {
    starts_.push_back(unchosen_.size());
    for (const Component& component : subsystem.components)
      unchosen_.push_back(component.range ? range_of(component.reliability) : Range{});
  }
}

Evaluation Checker::check(const Design& design, const std::vector<Choice>& choices) {
  Evaluation evaluation = rap::check(without_formulas_.with_choices(choices), design);
  if (sums_.empty()) return evaluation;
  for (const auto& [r, total] : totals(design, choices, ranges_of(choices))) {
    const bool is_sharp = total.width <= 1e-13 * std::abs(total.value) &&
                          (total.value == 0 || std::abs(std::log10(total.value)) < 250);
    if (!total.excess || !is_sharp) return rap::check(problem_.with_choices(choices), design);
    Decimal& use = evaluation.resources[r] = Decimal::parse(fmt::format("{:.12g}", total.value));
    const Decimal limit = problem_.limits()[r].value_or(use);
    if (*total.excess == 0) {
      use = std::min(use, limit);
    } else if (use > limit) {
      evaluation.violations.push_back(fmt::format("{} is {}, over its limit of {} by {:.4g}",
                                                  problem_.catalog().resources[r], use.to_string(),
                                                  limit.to_string(), *total.excess));
    } else {
      return rap::check(problem_.with_choices(choices), design);  // It takes more digits to show.
    }
  }
  return evaluation;
}

std::vector<std::pair<std::size_t, Total>> Checker::totals(const Design& design,
                                                           const std::vector<Choice>& choices,
                                                           std::span<const Range> ranges) {
  std::vector<Range> chosen = unchosen_;
  for (std::size_t c = 0; c < choices.size(); ++c)
    chosen.at(starts_.at(choices[c].subsystem) + choices[c].component) = ranges[c];
  std::vector<int> instances(starts_.size());
  for (std::size_t i = 0; i < instances.size(); ++i)
    instances[i] = instances_in(problem_, design, i);
  const std::vector<int> counts = flatten(design);
  std::vector<std::pair<std::size_t, Total>> found;
  found.reserve(sums_.size());
  for (auto& [r, sum] : sums_) found.emplace_back(r, sum.of(counts, instances, chosen));
  return found;
}

std::vector<Range> ranges_of(const std::vector<Choice>& choices) {
  std::vector<Range> ranges;
  ranges.reserve(choices.size());
  for (const Choice& choice : choices) ranges.push_back(range_of(choice.reliability));
  return ranges;
}

}  // namespace quick

Evaluation check_given(const Problem& problem, const GivenDesign& given) {
  if (given.choices.empty()) return check(problem, given.design);
  return check(problem.with_choices(given.choices), given.design);
}

std::optional<std::vector<Choice>> feasible_before_rounding(const Problem& problem,
                                                            const GivenDesign& given) {
  if (given.decimals.empty()) return std::nullopt;
  return GivenChecker(problem).feasible_before_rounding(given);
}

struct GivenChecker::State : quick::Checker {
  using Checker::Checker;
};

GivenChecker::GivenChecker(const Problem& problem) : state_(std::make_unique<State>(problem)) {}
GivenChecker::GivenChecker(GivenChecker&&) noexcept = default;
GivenChecker& GivenChecker::operator=(GivenChecker&&) noexcept = default;
GivenChecker::~GivenChecker() = default;

Evaluation GivenChecker::check(const GivenDesign& given) {
  return state_->check(given.design, given.choices);
}

std::optional<std::vector<Choice>> GivenChecker::feasible_before_rounding(
    const GivenDesign& given) {
  return quick::unround(*state_, given);
}

}  // namespace rap
