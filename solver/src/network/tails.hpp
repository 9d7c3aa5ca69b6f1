#pragma once

#include "network/front.hpp"
#include "problem/watch.hpp"

namespace rap::network {

/// The cheapest ways to finish a network from each level, at one slope. A tail is a price and a
/// chance of failure from each node of its level, so what it costs after a given start is a dot
/// product. A tail is dropped if another costs no more after every start that can occur.
class Tails {
 public:
  /// `hulls` are the children's, by level, and a start takes an item from each of `starts`.
  /// With more than `most_kept` tails on a level, the rest
  /// are merged into bounds.
  Tails(const Diagram& diagram, std::span<const Front* const> hulls,
        std::span<const Front* const> starts, double slope, std::size_t most_kept, Watch& watch);

  /// A lower bound on the network's price + slope * F.
  [[nodiscard]] double least_cost() const;
  /// The item of each hull in a way that costs that, if nothing was merged.
  [[nodiscard]] std::vector<std::size_t> cheapest() const;

  [[nodiscard]] std::size_t count(std::size_t level) const { return levels_[level].price.size(); }
  [[nodiscard]] double price(std::size_t level, std::size_t tail) const {
    return levels_[level].price[tail];
  }
  [[nodiscard]] const double* fails(std::size_t level, std::size_t tail) const {
    return levels_[level].fails.data() + tail * levels_[level].width;
  }

 private:
  struct Level {
    std::size_t width = 0;
    std::vector<double> price;
    std::vector<double> fails;
    std::vector<std::pair<std::size_t, std::size_t>> origin;  // (item of the hull, next tail)
  };
  /// The chance of reaching each node, and last that of having ended.
  struct Reach {
    std::vector<double> least;
    std::vector<double> most;
    std::vector<double> typical;
  };

  void find_reach(const Diagram& diagram, std::span<const Front* const> starts);
  void extend(const Diagram& diagram, std::size_t level, const Front& hull);
  void keep_useful(const Level& candidates, std::size_t level);

  double slope_;
  std::size_t most_kept_;
  Watch& watch_;
  std::vector<Reach> reach_;
  std::vector<Level> levels_;
};

}  // namespace rap::network
