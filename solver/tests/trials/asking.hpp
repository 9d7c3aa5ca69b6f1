// The ways to put a query to the product: through the library, or as a user would.

#pragma once

#include "query.hpp"

namespace rap::test {

/// Whatever the question. A frontier leaves the design of `result` empty.
struct Reply {
  Result result;
  std::vector<Solution> points{};
  Solution given{};
};

Reply ask_library(const RandomProblem& made, const Problem& problem, const Query& query,
                  const ExactOptions& options);

/// Writes the files, gives `rap`'s flags to the command's own requests or else to a `program`, and
/// reads the JSON back. Throws InputError where the command gives an error.
Reply ask_command(const RandomProblem& made, const Problem& problem, const Query& query,
                  const std::optional<std::string>& program);

/// A design of the product as the oracle has them.
Candidate candidate_of(const RandomProblem& made, const Problem& problem, const Solution& solution);

}  // namespace rap::test
