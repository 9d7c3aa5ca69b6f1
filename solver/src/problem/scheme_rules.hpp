#pragma once

#include "rap/catalog.hpp"

namespace rap {

/// Whether failed units are repaired while the mission goes on.
bool is_repaired_on_the_way(const Subsystem& subsystem);
/// Whether it is a chain on the number of failed units, even if all of them run.
inline bool has_repair_chain(const Subsystem& subsystem) {
  return subsystem.crews || is_repaired_on_the_way(subsystem);
}
bool has_capacities(const Subsystem& subsystem);
/// Whether the reliability of some component is to be chosen.
bool has_a_range(const Subsystem& subsystem);

/// Whether its spares run and age through the mission, where cold standby would apply too.
bool could_shelve_its_spares(const Subsystem& subsystem);

/// What keeps a subsystem to one kind of component, as a message would name it; else empty.
std::string bar_to_mixing(const Subsystem& subsystem);

/// Throws InputError unless docs/schemes.md has a formula for the subsystem's settings.
void require_a_formula(const Subsystem& subsystem, const std::optional<DemandCurve>& curve);

}  // namespace rap
