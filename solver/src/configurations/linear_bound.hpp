#pragma once

#include <span>
#include <utility>
#include <vector>

#include "problem/integer_problem.hpp"
#include "problem/loss.hpp"

namespace rap {

/// Covers the rounding of a short sum, relative to the size of its terms.
inline constexpr double kRounding = 1e-14;

/// A component of the subsystem in hand, at some prices.
struct PricedComponent {
  int index;  ///< Within its subsystem.
  int most;
  double strength;
  double size;
  const Amount* amounts;
  double price = 0;
  double magnitude = 0;  ///< Of the terms in `price`, for rounding errors.
  double weight = 0;     ///< Stands in for `strength` where strengths do not add.
  double reduced = 0;    ///< What one unit adds to the bound.
};

/// A lower bound on a configuration's priced cost that is linear in its counts. It is tight because
/// it is fitted to one number of units at a time.
class LinearBound {
 public:
  /// Call it when the components or their prices have changed.
  void prepare(std::span<PricedComponent> components, int required);

  /// Sets the components' reduced costs, sorts by them, and returns the bound's constant term.
  /// Returns infinity instead if no configuration of this many units costs `cap` or less.
  double fit(std::span<PricedComponent> components, int units, double cap);

 private:
  void find_hull(std::span<const PricedComponent> components);
  [[nodiscard]] double slope_on_hull(int units, double offset) const;

  int required_ = 1;
  std::vector<std::pair<double, double>> hull_;  // (weight, price), both rising.
};

/// The least that `units` units add to the bound, from components sorted by fit().
inline double least_reduced(std::span<const PricedComponent> components, int units) {
  double sum = 0;
  for (const PricedComponent& component : components) {
    if (units <= component.most) return sum + units * component.reduced;
    sum += component.most * component.reduced;
    units -= component.most;
  }
  return kInfinity;
}

}  // namespace rap
