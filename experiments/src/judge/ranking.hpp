#pragma once

#include "judge/scoreboard.hpp"
#include "judge/statistics.hpp"

namespace rap::experiment {

/// Two methods, on the instances that both have.
struct Duel {
  std::size_t first;
  std::size_t second;
  std::size_t wins = 0;  ///< Of the first.
  std::size_t ties = 0;
  std::size_t losses = 0;
  Wilcoxon test{};
  double holm_p = 1;
};

/// The methods by their merits.
struct Ranking {
  std::size_t instances = 0;       ///< Those that every method has, on which they are ranked.
  std::vector<double> mean_ranks;  ///< 1 is best. Empty for one method, or with no such instance.
  std::optional<Friedman> friedman;
  /// Every pair; of more than kMostMethodsInPairs methods, the best ranked with each other one.
  std::vector<Duel> duels;
};

inline constexpr std::size_t kMostMethodsInPairs = 20;

Ranking rank_methods(const Tallies& tallies);

}  // namespace rap::experiment
