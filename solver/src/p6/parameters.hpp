#pragma once

#include <vector>

#include "rap/p6.hpp"

namespace rap::p6 {

/// L stays this far below 1, and this far (relatively) below the reliability that raised it.
inline constexpr double kMargin = 1e-9;

/// Throws InputError if this P6 would not fit in memory.
void require_room(const Problem& problem, Form form, double L, double epsilon, int D);

/// r_min: no subsystem that can work at all is less reliable.
double least_reliability(const Problem& problem);

/// epsilon0, rho epsilon0 and so on down to epsilon_min; empty if the options give none of them.
std::vector<double> epsilon_schedule(const P6Options& options);

/// A width that cuts [L, 1] into as many cells as CBC handles well in the literal form.
double fitted_epsilon(double L);

}  // namespace rap::p6
