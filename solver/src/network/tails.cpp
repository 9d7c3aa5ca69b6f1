#include "network/tails.hpp"

#include <algorithm>
#include <numeric>

#include "support/vectorised.hpp"

namespace rap::network {
namespace {

/// The most by which tail a can fail more often than tail b, after any start within the bounds.
/// Node 0 takes whatever chance the other nodes and the ends leave.
RAP_VECTORISED double most_excess(const double* a, const double* b, const double* least,
                                  const double* most, std::size_t width) {
  const double first = a[0] - b[0];
  double apart = first * (first > 0 ? most[0] : least[0]);
  double together = first - first * (first > 0 ? least[width] : most[width]);
#pragma omp simd reduction(+ : apart, together)
  for (std::size_t v = 1; v < width; ++v) {
    const double excess = a[v] - b[v];
    apart += excess * (excess > 0 ? most[v] : least[v]);
    together += (excess - first) * (excess > first ? most[v] : least[v]);
  }
  return std::min(apart, together + 1e-15 * static_cast<double>(width) * std::abs(first));
}

}  // namespace

Tails::Tails(const Diagram& diagram, std::span<const Front* const> hulls,
             std::span<const Front* const> starts, double slope, std::size_t most_kept,
             Watch& watch)
    : slope_(slope), most_kept_(most_kept), watch_(watch), levels_(hulls.size() + 1) {
  if (std::ranges::any_of(hulls, [](const Front* hull) { return hull->count() == 0; })) return;
  find_reach(diagram, starts);
  levels_.back() = {0, {0}, {}, {{0, 0}}};
  for (std::size_t level = hulls.size(); level-- > 0;) extend(diagram, level, *hulls[level]);
}

void Tails::find_reach(const Diagram& diagram, std::span<const Front* const> starts) {
  reach_.push_back({{1, 0}, {1, 0}, {1, 0}});
  for (std::size_t level = 0; level + 1 < starts.size(); ++level) {
    const Reach now = reach_.back();
    const std::size_t width = diagram.levels[level + 1].size();
    const std::vector<double> none(width + 1);
    Reach& next = reach_.emplace_back(Reach{none, none, none});
    const std::vector<double>& fails = starts[level]->fails;
    const auto [best, worst] = std::ranges::minmax(fails);
    const double typical = fails[fails.size() / 2];
    const auto move = [&](std::size_t from, int to, double least, double most, double share) {
      const std::size_t place = to < 0 ? width : static_cast<std::size_t>(to);
      next.least[place] += now.least[from] * least;
      next.most[place] = std::min(1.0, next.most[place] + now.most[from] * most);
      next.typical[place] += now.typical[from] * share;
    };
    move(diagram.levels[level].size(), -1, 1, 1, 1);
    for (std::size_t v = 0; v < diagram.levels[level].size(); ++v) {
      const Diagram::Node& node = diagram.levels[level][v];
      if (node.if_works == node.if_fails) {
        move(v, node.if_works, 1, 1, 1);
        continue;
      }
      move(v, node.if_works, 1 - worst, 1 - best, 1 - typical);
      move(v, node.if_fails, best, worst, typical);
    }
  }
}

void Tails::extend(const Diagram& diagram, std::size_t level, const Front& hull) {
  const Level& next = levels_[level + 1];
  Level candidates{diagram.levels[level].size(), {}, {}, {}};
  watch_.require(8 * next.price.size() * hull.count() * (candidates.width + 6) * levels_.size());
  for (std::size_t tail = 0; tail < next.price.size(); ++tail) {
    const double* after = fails(level + 1, tail);
    const auto from = [&](int node) {
      return node >= 0 ? after[node] : node == Diagram::kFails ? 1.0 : 0.0;
    };
    for (std::size_t item = 0; item < hull.count(); ++item) {
      const double q = hull.fails[item];
      candidates.price.push_back(next.price[tail] + hull.price[item]);
      candidates.origin.emplace_back(item, tail);
      for (const Diagram::Node& node : diagram.levels[level])
        candidates.fails.push_back(q * from(node.if_fails) + (1 - q) * from(node.if_works));
    }
  }
  keep_useful(candidates, level);
}

void Tails::keep_useful(const Level& candidates, std::size_t level) {
  const std::size_t width = candidates.width;
  const Reach& reach = reach_[level];
  std::vector<std::pair<double, std::size_t>> order;
  for (std::size_t k = 0; k < candidates.price.size(); ++k) {
    const double* own = candidates.fails.data() + k * width;
    order.emplace_back(
        candidates.price[k] +
            slope_ * std::inner_product(own, own + width, reach.typical.begin(), 0.0),
        k);
  }
  std::ranges::sort(order);
  Level& kept = levels_[level];
  kept.width = width;
  for (const auto& [cost, k] : order) {
    const double* own = candidates.fails.data() + k * width;
    // How much a kept tail could cost more than this one; the least of that, and which.
    std::pair<double, std::size_t> nearest{kInfinity, 0};
    std::size_t tail = 0;
    for (; tail < kept.price.size() && nearest.first > 0; ++tail) {
      const double excess = width == 0 ? 0
                                       : most_excess(fails(level, tail), own, reach.least.data(),
                                                     reach.most.data(), width);
      nearest = std::min(nearest, {kept.price[tail] - candidates.price[k] + slope_ * excess, tail});
    }
    watch_.tick(1 + tail * (1 + width / 8));
    if (nearest.first <= 0) continue;
    if (kept.price.size() == most_kept_) {
      kept.price[nearest.second] -= nearest.first;
      continue;
    }
    kept.price.push_back(candidates.price[k]);
    kept.fails.insert(kept.fails.end(), own, own + width);
    kept.origin.push_back(candidates.origin[k]);
  }
}

double Tails::least_cost() const {
  double least = kInfinity;
  for (std::size_t tail = 0; tail < count(0); ++tail)
    least = std::min(least, price(0, tail) + slope_ * *fails(0, tail));
  return least;
}

std::vector<std::size_t> Tails::cheapest() const {
  std::vector<std::size_t> items;
  std::size_t tail = 0;
  for (std::size_t level = 0; level + 1 < levels_.size(); ++level) {
    items.push_back(levels_[level].origin[tail].first);
    tail = levels_[level].origin[tail].second;
  }
  return items;
}

}  // namespace rap::network
