#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "rap/exact.hpp"

namespace rap {

/// The designs that no other beats on reliability and the chosen resources together.
struct Frontier {
  Status status = Status::failed;      ///< Optimal unless stopped. Each point is proved anyway.
  std::vector<std::size_t> resources;  ///< Indices into Catalog::resources.
  std::vector<Solution> points;        ///< By rising use of those resources.
  double seconds = 0;
  std::vector<std::string> notes;
  bool complete = false;        ///< Whether it has every point: it was neither sampled nor stopped.
  std::vector<Effort> route{};  ///< Both as in a Result.
  std::vector<Effort> other_work{};
};

/// The exact trade-off between reliability and one or two resources, within the problem's limits.
/// Designs that never work are left out.
Frontier trace_frontier(const Problem& problem, const std::vector<std::string>& resources,
                        const ExactOptions& options = {});

/// At most `points` points of that frontier: the best designs within an even grid of budgets.
Frontier sample_frontier(const Problem& problem, const std::vector<std::string>& resources,
                         int points, const ExactOptions& options = {});

}  // namespace rap
