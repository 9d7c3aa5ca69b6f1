#pragma once

#include "questions.hpp"

namespace rap::test {

/// In the tally: searches that ended with a valid bound, but with no proof.
constexpr const char* kLeftOpen = "choices left unproved";

/// Holds a problem whose reliabilities are chosen, under formulas that are not convex, to the best
/// design on a dense grid of them. Throws std::logic_error with the problem.
void try_choices(Dice& dice, Features features, Tally& tally);

}  // namespace rap::test
