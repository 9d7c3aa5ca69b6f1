#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rap {

using TextRows = std::vector<std::vector<std::string>>;

/// TextRows in aligned columns. `alignment` has an l or an r for each column.
std::string text_table(const TextRows& rows, std::string_view alignment);

}  // namespace rap
