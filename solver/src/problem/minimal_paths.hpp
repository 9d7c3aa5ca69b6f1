#pragma once

#include <optional>
#include <vector>

#include "problem/layout.hpp"

namespace rap {

/// The least sets of subsystems that make the system work, sorted. Nothing where they or the
/// subsystems are many, or where the design chooses a number of copies.
std::optional<std::vector<std::vector<std::size_t>>> minimal_paths(const Layout& layout);

}  // namespace rap
