#include "milp/models/count_model.hpp"

#include <fmt/format.h>

#include <cmath>

#include "problem/flat_design.hpp"
#include "support/text.hpp"

namespace rap {
namespace {

void forbid_mixing(milp::Model& model, const IntegerProblem& problem, std::size_t i,
                   const milp::Expression& units) {
  milp::Expression kinds;
  for (std::size_t j = 0; j < units.size(); ++j) {
    const double most = problem.components()[problem.subsystems()[i].first + j].most;
    const milp::Variable used = model.add_integer(fmt::format("used_{}_{}", i + 1, j + 1), 1);
    model.add_row(fmt::format("if_used_{}_{}", i + 1, j + 1), {units[j], {-most, used}},
                  Sense::at_most, 0);
    kinds.push_back({1, used});
  }
  model.add_row(fmt::format("one_kind_{}", i + 1), kinds, Sense::at_most, 1);
}

}  // namespace

void add_counts(milp::Model& model, const IntegerProblem& problem) {
  const std::vector<Subsystem>& subsystems = problem.problem().subsystems();
  std::vector<milp::Expression> units(subsystems.size());
  for (std::size_t i = 0; i < subsystems.size(); ++i) {
    for (std::size_t j = 0; j < subsystems[i].components.size(); ++j) {
      const int most = problem.components()[problem.subsystems()[i].first + j].most;
      units[i].push_back({1, model.add_integer(fmt::format("x_{}_{}", i + 1, j + 1), most)});
      model.columns.back().lower = problem.components()[problem.subsystems()[i].first + j].fewest;
    }
  }
  for (std::size_t row = 0; row < problem.rows().size(); ++row) {
    milp::Expression use;
    for (std::size_t c = 0; c < problem.components().size(); ++c)
      use.push_back({static_cast<double>(problem.amounts(c)[row]), static_cast<milp::Variable>(c)});
    add_capacity_row(model, problem, row, std::move(use));
  }
  for (std::size_t i = 0; i < subsystems.size(); ++i) {
    model.add_row(fmt::format("min_units_{}", i + 1), units[i], Sense::at_least,
                  problem.subsystems()[i].least);
    if (const auto most = subsystems[i].max_units) {
      model.add_row(fmt::format("max_units_{}", i + 1), units[i], Sense::at_most, *most);
    }
    if (!problem.subsystems()[i].mixes) forbid_mixing(model, problem, i, units[i]);
  }
}

std::vector<double> count_values(const IntegerProblem& problem, const Design& design) {
  const std::vector<int> counts = flatten(design);
  std::vector<double> values(counts.begin(), counts.end());
  for (std::size_t i = 0; i < design.size(); ++i) {
    if (problem.subsystems()[i].mixes) continue;
    for (const int count : design[i]) values.push_back(count > 0 ? 1 : 0);
  }
  return values;
}

std::vector<std::vector<milp::Variable>> sums_of_units(const IntegerProblem& problem) {
  std::vector<std::vector<milp::Variable>> sums(1);
  for (const Subsystem& subsystem : problem.problem().subsystems()) {
    sums.emplace_back();
    for (std::size_t j = 0; j < subsystem.components.size(); ++j) {
      sums.back().push_back(static_cast<milp::Variable>(sums.front().size()));
      sums.front().push_back(sums.back().back());
    }
  }
  return sums;
}

Design read_counts(const IntegerProblem& problem, const std::vector<double>& values) {
  Design design = empty_design(problem.problem());
  auto value = values.begin();
  for (std::size_t i = 0; i < problem.subsystems().size(); ++i) {
    for (int& count : design[i]) count = static_cast<int>(std::lround(*value++));
  }
  return design;
}

void add_capacity_row(milp::Model& model, const IntegerProblem& problem, std::size_t row,
                      milp::Expression terms) {
  const IntegerProblem::Row& limit = problem.rows()[row];
  const std::string name = fmt::format("{}_{}", limit.resource ? "limit" : "constraint", row + 1);
  if (limit.resource) {
    model.comments.push_back(fmt::format(
        "{} is {}, in steps of {}", name,
        quote(problem.problem().catalog().resources[*limit.resource]), limit.step.to_string()));
  }
  model.add_row(name, std::move(terms), Sense::at_most, static_cast<double>(limit.capacity));
}

}  // namespace rap
