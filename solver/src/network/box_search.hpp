#pragma once

#include "network/box.hpp"

namespace rap::network {

/// Where going through designs is quicker than relaxations.
struct Enumeration {
  double small_box = 5000;  ///< In designs.
  /// Spent before any relaxation, if only the best is wanted. It settles most small networks.
  std::size_t work_on_whole_box = 2'000'000;
};

/// Branch and bound: a box is cut in two until its relaxation rules it out, or it is small enough
/// to go through.
void search_boxes(Quest& quest, const Enumeration& enumeration = {});

}  // namespace rap::network
