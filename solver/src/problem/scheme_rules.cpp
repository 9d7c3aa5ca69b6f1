#include "problem/scheme_rules.hpp"

#include <cmath>

#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {
namespace {

// Past these, a renewal sum cancels too many digits to be found in reasonable time.
constexpr double kMostWeibullExposure = 700;
constexpr double kMostScales = 100;
constexpr double kMostWeibullFailures = 10'000;
constexpr double kMostFailures = 1e6;
constexpr double kMostUnitsForDemand = 10'000;

void require_life(const Component& component) {
  if (!component.life) return;
  const auto [exposure, shape] = *component.life;
  if (!(shape > 0 && std::isfinite(shape))) reject("a Weibull shape must be above 0");
  if (component.figure != Component::Figure::mission ||
      component.reliability != Probability::from_exposure(exposure)) {
    reject("the reliability of {} is not Probability::from_exposure of its life",
           quote(component.name));
  }
}

void require_spare_formula(const Subsystem& subsystem, const Component& component) {
  const std::string_view kind = to_string(subsystem.standby);
  if (component.figure == Component::Figure::availability) {
    reject("{} standby has no formula for a bare availability; give the mtbf and mttr of {}", kind,
           quote(component.name));
  }
  if (component.figure == Component::Figure::repair && subsystem.switch_reliability &&
      subsystem.switch_reliability->fails() > 0) {
    reject("{} standby with repair (mttr) has no formula for a switch below 1", kind);
  }
  if (!component.life) return;
  const auto [exposure, shape] = *component.life;
  if (shape == 1) {
    if (exposure * subsystem.required <= kMostFailures) return;
    reject("{} would fail more than {} times in the mission", quote(component.name), kMostFailures);
  }
  if (subsystem.standby == Standby::warm) {
    reject("warm standby has no formula for the Weibull life of {}; cold has one",
           quote(component.name));
  }
  if (exposure > kMostWeibullExposure || std::pow(exposure, 1 / shape) > kMostScales ||
      exposure * subsystem.required > kMostWeibullFailures) {
    reject(
        "the Weibull renewal sum of {} cannot be found to 1e-9: T / scale may be at most {}, "
        "(T / scale)^shape at most {}, and that times the units required at most {}",
        quote(component.name), kMostScales, kMostWeibullExposure, kMostWeibullFailures);
  }
}

void require_standby_formula(const Subsystem& subsystem) {
  const std::string_view kind = to_string(subsystem.standby);
  if (subsystem.common_cause != 0) reject("{} standby has no formula with common_cause", kind);
  if (subsystem.demand) reject("{} standby has no formula with demand", kind);
  if (subsystem.standby == Standby::warm && !subsystem.dormancy) {
    reject("warm standby needs a dormancy, the share of the running rate at which a spare fails");
  }
  for (const Component& component : subsystem.components)
    require_spare_formula(subsystem, component);
}

void require_demand_formula(const Subsystem& subsystem, const Decimal& demand) {
  if (demand <= 0) reject("the demand must be above 0");
  if (subsystem.required > 1) reject("demand takes the place of required; give only one of them");
  for (const Component& component : subsystem.components) {
    if (component.capacity.value_or(-1) < 0) {
      reject("it has a demand, so {} needs a capacity of 0 or more", quote(component.name));
    }
    const double capacity = component.capacity.value_or(0).to_double();
    if (capacity > 0 && demand.to_double() > capacity * kMostUnitsForDemand) {
      reject("the demand takes more than {} units of {}", kMostUnitsForDemand,
             quote(component.name));
    }
  }
}

}  // namespace

void require_a_formula(const Subsystem& subsystem) {
  const auto require_share = [](const Decimal& value, std::string_view name) {
    if (value != 0 && (value < 0 || value > 1)) reject("{} must lie in [0, 1]", name);
  };
  try {
    require_share(subsystem.common_cause, "common_cause");
    if (subsystem.dormancy) require_share(*subsystem.dormancy, "dormancy");
    for (const Component& component : subsystem.components) require_life(component);
    if (subsystem.standby != Standby::active) require_standby_formula(subsystem);
    if (subsystem.demand) require_demand_formula(subsystem, *subsystem.demand);
  } catch (const InputError& error) {
    reject("subsystem {}: {}", quote(subsystem.name), error.what());
  }
}

}  // namespace rap
