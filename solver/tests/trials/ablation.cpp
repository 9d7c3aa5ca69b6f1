#include "ablation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "random_schemes.hpp"

namespace rap::test {
namespace {

/// Returns whether that changed it.
template <typename Value>
bool resets(Value& value, const std::type_identity_t<Value>& plain = {}) {
  return std::exchange(value, plain) != plain;
}

bool strips_component(Feature feature, const Subsystem& subsystem, Component& component) {
  switch (feature) {
    case Feature::wear_out:
      return component.life && resets(component.life->shape, 1);
    case Feature::repair:
      return component.figure == Component::Figure::repair && !subsystem.crews &&
             resets(component.figure, Component::Figure::mission);
    case Feature::stock:
      return resets(component.stock);
    case Feature::chosen_r:
      return resets(component.range);
    case Feature::extremes: {
      const double smaller = component.reliability.smaller().to_double();
      if (smaller == 0 || smaller > 1e-5) return false;
      component.reliability = Probability::from_exposure(0.1);
      if (component.life) component.life->exposure = 0.1;
      return true;
    }
    default:
      return false;
  }
}

bool strips_standby(Subsystem& subsystem, Standby kind) {
  return subsystem.standby == kind && resets(subsystem.standby, Standby::active);
}

bool strips_subsystem(Feature feature, Subsystem& subsystem) {
  switch (feature) {
    case Feature::voting:
      // It holds as many units as before, so only its chance of working can change the answer.
      if (subsystem.min_units > 0)
        subsystem.min_units = std::max(subsystem.min_units, subsystem.required);
      return resets(subsystem.required, 1);
    case Feature::cold:
      return strips_standby(subsystem, Standby::cold);
    case Feature::warm:
      return strips_standby(subsystem, Standby::warm);
    case Feature::best_standby:
      return strips_standby(subsystem, Standby::best);
    case Feature::common_cause:
      return resets(subsystem.common_cause);
    case Feature::capacity:
      return resets(subsystem.demand);
    case Feature::crews:
      return resets(subsystem.crews);
    case Feature::repair_on_the_way:
    case Feature::proof_test:
      if (!needs_series(subsystem) ||
          subsystem.test_interval.has_value() != (feature == Feature::proof_test))
        return false;
      free_from_series(subsystem);
      return true;
    case Feature::max_units:  // If one more unit changes the answer, so does any number.
      return subsystem.max_units && ++*subsystem.max_units > 0;
    case Feature::min_units:
      return subsystem.min_units > 1 && resets(subsystem.min_units, 1);
    case Feature::left_out:
      return subsystem.min_units == 0 && resets(subsystem.min_units, 1);
    default:
      bool changed = false;
      for (Component& component : subsystem.components)
        changed |= strips_component(feature, subsystem, component);
      return changed;
  }
}

bool strips_structure(Feature feature, RandomStructure& structure) {
  bool changed = false;
  for (RandomStructure::Block& block : structure.blocks) {
    std::vector<bool> series(block.works.size());
    series.back() = true;
    changed |= feature == Feature::structure ? resets(block.works, series) : block.most > 1;
    if (feature == Feature::copies) block.needed = block.least = block.most = 1;
  }
  return changed;
}

bool strips(Feature feature, RandomProblem& made) {
  const auto erases = [&](Sense sense) {
    return std::erase_if(made.rules.constraints,
                         [&](const Constraint& own) { return own.sense == sense; }) > 0;
  };
  switch (feature) {
    case Feature::limits:
      return resets(made.limits, std::vector<std::optional<Decimal>>(made.limits.size()));
    case Feature::no_mixing:
      return resets(made.rules.mixing, true);
    case Feature::at_most:
      return erases(Sense::at_most);
    case Feature::at_least:
      return erases(Sense::at_least);
    case Feature::equality:
      return erases(Sense::equal);
    case Feature::kept:
      return resets(made.rules.keep_installed);
    case Feature::copies:
    case Feature::structure:
      return made.structure && strips_structure(feature, *made.structure);
    case Feature::formulas:
      return resets(made.formulas, std::vector<const KnownFormula*>(made.formulas.size()));
    case Feature::demand_curve:
      return std::exchange(made.catalog.demand_curve, std::nullopt).has_value();
    case Feature::no_cost_limit:
      return made.dropped_limit && resets(made.limits[0], made.dropped_limit);
    default:
      bool changed = false;
      for (Subsystem& subsystem : made.catalog.subsystems)
        changed |= strips_subsystem(feature, subsystem);
      return changed;
  }
}

}  // namespace

std::optional<RandomProblem> without(const RandomProblem& made, Feature feature) {
  if (feature == Feature::wide_amounts)
    return made.narrow ? std::optional(*made.narrow) : std::nullopt;
  RandomProblem plain = made;
  return strips(feature, plain) ? std::optional(std::move(plain)) : std::nullopt;
}

}  // namespace rap::test
