#pragma once

#include <span>
#include <string>
#include <string_view>

namespace rap {

/// Without the spaces around it, no-break and zero-width ones included.
std::string_view trim(std::string_view text);
std::string lower_case(std::string_view text);
/// The form in which column names are compared: "Max Units" and "max_units" agree.
std::string name_key(std::string_view name);
/// A user's text, quoted for a message: short, and with no control characters.
std::string quote(std::string_view text);
std::string join(std::span<const std::string> parts, std::string_view separator);

}  // namespace rap
