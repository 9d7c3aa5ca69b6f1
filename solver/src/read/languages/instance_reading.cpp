// An instance as the Reading of a sheet that would give its catalog.

#include <cmath>

#include "rap/instance.hpp"

namespace rap {
namespace {

/// Nothing for a component whose figure is all that is known of it.
std::optional<Reading::Times> times_behind(const Component& component, double span) {
  Reading::Times times;
  if (const std::optional<Life>& life = component.life) {
    if (life->shape == 1 || life->exposure == 0) {
      times.failure_rate = life->exposure / span;
    } else {
      times.weibull_scale = span * std::pow(life->exposure, -1 / life->shape);
      times.weibull_shape = life->shape;
    }
    if (life->repairs > 0) times.mttr = span / life->repairs;
    return times;
  }
  if (component.figure != Component::Figure::repair) return std::nullopt;
  // Without a rate, only the ratio of the two times is known.
  const double rate = component.failure_rate.value_or(0);
  const double mtbf = rate > 0 ? 1 / rate : 1;
  times.mtbf = mtbf;
  times.mttr =
      mtbf * component.reliability.fails() / std::max(component.reliability.works(), 1e-200);
  return times;
}

}  // namespace

Reading inspect_instance(const Instance& instance) {
  Reading reading;
  const Catalog& catalog = reading.catalog = instance.problem.catalog();
  reading.time_unit = catalog.time_unit;
  reading.mission_time = catalog.mission_time;
  for (std::size_t r = 0; r < catalog.resources.size(); ++r) {
    const std::optional<Decimal>& limit = instance.problem.limits()[r];
    reading.columns.push_back({catalog.resources[r], "resource", "",
                               limit ? "limited to " + limit->to_string() : "with no limit"});
  }
  for (std::size_t i = 0; i < catalog.subsystems.size(); ++i) {
    const Subsystem& subsystem = catalog.subsystems[i];
    const double span = subsystem.test_interval.value_or(catalog.mission_time.value_or(1));
    for (std::size_t j = 0; j < subsystem.components.size(); ++j) {
      const Component& component = subsystem.components[j];
      std::optional<Reading::Times> times = times_behind(component, span);
      if (!times) continue;
      if (component.figure == Component::Figure::mission) reading.mission_time = span;
      times->subsystem = i;
      times->component = j;
      reading.times.push_back(*times);
    }
  }
  return reading;
}

}  // namespace rap
