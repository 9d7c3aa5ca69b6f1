#pragma once

#include <vector>

#include "milp/model.hpp"
#include "support/watch.hpp"

namespace rap::milp {

struct Answer {
  /// Optimal for the model, infeasible, failed, or the reason the Watch gave for stopping.
  Status status = Status::failed;
  std::vector<double> values;  ///< Of the best solution; empty if there is none.
  double objective = kInfinity;
  double bound = -kInfinity;  ///< Valid whatever the status.
  long nodes = 0;
};

struct Settings {
  /// CBC's tolerances are absolute, so costs are multiplied by this on the way in.
  double cost_scale = 1;
  /// Cuts and heuristics repay their time on the literal P6, but not on a knapsack.
  bool cuts_and_heuristics = true;
};

/// Solves to a zero gap. Calls from several threads take turns, as CBC is not thread-safe.
Answer solve(const Model& model, const Settings& settings, Watch& watch);

}  // namespace rap::milp
