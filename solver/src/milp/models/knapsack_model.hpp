#pragma once

#include <vector>

#include "knapsack/menu.hpp"
#include "milp/model.hpp"

namespace rap {

/// The multiple-choice knapsack of least loss over a menu. Its first variables are one binary for
/// each item of the menu, in order.
milp::Model knapsack_model(const IntegerProblem& problem, const Menu& menu);

/// Adds the number of units in the system as a variable to branch on first. It is redundant, but
/// where every unit uses about the same, that one branch closes most of the gap.
void add_unit_count(milp::Model& model, const IntegerProblem& problem, const Menu& menu);

Design read_choices(const IntegerProblem& problem, const Menu& menu,
                    const std::vector<double>& values);

}  // namespace rap
