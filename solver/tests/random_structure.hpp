#pragma once

#include <functional>
#include <string>
#include <vector>

#include "dice.hpp"

namespace rap::test {

/// A structure as text, and as a plain function to evaluate it by.
struct RandomStructure {
  std::string text;
  /// One item for each subsystem outside the copied block, and then one for that block if any.
  std::function<bool(unsigned working)> works;
  std::size_t outside = 0;
  /// The copied block holds the remaining subsystems.
  std::function<bool(unsigned working)> copy_works;
  int needed = 1;
  int least = 1;
  int most = 1;

  /// By summing over every subset of the subsystems, and of the copies.
  [[nodiscard]] double loss(const std::vector<double>& losses, int copies) const;
};

/// Over subsystems named s0, s1 and so on: formulas with shared names, or arrows with cycles.
RandomStructure random_structure(Dice& dice, std::size_t subsystems);

}  // namespace rap::test
