#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rap::io {

using Rows = std::vector<std::vector<std::string>>;

/// Rows in aligned columns. `alignment` has an l or an r for each column.
std::string text_table(const Rows& rows, std::string_view alignment);

}  // namespace rap::io
