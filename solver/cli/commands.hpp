#pragma once

#include "command_line.hpp"

namespace rap::cli {

/// The arguments of one of its commands.
Arguments parse_rap(const std::string& command, const std::vector<std::string>& words);

/// The command `rap`. Returns its exit status.
/// `serve` comes from the page, which builds on these files.
int run_rap(std::span<char*> words, Command serve);

}  // namespace rap::cli
