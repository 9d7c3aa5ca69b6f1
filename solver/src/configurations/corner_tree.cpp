#include "configurations/corner_tree.hpp"

#include <algorithm>
#include <bit>
#include <limits>

namespace rap {
namespace {

constexpr std::size_t kLeafSize = 16;

}  // namespace

void CornerTree::build(const Points& points, std::span<const std::uint32_t> ranked, Watch& watch) {
  rows_ = points.rows;
  entries_.resize(ranked.size());
  for (std::uint32_t rank = 0; rank < ranked.size(); ++rank)
    entries_[rank] = {0, rank, ranked[rank]};
  const std::size_t nodes = 2 * std::bit_ceil(ranked.size() / kLeafSize + 1);
  uses_.resize(ranked.size() * rows_);
  least_use_.assign(nodes * rows_, kMaxAmount);
  best_rank_.assign(nodes, std::numeric_limits<std::uint32_t>::max());
  split(points, 1, 0, entries_.size(), 0, watch);
}

void CornerTree::split(const Points& points, std::size_t node, std::size_t first, std::size_t last,
                       std::size_t row, Watch& watch) {
  watch.tick(last - first);
  const auto include = [&](const Amount* use, std::uint32_t rank) {
    Amount* least = least_use_.data() + node * rows_;
    for (std::size_t r = 0; r < rows_; ++r) least[r] = std::min(least[r], use[r]);
    best_rank_[node] = std::min(best_rank_[node], rank);
  };
  if (last - first <= kLeafSize) {
    for (std::size_t k = first; k < last; ++k) {
      const Amount* use = points.use(entries_[k].point);
      for (std::size_t r = 0; r < rows_; ++r) uses_[k * rows_ + r] = use[r];
      include(use, entries_[k].rank);
    }
    return;
  }
  const std::size_t middle = (first + last) / 2;
  // Rows take turns, but for those in which these points do not differ.
  bool differ = false;
  for (std::size_t tried = 0; tried < rows_ && !differ; ++tried) {
    for (std::size_t k = first; k < last; ++k) {
      entries_[k].key = points.use(entries_[k].point)[row];
      differ |= entries_[k].key != entries_[first].key;
    }
    row = (row + 1) % rows_;
  }
  Entry* entries = entries_.data();
  std::nth_element(entries + first, entries + middle, entries + last,
                   [](const Entry& a, const Entry& b) { return a.key < b.key; });
  split(points, 2 * node, first, middle, row, watch);
  split(points, 2 * node + 1, middle, last, row, watch);
  for (const std::size_t child : {2 * node, 2 * node + 1}) {
    include(least_use_.data() + child * rows_, best_rank_[child]);
  }
}

std::uint32_t CornerTree::best_within(const Amount* corner, std::uint32_t limit) const {
  descend<false>(1, 0, entries_.size(), corner, limit);
  return limit;
}

bool CornerTree::any_within(const Amount* corner, std::uint32_t limit) const {
  std::uint32_t best = limit;
  descend<true>(1, 0, entries_.size(), corner, best);
  return best < limit;
}

template <bool kAnyWillDo>
void CornerTree::descend(std::size_t node, std::size_t first, std::size_t last,
                         const Amount* corner, std::uint32_t& best) const {
  if (best_rank_[node] >= best || !fits_within(least_use_.data() + node * rows_, corner, rows_)) {
    return;
  }
  if (last - first <= kLeafSize) {
    for (std::size_t k = first; k < last; ++k) {
      const bool fits = fits_within(uses_.data() + k * rows_, corner, rows_);
      if (fits && entries_[k].rank < best) best = kAnyWillDo ? 0 : entries_[k].rank;
    }
    return;
  }
  // The half that uses more tends to rank better, which then prunes the other.
  const std::size_t middle = (first + last) / 2;
  descend<kAnyWillDo>(2 * node + 1, middle, last, corner, best);
  descend<kAnyWillDo>(2 * node, first, middle, corner, best);
}

}  // namespace rap
