#include "questions/reliability_grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "problem/flat_design.hpp"
#include "problem/layout.hpp"
#include "problem/rules_of.hpp"

namespace rap {
namespace {

double log_odds(const Probability& chance) {
  constexpr double kFarthest = 25;
  return std::clamp(std::log(chance.works()) - std::log(chance.fails()), -kFarthest, kFarthest);
}

/// A point beyond the range stands for its end, as the best choice often is that.
std::vector<Probability> points_within(const ReliabilityRange& range, const Probability* centre,
                                       double width, double shift, std::size_t count) {
  const double low = log_odds(range.least);
  const double high = log_odds(range.most);
  const double middle = centre != nullptr ? log_odds(*centre) : (low + high) / 2;
  const double step =
      width * (high - low) / static_cast<double>(std::max<std::size_t>(count, 3) - 2);
  std::vector<Probability> points;
  for (std::size_t k = 0; k < count; ++k) {
    const double odds =
        middle + step * (static_cast<double>(k) + shift - 0.5 * static_cast<double>(count));
    Probability point = Probability::parse(fmt::format("{:.12f}", 1 / (1 + std::exp(-odds))));
    if (odds <= low || odds >= high || !is_within(point, range))
      point = 2 * odds < low + high ? range.least : range.most;
    if (points.empty() || points.back() != point) points.push_back(point);
  }
  return points;
}

}  // namespace

ReliabilityGrid::ReliabilityGrid(Problem problem, const std::vector<Choice>& centre, double width,
                                 double shift)
    : original_(std::move(problem)), problem_(expand(centre, width, shift)) {}

Problem ReliabilityGrid::expand(const std::vector<Choice>& centre, double width, double shift) {
  constexpr std::size_t kPoints = 12;
  Catalog catalog = original_.catalog();
  std::vector<const Choice*> chosen(catalog.subsystems.size());
  for (const Choice& choice : centre) chosen[choice.subsystem] = &choice;
  for (std::size_t i = 0; i < catalog.subsystems.size(); ++i) {
    const std::vector<Component> stated = std::exchange(catalog.subsystems[i].components, {});
    std::vector<std::size_t>& origins = origins_.emplace_back();
    for (std::size_t j = 0; j < stated.size(); ++j) {
      const bool is_chosen = chosen[i] != nullptr && chosen[i]->component == j;
      const std::optional<ReliabilityRange>& range = stated[j].range;
      for (const Probability& point :
           range ? points_within(*range, is_chosen ? &chosen[i]->reliability : nullptr,
                                 is_chosen ? width : 1, shift,
                                 std::min(kPoints, kMaxOptions / stated.size()))
                 : std::vector{stated[j].reliability}) {
        Component& own = catalog.subsystems[i].components.emplace_back(stated[j]);
        own.name = fmt::format("{} ({})", own.name, origins.size());
        own.reliability = point;
        own.range.reset();
        origins.push_back(j);
      }
    }
  }
  return {std::move(catalog), expanded_rules()};
}

Rules ReliabilityGrid::expanded_rules() const {
  Rules rules = rules_of(original_);
  rules.mixing = false;
  for (Constraint& constraint : rules.constraints) {
    for (const auto& [i, j, coefficient] : std::exchange(constraint.terms, {})) {
      for (std::size_t k = 0; k < origins_[i].size(); ++k) {
        if (origins_[i][k] == j) constraint.terms.push_back({i, k, coefficient});
      }
    }
  }
  return rules;
}

GivenDesign ReliabilityGrid::original(const Design& design) const {
  GivenDesign given{empty_design(original_)};
  if (design.size() > origins_.size()) given.design.back() = design.back();
  for (std::size_t i = 0; i < origins_.size(); ++i) {
    for (std::size_t k = 0; k < origins_[i].size(); ++k) {
      if (design[i][k] == 0) continue;
      const std::size_t j = origins_[i][k];
      given.design[i][j] = design[i][k];
      if (original_.subsystems()[i].components[j].range)
        given.choices.push_back({i, j, problem_.subsystems()[i].components[k].reliability});
    }
  }
  return given;
}

}  // namespace rap
