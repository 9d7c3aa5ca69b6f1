#pragma once

// Names for files, and for their contents.

#include <string>
#include <string_view>

namespace rap::experiment {

/// Safe as a file name, and different for different texts.
std::string file_name(std::string_view text);

/// In hexadecimal, as `sha256sum` prints it.
std::string sha256(std::string_view bytes);

}  // namespace rap::experiment
