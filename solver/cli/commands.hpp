#pragma once

#include <span>

namespace rap::cli {

/// The command `rap`. Returns its exit status.
int run_rap(std::span<char*> words);

}  // namespace rap::cli
