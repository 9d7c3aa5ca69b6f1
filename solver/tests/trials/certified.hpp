#pragma once

#include "tally.hpp"

namespace rap::test {

/// Solves a problem that is beyond brute force, and has scripts/check_certificate.py confirm the
/// optimum. Throws std::logic_error, with the commands that show the fault.
void try_certificate(std::uint64_t seed, Tally& tally);

}  // namespace rap::test
