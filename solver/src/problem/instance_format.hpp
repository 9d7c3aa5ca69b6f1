#pragma once

// What the reader and the writer of instance files must agree on.

#include <array>
#include <string_view>

namespace rap::instance_format {

inline constexpr int kVersion = 1;

/// In the order of the enumerators of Component::Figure and of Sense.
inline constexpr std::array<std::string_view, 4> kFigures{"mission", "availability", "repair",
                                                          "tested"};
inline constexpr std::array<std::string_view, 3> kSenses{"<=", ">=", "="};

}  // namespace rap::instance_format
