#pragma once

#include "exact/core/core.hpp"

namespace rap::exact {

/// Where one row binds and many subsystems have choices that tie at its price, any mix of those
/// that fills the row exactly meets the dual bound, and so is optimal. Looks for one quickly.
std::optional<CoreDesign> fill_exactly(const Core& core, Watch& watch);

}  // namespace rap::exact
