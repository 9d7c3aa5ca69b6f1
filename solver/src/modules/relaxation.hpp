#pragma once

#include "modules/box.hpp"
#include "modules/expansion.hpp"

namespace rap::modules {

/// A bound for a box. A network's chance of failure F is a sum of products of chances. So log F is
/// convex in the logs of those chances, and its tangent plane is a bound that is a plain sum over
/// the levels. Any point gives a valid plane; the best is where a combination of each level's picks
/// is optimal, and coordinate descent looks for that.
///
/// If only the best design is wanted, the bound is on log F within the room. Otherwise it is on
/// price + slope * F.
class Relaxation {
 public:
  Relaxation(const NetworkQuery& query, const Box& whole, const Expansion& expansion);

  /// Raises the box's bound and sets its weights and excesses. Stops once the bound passes
  /// `threshold` or seems unable to.
  void solve(Box& box, double threshold);

  /// After a solve: the picks from `place` on in `level` are best set apart from those before.
  struct Cut {
    std::size_t level;
    std::size_t place;
  };
  Cut best_cut(const Box& box);

 private:
  /// The logs of the chances to fail and to work. For a combination, their means.
  struct Logs {
    double fails;
    double works;
  };
  /// A pick that the descent looks at: those in the combination, and those that may soon be.
  struct Likely {
    std::uint32_t place;  // In the box.
    Logs logs;
    const double* shares;
    double price;
    double weight;
    double cost;
  };
  struct Level {
    std::vector<Logs> logs;      // Of every choice.
    std::vector<double> shares;  // Of each row's slack, for every choice.
    Logs poorest{};              // No pick counts as less reliable.
    std::vector<Likely> likely;
    Logs mean{};
    double fails = 0;
    double works = 0;
    /// F is if_fails * fails + if_works * works, and a rest that has neither.
    double if_fails = 0;
    double if_works = 0;

    [[nodiscard]] const Logs& logs_of(std::uint32_t item) const {
      return logs[item].fails > poorest.fails ? poorest : logs[item];
    }
  };

  [[nodiscard]] double most_fails(double threshold) const;
  void load(const Box& box, double threshold);
  [[nodiscard]] Likely likely_at(const Box& box, std::size_t level, std::uint32_t place,
                                 double weight) const;
  void look_back();
  template <typename Visit>
  void walk(const Visit& visit);
  /// The plane's slopes on a level.
  [[nodiscard]] Logs slopes_of(const Level& level) const;
  [[nodiscard]] double cost_of(const Logs& slopes, const Logs& logs, const double* shares) const;
  void set_row_prices();
  void find_likely(const Box& box);
  void improve(Level& level);
  void sweep();
  /// The bound from the plane through the present combination, and that combination's own value.
  std::pair<double, double> evaluate(const Box& box);

  const NetworkQuery& query_;
  const Expansion& expansion_;
  bool in_logs_;
  std::size_t rows_ = 0;
  double least_price_ = 0;
  double stiffness_ = 1;  // Of the penalty on exceeding a row.

  std::vector<Level> levels_;
  std::vector<double> costs_;  // Of the picks of the box in hand, above their level's least.
  std::vector<double> use_;
  std::vector<double> multipliers_;
  std::vector<double> row_prices_;
  std::vector<double> best_;    // Each level's lowest chance of failure,
  std::vector<double> worst_;   // and its highest.
  std::vector<double> values_;  // Of the expansion.
  std::vector<double> reach_;   // The weight of each of those in F.
  double total_ = 0;            // F
};

}  // namespace rap::modules
