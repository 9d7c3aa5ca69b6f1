#pragma once

#include "rap/catalog.hpp"

namespace rap {

/// Throws InputError if a setting of the subsystem is out of range, or if no formula covers its
/// settings together.
void require_a_formula(const Subsystem& subsystem);

}  // namespace rap
