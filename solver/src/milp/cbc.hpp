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
  enum class Aids {
    all,   ///< CBC's own choice of cuts and heuristics.
    cuts,  ///< A few rounds of them, and no heuristic: for a search with a good start.
    none,
  } aids = Aids::all;
  /// A value for each column, of which those of the integers count; empty for none.
  std::vector<double> start{};
  /// Sums of integer columns to branch on before any single one, and the first before the others.
  std::vector<std::vector<Variable>> branch_on_sums{};
};

/// Solves to a zero gap. Calls from several threads take turns, as CBC is not thread-safe.
Answer solve(const Model& model, const Settings& settings, Watch& watch);

}  // namespace rap::milp
