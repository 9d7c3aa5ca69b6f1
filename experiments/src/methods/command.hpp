#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rap::experiment {

/// Splits a command as a POSIX shell would, with its quotes and backslashes and no expansion.
/// Throws InputError for an open quote, and for what only a shell could do, such as a pipe.
std::vector<std::string> split_command(std::string_view command);

/// The file that a shell would start for this word. Throws InputError with why there is none.
std::string find_program(const std::string& word);

}  // namespace rap::experiment
