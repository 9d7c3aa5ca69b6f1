#pragma once

#include "rap/result.hpp"

namespace rap {

/// The sum of subsystem_loss over the system.
double design_loss(const Problem& problem, const Design& design);

/// Passes a method's design through the checker. Throws std::logic_error if it is infeasible, or
/// if the checker does not confirm the `loss` that the method holds for it.
Solution certify(const Problem& problem, Design design, double loss);

}  // namespace rap
