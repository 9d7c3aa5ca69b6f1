#pragma once

#include "rap/problem.hpp"

namespace rap {

/// The Rules that give a problem again from its own catalog, which has the unit limits.
inline Rules rules_of(const Problem& problem) {
  Rules rules{.mixing = problem.mixing(),
              .constraints = problem.constraints(),
              .structure = problem.structure(),
              .keep_installed = problem.keeps_installed()};
  for (std::size_t r = 0; r < problem.limits().size(); ++r) {
    if (const std::optional<Decimal>& limit = problem.limits()[r])
      rules.limits.push_back({problem.catalog().resources[r], *limit});
  }
  return rules;
}

}  // namespace rap
