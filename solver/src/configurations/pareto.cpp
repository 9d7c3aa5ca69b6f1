#include "configurations/pareto.hpp"

#include <algorithm>
#include <boost/sort/pdqsort/pdqsort.hpp>

namespace rap {

void Pareto::sort(Keyed* first, Keyed* last) {
  const auto before = [](const Keyed& a, const Keyed& b) { return a.key < b.key; };
  watch_.tick(static_cast<std::size_t>(last - first));
  // In pieces, so that a long sort still answers to the clock.
  constexpr std::ptrdiff_t kPiece = 1 << 20;
  if (last - first > kPiece) {
    Keyed* middle = first + (last - first) / 2;
    std::nth_element(first, middle, last, before);
    sort(first, middle);
    sort(middle, last);
  } else {
    boost::sort::pdqsort_branchless(first, last, before);
  }
}

void Pareto::rank(const Points& points) {
  keyed_.resize(points.count());
  for (std::uint32_t k = 0; k < keyed_.size(); ++k) keyed_[k] = {points.loss[k], k};
  Keyed* const end = keyed_.data() + keyed_.size();
  sort(keyed_.data(), end);
  for (Keyed* first = keyed_.data(); first != end;) {
    const double tied = first->key * (1 + tolerance_);
    Keyed* last = first + 1;
    while (last != end && last->key <= tied) ++last;
    if (last - first > 1) {
      for (Keyed* k = first; k != last; ++k) k->key = points.size[k->point];
      sort(first, last);
    }
    first = last;
  }
  ranked_.resize(keyed_.size());
  for (std::size_t k = 0; k < keyed_.size(); ++k) ranked_[k] = keyed_[k].point;
}

// The staircase holds the undominated uses so far, by rising x and so by falling y.
bool Pareto::joins_staircase(Amount x, Amount y) {
  // std::upper_bound, but with no branch to mispredict.
  auto step = staircase_.begin();
  for (auto length = std::ssize(staircase_); length > 0; length /= 2) {
    step += (length - length / 2) * static_cast<int>(step[length / 2].first <= x);
  }
  if (step != staircase_.begin()) {
    if (step[-1].second <= y) return false;
    if (step[-1].first == x) --step;
  }
  const auto kept =
      std::find_if(step, staircase_.end(), [&](const auto& s) { return s.second < y; });
  if (kept == step) {
    staircase_.insert(step, {x, y});
  } else {
    *step = {x, y};
    staircase_.erase(step + 1, kept);
  }
  return true;
}

// Judged from a sample, on the tree.
bool Pareto::few_are_dominated(const Points& points) {
  constexpr std::uint32_t kSample = 64;
  const auto stride = static_cast<std::uint32_t>(ranked_.size() / kSample);
  if (stride < 4) return false;
  std::uint32_t dominated = 0;
  for (std::uint32_t k = 0; k < kSample * stride; k += stride) {
    dominated += tree_.any_within(points.use(ranked_[k]), k) ? 1 : 0;
  }
  return dominated < kSample / 4;
}

Points Pareto::undominated(const Points& points) {
  Points kept(points.rows);
  for (const std::uint32_t k : survivors(points))
    kept.push(points.loss[k], points.size[k], points.tag[k], points.use(k));
  return kept;
}

std::span<const std::uint32_t> Pareto::survivors(const Points& points, Filter filter) {
  rank(points);
  const std::size_t rows = points.rows;
  if (rows > 2) {
    tree_.build(points, ranked_, watch_);
    if (filter == Filter::if_it_pays && few_are_dominated(points)) return ranked_;
  }
  staircase_.clear();
  std::size_t kept = 0;
  for (std::uint32_t k = 0; k < ranked_.size(); ++k) {
    watch_.tick(rows);
    const Amount* use = points.use(ranked_[k]);
    const bool survives = rows > 2 ? !tree_.any_within(use, k)
                                   : joins_staircase(rows > 0 ? use[0] : 0, rows > 1 ? use[1] : 0);
    if (survives) ranked_[kept++] = ranked_[k];
  }
  return {ranked_.data(), kept};
}

}  // namespace rap
