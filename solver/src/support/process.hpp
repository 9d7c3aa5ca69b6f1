#pragma once

#include <string>
#include <vector>

namespace rap {

struct ProgramRun {
  bool started = false;
  bool succeeded = false;
  std::string output{};
  std::string errors{};  ///< Its standard error, or why it did not start.
};

/// Runs a program from the PATH, with no shell. A checkpoint that throws ends it.
ProgramRun run_program(std::vector<std::string> words, const std::string& input);

/// Starts one in a session of its own, with no input or output, and leaves it running. Tells
/// whether it started.
bool start_program(std::vector<std::string> words);

}  // namespace rap
