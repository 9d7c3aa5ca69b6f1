#pragma once

#include <string>
#include <vector>

#include "knapsack/integer_problem.hpp"
#include "milp/model.hpp"
#include "rap/design.hpp"

namespace rap {

/// Adds the counts x_ij as the model's first variables, in the order of the problem's components,
/// with every rule that a design must obey. The problem must be a series of parallel units, with no
/// formulas.
void add_counts(milp::Model& model, const IntegerProblem& problem);

/// The values that a design gives the variables of add_counts.
std::vector<double> count_values(const IntegerProblem& problem, const Design& design);

/// Of those variables, the ones that count the units of the system, and then of each subsystem.
std::vector<std::vector<milp::Variable>> sums_of_units(const IntegerProblem& problem);

/// The design in a solution of a model that began with add_counts.
Design read_counts(const IntegerProblem& problem, const std::vector<double>& values);

/// Adds "terms <= capacity" for one row of the problem, with a comment that says what it is.
void add_capacity_row(milp::Model& model, const IntegerProblem& problem, std::size_t row,
                      milp::Expression terms);

}  // namespace rap
