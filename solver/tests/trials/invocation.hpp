// A query as a user would put it to `rap`.

#pragma once

#include "query.hpp"

namespace rap::test {

/// A command line, with the texts of its files.
struct Invocation {
  std::string command = "solve";
  std::vector<std::pair<std::string, std::string>>
      files{};  // The flag, or "" for an operand; the text.
  std::vector<std::string> flags{};
};

Invocation invocation_of(const RandomProblem& made, const Query& query);

/// Whether one sheet can state it: a mission time would turn long-run repair and proof tests into
/// reliabilities.
bool can_be_written(const RandomProblem& made);

/// As lines for a shell, which write the files and run the command.
std::string command_text(const RandomProblem& made, const Query& query);

}  // namespace rap::test
