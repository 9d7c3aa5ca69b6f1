#include "questions/grid_problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "problem/layout.hpp"
#include "problem/rules_of.hpp"
#include "problem/scheme_rules.hpp"
#include "schemes/loss.hpp"

namespace rap {

GridProblem::GridProblem(Problem problem, const Points& points, const Units& units)
    : original_(std::move(problem)), problem_(expand(points, units)) {}

Problem GridProblem::expand(const Points& points, const Units& units) {
  Catalog catalog = original_.catalog();
  for (std::size_t i = 0; i < catalog.subsystems.size(); ++i) {
    Subsystem& subsystem = catalog.subsystems[i];
    if (has_a_range(subsystem)) {
      const auto [fewest, most] = units(i);
      if (subsystem.min_units > 0) subsystem.min_units = std::max(subsystem.min_units, fewest);
      subsystem.max_units = std::min(subsystem.max_units.value_or(most), most);
    }
    const std::vector<Component> stated = std::exchange(subsystem.components, {});
    std::vector<std::size_t>& origins = origins_.emplace_back();
    for (std::size_t j = 0; j < stated.size(); ++j) {
      std::vector<Probability> own =
          stated[j].range ? points(i, j) : std::vector{stated[j].reliability};
      own.resize(std::min(own.size(), kMaxOptions / stated.size()));
      for (const Probability& point : own) {
        Component& component = subsystem.components.emplace_back(stated[j]);
        component.name = std::to_string(origins.size());
        component.reliability = point;
        if (component.range) component.range = {point, point};  // So that it still does not mix.
        origins.push_back(j);
      }
    }
  }
  Rules rules = rules_of(original_);
  for (Constraint& constraint : rules.constraints) {
    for (const auto& [i, j, coefficient] : std::exchange(constraint.terms, {})) {
      for (std::size_t k = 0; k < origins_[i].size(); ++k) {
        if (origins_[i][k] == j) constraint.terms.push_back({i, k, coefficient});
      }
    }
  }
  return {std::move(catalog), std::move(rules)};
}

Design GridProblem::at_first_points(const Design& design) const {
  Design placed = empty_design(problem_, copies_in(original_, design));
  for (std::size_t i = 0; i < origins_.size(); ++i) {
    for (std::size_t k = 0; k < origins_[i].size(); ++k) {
      if (k == 0 || origins_[i][k] != origins_[i][k - 1]) placed[i][k] = design[i][origins_[i][k]];
    }
  }
  return placed;
}

GivenDesign GridProblem::original(const Design& design) const {
  GivenDesign found{empty_design(original_, copies_in(problem_, design))};
  for (std::size_t i = 0; i < origins_.size(); ++i) {
    for (std::size_t k = 0; k < origins_[i].size(); ++k) {
      if (design[i][k] == 0) continue;
      const Component& component = problem_.subsystems()[i].components[k];
      found.design[i][origins_[i][k]] = design[i][k];
      if (component.range) found.choices.push_back({i, origins_[i][k], component.reliability});
    }
  }
  return found;
}

double log_odds(const Probability& chance) {
  constexpr double kFarthest = 25;
  return std::clamp(std::log(chance.works()) - std::log(chance.fails()), -kFarthest, kFarthest);
}

Probability at_log_odds(double odds, const ReliabilityRange& range) {
  const Probability point = Probability::parse(fmt::format("{:.12f}", 1 / (1 + std::exp(-odds))));
  if (odds <= log_odds(range.least) || no_less_likely(range.least, point)) return range.least;
  return odds >= log_odds(range.most) || no_less_likely(point, range.most) ? range.most : point;
}

}  // namespace rap
