#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "rap/exact.hpp"

namespace rap {

/// The designs that no other beats on reliability and the chosen resources together.
struct Frontier {
  Status status = Status::failed;      ///< Optimal when complete; otherwise there are no points.
  std::vector<std::size_t> resources;  ///< Indices into Catalog::resources.
  std::vector<Solution> points;        ///< By rising use of those resources.
  double seconds = 0;
  std::vector<std::string> notes;
};

/// The exact trade-off between reliability and one or two resources, within the problem's limits.
/// Designs that never work are left out.
Frontier trace_frontier(const Problem& problem, const std::vector<std::string>& resources,
                        const ExactOptions& options = {});

}  // namespace rap
