#pragma once

#include <span>
#include <vector>

namespace rap::heuristic {

/// Within one subsystem: `fewer` units of component `from`, and `more` of component `to`.
struct Move {
  std::size_t from = 0;
  int fewer = 0;
  std::size_t to = 0;
  int more = 0;
  double loss = 0;    ///< Of the subsystem, after the move.
  double change = 0;  ///< In the system's loss. It is exact in series, and close elsewhere.

  void apply_to(std::vector<int>& counts) const {
    counts[from] -= fewer;
    counts[to] += more;
  }
};

enum class Reach {
  near,  ///< Add, drop or swap one unit.
  far,   ///< Also uneven swaps, long strides, and a change of all units at once.
};

/// Appends the moves from some counts, whether or not the rules allow them. `least` is the fewest
/// units that a fitted subsystem has, and `sizes` are what one unit of each component uses.
void propose_moves(const std::vector<int>& counts, int least, std::span<const double> sizes,
                   Reach reach, std::vector<Move>& moves);

}  // namespace rap::heuristic
