#pragma once

// What must hold of a problem that is beyond brute force.

#include "tally.hpp"

namespace rap::test {

/// Throws std::logic_error at the first property that fails, with its name and the problem.
void try_every_property(std::uint64_t seed, Tally& tally);

}  // namespace rap::test
