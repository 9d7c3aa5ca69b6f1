#pragma once

#include "exact/outcome.hpp"
#include "rap/exact.hpp"

namespace rap {

/// It leaves a large problem the time to recheck and write its design.
Watch watch_for(const Problem& problem, const ExactOptions& options);

/// The problem as the methods see it. Resources in `tracked` come first, with or without a limit.
IntegerProblem presolve(const Problem& problem, Watch& watch,
                        std::span<const std::size_t> tracked = {});

/// Gives a search that was stopped before it had prices a bound all the same.
void bound_if_stopped(const IntegerProblem& problem, exact::Outcome& outcome, Watch& watch);

/// An outcome as the library reports it: its design checked, or its infeasibility explained.
Result report(const Problem& problem, exact::Outcome outcome, Watch& watch);

/// For a note that sets it beside a target, where it must not round to 1.
std::string reliability_in_full(const Evaluation& evaluation);

}  // namespace rap
