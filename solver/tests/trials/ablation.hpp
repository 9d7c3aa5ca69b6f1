#pragma once

#include "random_problem.hpp"

namespace rap::test {

/// The problem with one feature taken out and all else as it is, for the oracle alone. Nothing if
/// it does not have the feature.
std::optional<RandomProblem> without(const RandomProblem& made, Feature feature);

}  // namespace rap::test
