#pragma once

// What a problem's formulas give for its components.

#include "formula/exact_value.hpp"
#include "rap/problem.hpp"

namespace rap {

/// Makes the catalog's formulas resources, and gives them by resource. Throws InputError.
std::vector<std::optional<Formula>> adopt_formulas(Catalog& catalog);

/// What `count` units of a component use together, at a reliability. Throws InputError if that is
/// undefined or negative.
Between amount_of(const Formula& formula, const Subsystem& subsystem, const Component& component,
                  int count, const Probability& reliability, long bits);

/// Throws InputError, which names `question`, if some reliability is to be chosen.
void require_fixed_reliabilities(const Problem& problem, std::string_view question);

}  // namespace rap
