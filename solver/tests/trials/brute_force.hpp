#pragma once

// Every feasible design of a small problem. Uses none of the methods' arithmetic.

#include <cstdint>
#include <vector>

#include "random_problem.hpp"

namespace rap::test {

struct Enumerated {
  double loss;
  double worst_loss;              ///< Of one subsystem.
  std::vector<std::int64_t> use;  ///< Of each resource, in hundredths.
  std::int64_t units = 0;
};

/// Thrown where there are more partial designs than the caller allows.
struct TooManyDesigns {};

std::vector<Enumerated> feasible_designs(const Problem& problem,
                                         const std::optional<RandomStructure>& structure = {},
                                         std::size_t most_steps = SIZE_MAX);

/// Infinity if there is no design, or none that can work.
double least_loss(const std::vector<Enumerated>& designs);

std::int64_t hundredths(const Decimal& amount);
std::vector<std::int64_t> hundredths(const std::vector<Decimal>& amounts);

}  // namespace rap::test
