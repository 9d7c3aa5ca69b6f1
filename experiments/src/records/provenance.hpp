#pragma once

#include <string>

namespace rap::experiment {

/// The commit this program was built from, with "-dirty" if the sources differed from it.
std::string source_commit();

std::string processor_name();

}  // namespace rap::experiment
