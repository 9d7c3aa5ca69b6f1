#pragma once

#include "constants/tuning.hpp"
#include "exact/search.hpp"

namespace rap::test {

/// The smallest networks and fleets are bounded, and a search splits at once.
inline Tuning as_if_large() {
  return {.bounds_before_split = 0,
          .small_box = 1,
          .many_picks = 0,
          .network_round = 300,
          .least_fleet = 0,
          .fleet_cells_at_once = 1e6};
}

inline exact::Outcome search_with(const Tuning& tuning, const IntegerProblem& problem) {
  Watch watch({}, Watch::kNoLimit, &tuning);
  return exact::search(problem, watch);
}

}  // namespace rap::test
