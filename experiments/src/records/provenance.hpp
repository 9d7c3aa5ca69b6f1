#pragma once

#include <string>
#include <string_view>

namespace rap::experiment {

/// In hexadecimal, as `sha256sum` prints it.
std::string sha256(std::string_view bytes);

/// The commit this program was built from, with "-dirty" if the sources differed from it.
std::string source_commit();

std::string processor_name();

}  // namespace rap::experiment
