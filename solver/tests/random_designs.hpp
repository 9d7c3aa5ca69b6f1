#pragma once

// For the tests of instance files, the rater and the local search: any problem that can be stated,
// and designs for it that keep its rules or not.

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "helpers.hpp"
#include "problem/layout.hpp"
#include "trials/random_problem.hpp"

namespace rap::test {

/// One in five has ranges of reliability. Each has a most reliable design, and amounts that doubles
/// can add.
inline RandomProblem any_problem(Dice& dice) {
  Features features = random_features(dice, dice.below(2 * kPairs));
  features.set(Feature::wide_amounts, false).set(Feature::chosen_r, dice.one_in(5));
  if (features.has(Feature::chosen_r))
    features.set(Feature::demand_curve, false).set(Feature::formulas);
  while (true) {
    RandomProblem made = random_problem(dice, features);
    if (!made.is_unbounded) return made;
  }
}

/// Mostly one kind of component in each subsystem, and few units.
inline GivenDesign any_design(Dice& dice, const Problem& problem) {
  GivenDesign given{empty_design(problem)};
  for (std::size_t i = 0; i < problem.subsystems().size(); ++i) {
    const Subsystem& subsystem = problem.subsystems()[i];
    std::vector<int>& counts = given.design[i];
    for (std::size_t j = 0; j < counts.size() && !dice.one_in(20); ++j)
      counts[j] = problem.kept(subsystem.components[j]);
    if (!dice.one_in(20))
      counts[dice.below(counts.size())] += subsystem.required + dice.between(0, 1);
    if (dice.one_in(6)) counts[dice.below(counts.size())] += dice.between(1, 3);
    for (std::size_t j = 0; j < counts.size(); ++j) {
      if (counts[j] > 0 && subsystem.components[j].range)
        given.choices.push_back(
            {i, j, Probability::parse(fmt::format("{}e-3", dice.between(380, 999)))});
    }
  }
  for (std::size_t i = problem.subsystems().size(); i < given.design.size(); ++i) {
    for (int& copies : given.design[i]) copies += dice.one_in(10) ? -1 : dice.between(0, 1);
  }
  return given;
}

/// Nothing for a design that has no figures.
inline std::optional<Evaluation> figures_of(const Problem& problem, const GivenDesign& given) {
  try {
    return check_given(problem, given);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

inline Problem rrap_problem(const std::string& name, Decimal volume, Decimal cost, Decimal weight) {
  const CatalogOptions options{
      .formulas = {"volume = v * n^2", "cost = alpha * (-1000 / ln(r))^beta * (n + exp(n / 4))",
                   "weight = w * n * exp(n / 4)"}};
  return {read_catalog(std::string(RAP_INSTANCES "/rrap/") + name + ".csv", options),
          {.limits = {{"volume", volume}, {"cost", cost}, {"weight", weight}}, .max_units = 10}};
}

}  // namespace rap::test
