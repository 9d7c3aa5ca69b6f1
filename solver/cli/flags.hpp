#pragma once

// The flags that several commands of `rap` take, and what they turn into.

#include "command_line.hpp"
#include "rap/exact.hpp"
#include "rap/p6.hpp"
#include "support/stopwatch.hpp"

namespace rap::cli {

FlagGroup problem_flags();
FlagGroup search_flags();
/// Those of one P6, and with `iterative` those of the algorithm too.
FlagGroup p6_flags(bool iterative);

struct LoadedProblem {
  Stopwatch since_parsed;
  Problem problem;
};

/// Reads the catalog that is the first operand, and shows the reader's notes.
LoadedProblem load_problem(const Arguments& arguments);

/// These also start catching Ctrl-C.
Control control_of(const Arguments& arguments);
ExactOptions exact_options(const Arguments& arguments);

/// Without a Control.
P6Options p6_options(const Arguments& arguments);

}  // namespace rap::cli
