#pragma once

// Small random problems, and every feasible design of them. Uses none of the methods' arithmetic.

#include <cstdint>
#include <vector>

#include "random_structure.hpp"
#include "rap/rap.hpp"

namespace rap::test {

enum class SchemeKind {
  parallel,
  voting,
  cold,
  warm,
  best,
  wear_out,
  repair,
  common_cause,
  capacity,
  any
};

/// What a random problem may contain, beyond resources, unit limits, stock and mixing.
struct Features {
  bool extreme_reliabilities = false;  ///< 1 - 1e-13, 1e-200 and the like.
  SchemeKind scheme = SchemeKind::parallel;
  bool constraints = false;
  bool structure = false;
};

/// Amounts and coefficients are multiples of 0.01. Every component is limited to a few units.
/// Sets `structure`, which must be given if the features ask for one.
Problem random_problem(std::uint64_t seed, const Features& features,
                       RandomStructure* structure = nullptr);

struct Enumerated {
  double loss;
  double worst_loss;              ///< Of one subsystem.
  std::vector<std::int64_t> use;  ///< Of each resource, in hundredths.
  std::int64_t units = 0;
};

std::vector<Enumerated> feasible_designs(const Problem& problem,
                                         const RandomStructure* structure = nullptr);

/// Infinity if there is no design, or none that can work.
double least_loss(const std::vector<Enumerated>& designs);

std::int64_t hundredths(const Decimal& amount);
std::vector<std::int64_t> hundredths(const std::vector<Decimal>& amounts);

}  // namespace rap::test
