#include "milp/models/count_model.hpp"

#include <fmt/format.h>

#include <cmath>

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

/// For each component, one binary for each count above 0, of which its count is the sum.
std::vector<milp::Expression> add_count_choices(milp::Model& model, const IntegerProblem& problem) {
  std::vector<milp::Expression> choices(problem.components().size());
  for (std::size_t c = 0; problem.is_tabulated() && c < choices.size(); ++c) {
    milp::Expression one;
    for (int count = 1; count <= problem.components()[c].most; ++count) {
      bool fits = true;
      for (std::size_t r = 0; r < problem.rows().size(); ++r)
        fits &=
            !problem.rows()[r].table || problem.use_of(c, count, r) <= problem.rows()[r].capacity;
      if (!fits) continue;
      one.push_back({1, model.add_integer(fmt::format("has_{}_{}", c + 1, count), 1)});
      choices[c].push_back({static_cast<double>(count), one.back().variable});
    }
  }
  return choices;
}

void tie_counts_to_choices(milp::Model& model, const std::vector<milp::Expression>& choices) {
  for (std::size_t c = 0; c < choices.size(); ++c) {
    milp::Expression terms = choices[c];
    terms.push_back({-1, static_cast<milp::Variable>(c)});
    model.add_row(fmt::format("count_{}", c + 1), terms, Sense::equal, 0);
    terms.pop_back();
    for (milp::Term& term : terms) term.coefficient = 1;
    model.add_row(fmt::format("one_count_{}", c + 1), terms, Sense::at_most, 1);
  }
}

milp::Expression use_of_row(const IntegerProblem& problem, std::size_t row,
                            const std::vector<milp::Expression>& units,
                            const std::vector<milp::Expression>& choices) {
  milp::Expression use;
  for (std::size_t i = 0; i < units.size(); ++i) {
    const int instances = problem.rows()[row].multiple(least_instances(problem.problem(), i));
    for (const milp::Term& count : units[i]) {
      const auto c = static_cast<std::size_t>(count.variable);
      for (const auto& [units_of_it, variable] :
           problem.rows()[row].table ? choices[c] : milp::Expression{count})
        use.push_back(
            {instances * static_cast<double>(problem.use_of(c, static_cast<int>(units_of_it), row)),
             variable});
    }
  }
  return use;
}

}  // namespace

std::vector<milp::Expression> add_counts(milp::Model& model, const IntegerProblem& problem) {
  const std::vector<Subsystem>& subsystems = problem.problem().subsystems();
  std::vector<milp::Expression> units(subsystems.size());
  for (std::size_t i = 0; i < subsystems.size(); ++i) {
    for (std::size_t j = 0; j < subsystems[i].components.size(); ++j) {
      const int most = problem.components()[problem.subsystems()[i].first + j].most;
      units[i].push_back({1, model.add_integer(fmt::format("x_{}_{}", i + 1, j + 1), most)});
      model.columns.back().lower = problem.components()[problem.subsystems()[i].first + j].fewest;
    }
  }
  std::vector<milp::Expression> choices = add_count_choices(model, problem);
  for (std::size_t row = 0; row < problem.rows().size(); ++row) {
    add_capacity_row(model, problem, row, use_of_row(problem, row, units, choices));
  }
  if (problem.is_tabulated()) tie_counts_to_choices(model, choices);
  for (std::size_t i = 0; i < subsystems.size(); ++i) {
    // A subsystem that is left out needs nothing.
    std::optional<milp::Variable> fitted;
    if (problem.subsystems()[i].optional) {
      fitted = model.add_integer(fmt::format("fitted_{}", i + 1), 1);
      milp::Expression terms = units[i];
      terms.push_back({-static_cast<double>(problem.subsystems()[i].most), *fitted});
      model.add_row(fmt::format("if_fitted_{}", i + 1), terms, Sense::at_most, 0);
    }
    const auto require = [&](std::string_view name, milp::Expression terms, double least) {
      if (fitted) terms.push_back({-least, *fitted});
      model.add_row(fmt::format("{}_{}", name, i + 1), std::move(terms), Sense::at_least,
                    fitted ? 0 : least);
    };
    require("min_units", units[i], problem.subsystems()[i].least);
    if (const auto most = subsystems[i].max_units) {
      model.add_row(fmt::format("max_units_{}", i + 1), units[i], Sense::at_most, *most);
    }
    if (const auto need = problem.scheme(i).need()) {
      milp::Expression worth = units[i];
      for (std::size_t j = 0; j < worth.size(); ++j) worth[j].coefficient = need->worth[j];
      require("need", worth, need->needed);
    }
    if (!problem.subsystems()[i].mixes) forbid_mixing(model, problem, i, units[i]);
  }
  return choices;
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
  // A rounded table's steps are far finer than CBC can tell.
  const double scale = limit.is_rounded ? 1e-14 : 1;
  for (milp::Term& term : terms) term.coefficient *= scale;
  if (limit.resource) {
    model.comments.push_back(fmt::format(
        "{} is {}, in steps of {}", name,
        quote(problem.problem().catalog().resources[*limit.resource]), limit.step.to_string()));
  }
  model.add_row(name, std::move(terms), Sense::at_most,
                scale * static_cast<double>(limit.capacity));
}

}  // namespace rap
