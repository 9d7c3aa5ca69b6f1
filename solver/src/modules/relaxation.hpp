#pragma once

#include "modules/box.hpp"

namespace rap::modules {

/// A bound for a box. A network's chance of failure F is a sum over the paths of its diagram, each
/// a product of chances. So log F is convex in the logs of those chances, and its tangent plane is
/// a bound that is a plain sum over the levels. Any point gives a valid plane; the best is where a
/// mixture of each level's picks is optimal, and coordinate descent looks for that.
///
/// If only the best design is wanted, the bound is on log F within the room. Otherwise it is on
/// price + slope * F.
class Relaxation {
 public:
  Relaxation(const Quest& quest, const Box& whole);

  /// Raises the box's bound and sets its weights and excesses. Stops once the bound passes
  /// `threshold` or seems unable to.
  void solve(Box& box, double threshold);

  /// After a solve: the picks from `place` on in `level` are best set apart from those before.
  struct Cut {
    std::size_t level;
    std::size_t place;
  };
  [[nodiscard]] Cut best_cut(const Box& box) const;

 private:
  /// The logs of the chances to fail and to work. For a mixture, their means.
  struct Logs {
    double fails;
    double works;
  };
  struct Level {
    Logs mean{};
    double fails = 0;
    double works = 0;
    /// F is rest + if_fails * fails + if_works * works.
    double rest = 0;
    double if_fails = 0;
    double if_works = 0;
    [[nodiscard]] double total() const { return rest + if_fails * fails + if_works * works; }
  };

  void load(const Box& box);
  void look_back();
  template <typename Visit>
  void walk(const Visit& visit);
  /// Sets `costs_` for a level's picks from the plane, and returns the plane's slopes.
  Logs price_level(std::size_t level, std::span<const std::size_t> picks);
  void find_likely(const Box& box, double gap);
  void improve(std::size_t level);
  void sweep();
  /// The bound from the plane through the present mixture, and that mixture's own value.
  std::pair<double, double> evaluate(const Box& box);
  [[nodiscard]] double row_price(std::size_t row) const {
    return std::max(0.0, multipliers_[row] + stiffness_ * (use_[row] - 1));
  }

  const Quest& quest_;
  bool in_logs_;
  std::size_t rows_ = 0;
  std::vector<std::vector<Logs>> logs_;      // Of every choice.
  std::vector<std::vector<double>> shares_;  // Of each row's slack, for every choice.
  double stiffness_ = 1;                     // Of the penalty on exceeding a row.

  // For the picks of the box in hand.
  std::vector<Logs> points_;
  std::vector<double> prices_;
  std::vector<double> uses_;
  std::vector<double> weights_;
  std::vector<double> costs_;
  std::vector<std::size_t> every_;
  std::vector<std::vector<std::size_t>> likely_;  // By level: those that a sweep looks at.

  std::vector<Level> levels_;
  std::vector<double> use_;
  std::vector<double> multipliers_;
  std::vector<double> row_prices_;
  std::vector<std::vector<double>> onward_;  // F from each node.
  std::vector<double> reach_;
  std::vector<double> next_reach_;
};

}  // namespace rap::modules
