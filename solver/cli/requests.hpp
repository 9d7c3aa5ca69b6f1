#pragma once

// From the flags of `solve`, `evaluate`, `frontier` and `read` to their answers, for the command,
// Python and the page alike. Nothing here prints.

#include "deadline.hpp"
#include "flags.hpp"
#include "rap/rap.hpp"

namespace rap::cli {

/// With --certificate, it also fills `certificate` if the design is proved.
std::pair<Problem, Result> ask_solve(const Arguments& arguments, const Host& host,
                                     Deadline& deadline, std::string* certificate = nullptr);
/// Throws Stopped if the deadline comes before the design has its figures.
std::pair<Problem, Appraisal> ask_evaluate(const Arguments& arguments, const Host& host,
                                           Deadline& deadline);
std::pair<Problem, Frontier> ask_frontier(const Arguments& arguments, const Host& host,
                                          Deadline& deadline);

struct Inspection {
  Reading reading;
  std::optional<Problem> problem{};  ///< Unless something is missing.
};
/// Also fills `grid`, if there is one.
Inspection ask_read(const Arguments& arguments, const Host& host, Grid* grid = nullptr);

}  // namespace rap::cli
