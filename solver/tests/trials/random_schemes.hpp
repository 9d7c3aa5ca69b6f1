#pragma once

#include "features.hpp"
#include "rap/catalog.hpp"

namespace rap::test {

/// Gives plain parallel units a scheme, with settings at random.
void add_scheme(Dice& dice, Feature scheme, Subsystem& subsystem);

/// Whether repairs keep a generated subsystem to one kind of component.
bool is_chain(const Subsystem& subsystem);
/// Whether it may hold several kinds, where the rules allow that.
bool can_mix(const Subsystem& subsystem);
/// Whether it must be a single point of failure.
bool needs_series(const Subsystem& subsystem);
/// Takes away whatever makes that so.
void free_from_series(Subsystem& subsystem);

}  // namespace rap::test
