#pragma once

#include "command_line.hpp"

namespace rap::cli {

/// The arguments of one of its commands.
Arguments parse_rap(const std::string& command, const std::vector<std::string>& words);

/// The command `rap`. Returns its exit status.
int run_rap(std::span<char*> words);

}  // namespace rap::cli
