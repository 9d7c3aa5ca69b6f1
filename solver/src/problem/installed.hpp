#pragma once

#include "rap/problem.hpp"

namespace rap {

/// Sets every component's `installed`, once it is sure that those units can all stay. Throws
/// InputError otherwise. The subsystems' unit limits must be final.
void prepare_to_keep(Catalog& catalog, const Rules& rules);

}  // namespace rap
