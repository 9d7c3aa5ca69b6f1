#pragma once

#include <optional>
#include <vector>

namespace rap::input {

/// The position of an amount that is about a thousand times off most of the others, as a misread
/// thousands separator or unit would make it. Zeros do not count.
std::optional<std::size_t> find_outlier(const std::vector<double>& amounts);

}  // namespace rap::input
