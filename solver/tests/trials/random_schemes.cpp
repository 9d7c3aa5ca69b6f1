#include "random_schemes.hpp"

#include <algorithm>
#include <cmath>

namespace rap::test {
namespace {

void add_standby(Dice& dice, Feature kind, Subsystem& subsystem) {
  const std::array kinds{Standby::cold, Standby::best, Standby::warm};
  subsystem.standby = kind == Feature::cold   ? Standby::cold
                      : kind == Feature::warm ? Standby::warm
                      : kind == Feature::best_standby
                          ? Standby::best
                          : kinds[dice.below(kind == Feature::repair ? 3 : 2)];
  if (subsystem.standby == Standby::warm) subsystem.dormancy = Decimal(dice.between(0, 10), -1);
  if (kind != Feature::repair && dice.one_in(2)) {
    subsystem.switch_reliability =
        Probability::parse(std::array{"0", "0.5", "0.9", "0.99", "0.999999999999"}[dice.below(5)]);
  }
  for (Component& component : subsystem.components) {
    if (kind == Feature::repair) component.figure = Component::Figure::repair;
    const Probability& unit = component.reliability;
    if (kind != Feature::wear_out || unit.works() < 0.1 || dice.one_in(4)) continue;
    component.life = {-std::log1p(-unit.fails()) * dice.between(1, 4), dice.between(5, 35) / 10.0};
    component.reliability = Probability::from_exposure(component.life->exposure);
  }
}

void add_repair_chain(Dice& dice, Feature kind, Subsystem& subsystem) {
  if (dice.one_in(2)) add_standby(dice, Feature::repair, subsystem);
  if (kind == Feature::crews || dice.one_in(2)) subsystem.crews = dice.between(1, 2);
  for (Component& component : subsystem.components) {
    component.figure = Component::Figure::repair;
    if (kind == Feature::crews) continue;
    component.figure = Component::Figure::mission;
    const Probability& unit = component.reliability;
    const bool is_repaired = &component == subsystem.components.data() || !dice.one_in(4);
    component.life = {unit.works() < 0.1 ? 3 : -std::log1p(-unit.fails()) * dice.between(1, 9), 1,
                      is_repaired ? dice.one_of(std::array{0.1, 3.0, 50.0, 1e6}) : 0};
    component.reliability = Probability::from_exposure(component.life->exposure);
  }
}

void add_proof_test(Dice& dice, Subsystem& subsystem) {
  subsystem.test_interval = 1;
  if (dice.one_in(2)) subsystem.common_cause = Decimal(dice.between(1, 10), -dice.between(1, 3));
  for (Component& component : subsystem.components) {
    const Probability& unit = component.reliability;
    component.figure = Component::Figure::tested;
    component.life = {unit.works() < 0.1 ? 3 : -std::log1p(-unit.fails()),
                      dice.one_in(6) ? dice.between(5, 35) / 10.0 : 1};
    component.reliability = Probability::from_exposure(component.life->exposure);
  }
}

}  // namespace

void add_scheme(Dice& dice, Feature scheme, Subsystem& subsystem) {
  if (scheme == Feature::capacity || (scheme == Feature::common_cause && dice.one_in(4))) {
    subsystem.demand = Decimal(dice.between(1, 12), -1);
    for (Component& component : subsystem.components) {
      component.capacity =
          dice.one_in(3) ? Decimal(dice.between(0, 130), -2) : Decimal(dice.between(3, 10), -1);
    }
  } else if (scheme == Feature::voting || dice.one_in(4)) {
    subsystem.required = dice.between(2, 3);
  }
  if (scheme == Feature::common_cause)
    subsystem.common_cause = Decimal(dice.between(1, 10), -dice.between(1, 4));
  if (scheme >= Feature::cold && scheme <= Feature::repair) add_standby(dice, scheme, subsystem);
  if (scheme == Feature::crews || scheme == Feature::repair_on_the_way)
    add_repair_chain(dice, scheme, subsystem);
  if (scheme == Feature::proof_test) add_proof_test(dice, subsystem);
}

bool is_chain(const Subsystem& subsystem) {
  return subsystem.crews || subsystem.components[0].life.value_or(Life{}).repairs > 0;
}

bool can_mix(const Subsystem& subsystem) {
  return subsystem.standby != Standby::cold && subsystem.standby != Standby::warm &&
         !is_chain(subsystem) && std::ranges::none_of(subsystem.components, [](const Component& c) {
           return c.range.has_value();
         });
}

bool needs_series(const Subsystem& subsystem) {
  return subsystem.test_interval || subsystem.components[0].life.value_or(Life{}).repairs > 0;
}

void free_from_series(Subsystem& subsystem) {
  subsystem.test_interval.reset();
  subsystem.crews.reset();
  for (Component& component : subsystem.components) {
    component.figure = Component::Figure::mission;
    component.life.value().repairs = 0;
  }
}

}  // namespace rap::test
