#pragma once

// The one seeded generator of test problems.

#include <cstdint>
#include <optional>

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
  crews,
  repair_on_the_way,
  proof_test,
  any
};

/// What a random problem may contain, beyond resources, unit limits, stock and mixing.
struct Features {
  bool extreme_reliabilities = false;  ///< Failures of 1e-6 or 1e-13, successes of 1e-200.
  SchemeKind scheme = SchemeKind::parallel;
  bool constraints = false;
  bool structure = false;
  bool unlimited = false;     ///< Only the first resource limits the units of some subsystems.
  bool large = false;         ///< Beyond brute force.
  bool installed = false;     ///< Some units are there already, and must stay.
  bool demand_curve = false;  ///< Most subsystems have capacities, and face one varying demand.
  bool formulas = false;      ///< The first resource has a formula.
};

/// In hundredths, what some units of a generated component use.
std::int64_t hundredths_used(const Catalog& catalog, const Component& component,
                             std::size_t resource, int count);

/// Whether repairs keep a generated subsystem to one kind of component.
bool is_chain(const Subsystem& subsystem);

/// Mostly several features at once, since faults hide where they meet.
Features random_features(Dice& dice);

/// A problem, and what it was made of. Amounts and coefficients are multiples of 0.01.
struct RandomProblem {
  Catalog catalog;
  Rules rules;  ///< Without the structure.
  std::optional<RandomStructure> structure;

  [[nodiscard]] Problem problem() const;
  /// The files and flags that give it to `rap`.
  [[nodiscard]] std::string text() const;
};

RandomProblem random_problem(Dice& dice, const Features& features);
Problem random_problem(std::uint64_t seed, const Features& features);

/// Of any sense and signs, and at or near what `design` has.
Constraint random_constraint(Dice& dice, const Design& design, std::size_t subsystems);

}  // namespace rap::test
