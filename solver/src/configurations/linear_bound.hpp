#pragma once

#include <span>
#include <utility>
#include <vector>

#include "configurations/listing.hpp"

namespace rap {

/// A lower bound on a configuration's priced cost that is linear in its counts. It is tight because
/// it is fitted to one number of units at a time.
class LinearBound {
 public:
  /// Call it when the components or their prices have changed. The units come on top of a
  /// `base` of strength.
  void prepare(std::span<const PricedComponent> components, double base);

  /// Sets the components' reduced costs, sorts by them, and returns the bound's constant term.
  /// Returns infinity instead if no configuration of this many units costs `cap` or less.
  double fit(std::span<PricedComponent> components, int units, double cap);

 private:
  [[nodiscard]] double slope_on_hull(int units) const;

  double base_ = 0;
  std::vector<std::pair<double, double>> hull_;  // (strength, price), both rising.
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
