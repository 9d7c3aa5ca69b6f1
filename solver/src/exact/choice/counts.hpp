#pragma once

#include "exact/choice/relaxation.hpp"

namespace rap::exact {

struct BestCounts {
  double bound = -kInfinity;        ///< On the region.
  std::vector<std::size_t> pieces;  ///< One for each subsystem; empty if none were found.
};

/// The exact method on the pieces' `shares`, with the rows that do not vary with r as rows again.
/// It gives up on what is too large for a Problem, or takes long.
BestCounts best_counts(const IntegerProblem& problem, const Options& options, const Region& region,
                       const ChoiceRelaxation::Shares& shares, Watch& watch);

}  // namespace rap::exact
