#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "configurations/corner_tree.hpp"
#include "knapsack/points.hpp"
#include "rap/result.hpp"
#include "support/watch.hpp"

namespace rap {

/// Finds the points that no other dominates. Keeps its buffers between calls.
class Pareto {
 public:
  Pareto(double tolerance, Watch& watch) : tolerance_(tolerance), watch_(watch) {}

  /// With many rows dominance is dear to test, so a search may skip it where it is also rare.
  enum class Filter { always, if_it_pays };

  /// The undominated points, by rising loss and then size. Valid until the next call.
  std::span<const std::uint32_t> survivors(const Points& points, Filter filter = Filter::always);

  /// A copy of the survivors.
  Points undominated(const Points& points);

  /// What survivors() needs for each point, at most.
  static std::size_t bytes_per_point(std::size_t rows) { return 64 + 12 * rows; }

 private:
  struct Keyed {
    double key;
    std::uint32_t point;
  };

  void rank(const Points& points);
  void sort(Keyed* first, Keyed* last);
  bool few_are_dominated(const Points& points);
  bool joins_staircase(Amount x, Amount y);

  double tolerance_;
  Watch& watch_;
  std::vector<Keyed> keyed_;
  std::vector<std::uint32_t> ranked_;
  std::vector<std::pair<Amount, Amount>> staircase_;
  CornerTree tree_;
};

}  // namespace rap
