#pragma once

// Each question, asked of one problem and held against all its feasible designs.

#include "brute_force.hpp"

namespace rap::test {

/// Asks every question of `count` seeded problems, every other one with extreme reliabilities.
void ask_every_question(Features features, std::uint64_t count);

}  // namespace rap::test
