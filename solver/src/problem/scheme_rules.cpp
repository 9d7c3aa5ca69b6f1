#include "problem/scheme_rules.hpp"

#include <cmath>

#include <algorithm>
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
// Past these, the chance that no unit fails leaves the range of the numbers that hold it.
constexpr double kMostRepairs = 10'000;
constexpr double kMostHiddenFailures = 500;

void require_life(const Component& component) {
  if (!component.life) return;
  const auto [exposure, shape, repairs] = *component.life;
  if (!(shape > 0 && std::isfinite(shape))) reject("a Weibull shape must be above 0");
  if (!(repairs >= 0)) reject("{} has a negative rate of repair", quote(component.name));
  if ((component.figure != Component::Figure::mission &&
       component.figure != Component::Figure::tested) ||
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
  const auto [exposure, shape, repairs] = *component.life;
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

/// Refuses the settings that only units which all run, and fail on their own, can have.
void require_chain_formula(const Subsystem& subsystem) {
  const bool on_the_way = is_repaired_on_the_way(subsystem);
  const auto refuse = [&](const std::string& what) {
    reject("{} has no formula with {}{}", on_the_way ? "--with-repair" : "crews", what,
           on_the_way ? "" : "; --column crews=ignore gives every failed unit a crew");
  };
  if (subsystem.crews && *subsystem.crews < 1) reject("crews must be 1 or more");
  if (subsystem.common_cause != 0) refuse("common_cause");
  if (subsystem.demand) refuse("capacities against a demand");
  if (subsystem.test_interval) refuse("test_interval");
  if (subsystem.standby != Standby::active && subsystem.switch_reliability &&
      subsystem.switch_reliability->fails() > 0)
    refuse("a switch below 1");
  for (const Component& component : subsystem.components) {
    if (component.figure != (on_the_way ? Component::Figure::mission : Component::Figure::repair))
      refuse(fmt::format("{}, which has no mtbf and mttr", quote(component.name)));
    const Life life = component.life.value_or(Life{});
    if (life.shape != 1) refuse(fmt::format("the Weibull life of {}", quote(component.name)));
    if (life.exposure * subsystem.required > kMostRepairs)
      reject("{} would fail more than {} times in the mission", quote(component.name),
             kMostRepairs);
  }
}

void require_test_formula(const Subsystem& subsystem, double interval) {
  if (!(interval > 0 && std::isfinite(interval))) reject("the test interval must be above 0");
  const auto refuse = [](const std::string& what) {
    reject("test_interval has no formula with {}", what);
  };
  if (subsystem.standby != Standby::active)
    refuse(fmt::format("{} standby", to_string(subsystem.standby)));
  if (subsystem.demand) refuse("capacities against a demand");
  for (const Component& component : subsystem.components) {
    if (component.figure != Component::Figure::tested || !component.life)
      refuse(fmt::format("{}, which has no failure rate or life", quote(component.name)));
    if (component.life.value_or(Life{}).exposure * subsystem.required > kMostHiddenFailures) {
      reject("{} would fail more than {} times between two tests; check the units of time",
             quote(component.name), kMostHiddenFailures);
    }
  }
}

void require_range_formula(const Subsystem& subsystem) {
  const auto refuse_if = [](bool given, std::string_view what) {
    if (given) reject("min_reliability and max_reliability have no formula with {}", what);
  };
  refuse_if(subsystem.standby != Standby::active, "standby");
  refuse_if(subsystem.common_cause != 0, "common_cause");
  refuse_if(subsystem.demand.has_value(), "capacities against a demand");
  refuse_if(has_repair_chain(subsystem), "crews or --with-repair");
  refuse_if(subsystem.test_interval.has_value(), "test_interval");
  for (const Component& component : subsystem.components) {
    if (!component.range) continue;
    const auto& [least, most] = *component.range;
    refuse_if(component.life.has_value(), "a life");
    if (least.works() > most.works() || least.fails() < most.fails())
      reject("the min_reliability of {} is above its max_reliability", quote(component.name));
  }
}

void require_demand_formula(const Subsystem& subsystem, const Decimal& demand,
                            const std::optional<DemandCurve>& curve) {
  if (demand <= 0) reject("the demand must be above 0");
  if (subsystem.required > 1) reject("demand takes the place of required; give only one of them");
  for (const Component& component : subsystem.components) {
    if (component.capacity.value_or(-1) < 0) {
      reject("it has a demand, so {} needs a capacity of 0 or more", quote(component.name));
    }
    const double capacity = component.capacity.value_or(0).to_double();
    if (capacity > 0 && demand.to_double() > capacity * kMostUnitsForDemand) {
      reject("the demand{} takes more than {} units of {}",
             curve ? fmt::format(" of {} at {}", demand.to_string(), curve->peak().place) : "",
             kMostUnitsForDemand, quote(component.name));
    }
  }
}

}  // namespace

bool is_repaired_on_the_way(const Subsystem& subsystem) {
  return std::ranges::any_of(subsystem.components,
                             [](const Component& c) { return c.life && c.life->repairs > 0; });
}

bool has_capacities(const Subsystem& subsystem) {
  return std::ranges::any_of(subsystem.components,
                             [](const Component& c) { return c.capacity.has_value(); });
}

bool has_a_range(const Subsystem& subsystem) {
  return std::ranges::any_of(subsystem.components,
                             [](const Component& c) { return c.range.has_value(); });
}

bool could_shelve_its_spares(const Subsystem& subsystem) {
  const Component& first = subsystem.components.front();
  return subsystem.standby == Standby::active && subsystem.common_cause == 0 && !subsystem.demand &&
         first.life && first.figure == Component::Figure::mission;
}

std::string bar_to_mixing(const Subsystem& subsystem) {
  if (has_a_range(subsystem)) return "a range of reliability";
  if (is_repaired_on_the_way(subsystem)) return "--with-repair";
  if (subsystem.crews) return "crews";
  const bool waits = subsystem.standby == Standby::cold || subsystem.standby == Standby::warm;
  return waits ? fmt::format("{} standby", to_string(subsystem.standby)) : "";
}

void require_a_formula(const Subsystem& subsystem, const std::optional<DemandCurve>& curve) {
  const auto require_share = [](const Decimal& value, std::string_view name) {
    if (value != 0 && (value < 0 || value > 1)) reject("{} must lie in [0, 1]", name);
  };
  try {
    require_share(subsystem.common_cause, "common_cause");
    if (subsystem.dormancy) require_share(*subsystem.dormancy, "dormancy");
    for (const Component& component : subsystem.components) require_life(component);
    if (has_a_range(subsystem)) require_range_formula(subsystem);
    if (has_repair_chain(subsystem)) require_chain_formula(subsystem);
    if (subsystem.test_interval) {
      require_test_formula(subsystem, *subsystem.test_interval);
    } else if (std::ranges::count(subsystem.components, Component::Figure::tested,
                                  &Component::figure) > 0) {
      reject("a tested component needs a test_interval");
    }
    if (subsystem.standby != Standby::active) require_standby_formula(subsystem);
    if (subsystem.demand) require_demand_formula(subsystem, *subsystem.demand, curve);
  } catch (const InputError& error) {
    reject("subsystem {}: {}", quote(subsystem.name), error.what());
  }
}

}  // namespace rap
