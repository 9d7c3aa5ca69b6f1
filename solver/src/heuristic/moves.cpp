#include "heuristic/moves.hpp"

#include <algorithm>

namespace rap::heuristic {
namespace {

using Counts = std::vector<int>;

void add_units(const Counts& counts, int more, std::vector<Move>& moves) {
  for (std::size_t to = 0; to < counts.size(); ++to) moves.push_back({to, 0, to, more});
}

void swap_units(const Counts& counts, std::size_t from, int fewer, int more,
                std::vector<Move>& moves) {
  for (std::size_t to = 0; to < counts.size(); ++to) {
    if (to != from) moves.push_back({from, fewer, to, more});
  }
}

/// For as many units of another component as use about the same.
void trade_units(std::span<const double> sizes, std::size_t from, int fewer,
                 std::vector<Move>& moves) {
  for (std::size_t to = 0; to < sizes.size(); ++to) {
    if (to == from || sizes[to] == 0) continue;
    const auto even = static_cast<int>(fewer * std::min(sizes[from] / sizes[to], 4.0));
    for (const int more : {even, even + 1}) {
      if (more > 0 && more != fewer) moves.push_back({from, fewer, to, more});
    }
  }
}

void leap_from(const Counts& counts, std::span<const double> sizes, std::size_t from,
               std::vector<Move>& moves) {
  const int count = counts[from];
  swap_units(counts, from, 1, 2, moves);
  if (count == 1) return;
  moves.push_back({from, count, from, 0});
  swap_units(counts, from, count, count, moves);
  trade_units(sizes, from, count, moves);
  if (count > 2) swap_units(counts, from, 2, 1, moves);
  if (count < 8) return;
  moves.push_back({from, count / 4, from, 0});
  moves.push_back({from, 0, from, count / 4});
}

}  // namespace

void propose_moves(const Counts& counts, int least, std::span<const double> sizes, Reach reach,
                   std::vector<Move>& moves) {
  add_units(counts, std::ranges::max(counts) == 0 ? least : 1, moves);
  for (std::size_t from = 0; from < counts.size(); ++from) {
    if (counts[from] == 0) continue;
    moves.push_back({from, 1, from, 0});
    swap_units(counts, from, 1, 1, moves);
    if (reach == Reach::far) leap_from(counts, sizes, from, moves);
  }
}

}  // namespace rap::heuristic
