#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "knapsack/points.hpp"
#include "support/watch.hpp"

namespace rap {

/// A k-d tree over resource use that finds the best-ranked point within given amounts.
class CornerTree {
 public:
  /// `ranked` lists the points to hold, best first.
  void build(const Points& points, std::span<const std::uint32_t> ranked, Watch& watch);

  /// The lowest rank below `limit` whose point uses at most `corner`, or `limit` if there is none.
  [[nodiscard]] std::uint32_t best_within(const Amount* corner, std::uint32_t limit) const;
  /// Whether any point ranked below `limit` uses at most `corner`.
  [[nodiscard]] bool any_within(const Amount* corner, std::uint32_t limit) const;

 private:
  struct Entry {
    Amount key;
    std::uint32_t rank;
    std::uint32_t point;
  };

  void split(const Points& points, std::size_t node, std::size_t first, std::size_t last,
             std::size_t row, Watch& watch);
  template <bool kAnyWillDo>
  void descend(std::size_t node, std::size_t first, std::size_t last, const Amount* corner,
               std::uint32_t& best) const;

  std::size_t rows_ = 0;
  std::vector<Entry> entries_;
  std::vector<Amount> uses_;  // Of the entries, in their order.
  // Per node, over the points below it. The children of node k are 2k and 2k + 1.
  std::vector<Amount> least_use_;
  std::vector<std::uint32_t> best_rank_;
};

}  // namespace rap
