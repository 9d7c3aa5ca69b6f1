#pragma once

#include <optional>
#include <string>
#include <vector>

namespace rap {

/// Runs a program from the PATH, with no shell. Returns its output, or nothing if it cannot be run
/// or fails.
std::optional<std::string> run_program(std::vector<std::string> words, const std::string& input);

}  // namespace rap
