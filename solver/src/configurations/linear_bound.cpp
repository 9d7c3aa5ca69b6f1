// The loss is convex in the sum of the units' strengths, so for any mu >= 0 it is at least its
// tangent of slope -mu, which is linear in the counts.

#include "configurations/linear_bound.hpp"

#include <algorithm>
#include <cmath>

namespace rap {
namespace {

/// Minus the slope of the loss at a strength. Any value gives a valid bound, so it may be rough.
double slope_at(double strength) {
  const double fails = std::exp(-std::clamp(strength, 0.0, kPerfectStrength));
  return fails / std::max(1 - fails, 1e-6);
}

/// Where the loss's tangent of slope -mu meets zero strength, or a little below.
double tangent_intercept(double mu) {
  if (mu > 0.01) return std::log1p(mu) + mu * std::log1p(1 / mu);
  return (1 + mu) * mu * (1 - mu * (1.0 / 2 - mu * (1.0 / 3 - mu / 4))) - mu * std::log(mu);
}

/// Returns the least of them.
double set_reduced(std::span<PricedComponent> components, double mu) {
  double least = kInfinity;
  for (PricedComponent& component : components) {
    const double gain = mu * component.strength;
    component.reduced = component.price - gain - kSumRounding * (component.magnitude + gain);
    least = std::min(least, component.reduced);
  }
  return least;
}

void sort_by_reduced(std::span<PricedComponent> components) {
  std::ranges::sort(components, [](const PricedComponent& a, const PricedComponent& b) {
    return a.reduced != b.reduced ? a.reduced < b.reduced : a.index < b.index;
  });
}

/// The best slope when stock keeps the best components from filling the subsystem: bisects for the
/// strength at which the cheapest units in stock have that very strength. Leaves the components
/// fitted.
double slope_within_stock(std::span<PricedComponent> components, int units, double base) {
  double low = 0;
  double high = units * std::ranges::max(components, {}, &PricedComponent::strength).strength;
  double mu = 0;
  for (int step = 0; step < 14; ++step) {
    const double middle = (low + high) / 2;
    mu = slope_at(base + middle);
    set_reduced(components, mu);
    sort_by_reduced(components);
    double strength = 0;
    int left = units;
    for (const PricedComponent& component : components) {
      strength += std::min(left, component.most) * component.strength;
      left -= std::min(left, component.most);
    }
    (strength > middle ? low : high) = middle;
  }
  return mu;
}

}  // namespace

// The lower convex hull of (strength, price), from the cheapest component to the strongest.
void LinearBound::prepare(std::span<const PricedComponent> components, double base) {
  base_ = base;
  hull_.clear();
  for (const PricedComponent& component : components)
    hull_.emplace_back(component.strength, component.price);
  std::ranges::sort(hull_);
  std::size_t size = 0;
  for (const auto& [strength, price] : hull_) {
    if (size > 0 && hull_[size - 1].first == strength) continue;
    while (size > 0 && hull_[size - 1].second >= price) --size;
    for (; size > 1; --size) {
      const auto& [x0, y0] = hull_[size - 2];
      const auto& [x1, y1] = hull_[size - 1];
      if ((y1 - y0) * (strength - x1) < (price - y1) * (x1 - x0)) break;
    }
    hull_[size++] = {strength, price};
  }
  hull_.resize(size);
}

// The best mu is the loss's slope where fractional units from the hull cost least.
double LinearBound::slope_on_hull(int units) const {
  double edge_before = 0;
  for (std::size_t v = 0;; ++v) {
    const double slope = slope_at(base_ + units * hull_[v].first);
    const double edge = v + 1 == hull_.size() ? kInfinity
                                              : (hull_[v + 1].second - hull_[v].second) /
                                                    (hull_[v + 1].first - hull_[v].first);
    if (slope <= edge) return std::max(slope, edge_before);
    edge_before = edge;
  }
}

double LinearBound::fit(std::span<PricedComponent> components, int units, double cap) {
  const auto constant = [&](double mu) {
    return tangent_intercept(mu) * (1 - kSumRounding) - mu * base_ * (1 + kSumRounding) -
           2 * kLeastFailure;
  };
  const double mu = slope_on_hull(units);
  const double unlimited = constant(mu);
  if (unlimited + units * set_reduced(components, mu) > cap) return kInfinity;
  sort_by_reduced(components);
  return components.front().most < units ? constant(slope_within_stock(components, units, base_))
                                         : unlimited;
}

}  // namespace rap
