#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "knapsack/integer_problem.hpp"
#include "milp/model.hpp"
#include "p6/grid.hpp"
#include "support/watch.hpp"

namespace rap::p6 {

/// One P6, as a minimisation of minus its objective.
struct Program {
  milp::Model model;
  std::function<Design(const std::vector<double>& values)> read_design;
  /// The integer columns of a design, as a start for CBC. The extended form needs none.
  std::function<std::vector<double>(const Design& design)> start_from{};
};

/// Constraints (6.1) to (6.10).
Program literal_form(const IntegerProblem& problem, const Grid& grid);

/// One binary per undominated configuration; nothing if there are too many to list.
std::optional<Program> extended_form(const IntegerProblem& problem, const Grid& grid, Watch& watch);

/// ln q of one subsystem of a design, as (6.4) has it.
double log_failure(const IntegerProblem& problem, const Design& design, std::size_t subsystem);

/// P6's objective for a design: the sum of phi.
double objective_of(const IntegerProblem& problem, const Grid& grid, const Design& design);

}  // namespace rap::p6
