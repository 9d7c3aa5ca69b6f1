#include "rap/catalog.hpp"

#include <algorithm>

#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {

std::string_view to_string(Standby standby) {
  return standby == Standby::active ? "active"
         : standby == Standby::cold ? "cold"
         : standby == Standby::warm ? "warm"
                                    : "best";
}

Standby parse_standby(std::string_view name) {
  const std::string key = name_key(name);
  for (const Standby kind : {Standby::active, Standby::cold, Standby::warm, Standby::best}) {
    if (key == to_string(kind)) return kind;
  }
  if (key != "hot") reject("{} is not active, hot, cold, warm or best", quote(name));
  return Standby::active;
}

std::string_view to_string(Measure measure) {
  return measure == Measure::availability ? "availability" : "reliability";
}

const DemandCurve::Level& DemandCurve::peak() const {
  const Level* peak = nullptr;
  for (const Level& level : levels) {
    if (level.duration > 0 && (peak == nullptr || level.demand > peak->demand)) peak = &level;
  }
  if (peak == nullptr) reject("the demand curve has no level with a duration above 0");
  return *peak;
}

Measure Catalog::measure() const {
  const auto has_a_mission = [](const Subsystem& subsystem) {
    return std::ranges::count(subsystem.components, Component::Figure::mission,
                              &Component::figure) > 0;
  };
  return std::ranges::any_of(subsystems, has_a_mission) ? Measure::reliability
                                                        : Measure::availability;
}

std::vector<std::string> Catalog::meaningful_resources() const {
  std::vector<std::string> names = resources;
  std::erase_if(names, [&](const std::string& name) {
    return std::ranges::count(unmodelled_columns, name) > 0;
  });
  return names;
}

std::size_t Catalog::resource_index(std::string_view name) const {
  // The header may be quoted whole, unit included.
  const auto key = [&] {
    const std::string heading = half_width(name);
    return name_key(heading.substr(0, heading.find_first_of("([", 1)));
  };
  auto found = std::ranges::find(resources, name);
  if (found == resources.end()) found = std::ranges::find(resources, key(), name_key);
  if (found == resources.end()) found = std::ranges::find(resources, name_key(name), name_key);
  if (found != resources.end()) {
    if (const auto gap = gaps.find(*found); gap != gaps.end()) throw InputError(gap->second);
    return static_cast<std::size_t>(found - resources.begin());
  }
  for (const auto& [column, reason] : ignored_columns) {
    if (name_key(column) == key()) reject("{} is not a resource: {}", quote(name), reason);
  }
  reject("unknown resource {}; the catalog has {}", quote(name),
         resources.empty() ? "none" : join(resources, ", "));
}

}  // namespace rap
