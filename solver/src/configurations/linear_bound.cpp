// The chance of failure is at least exp(offset - w), where w sums the units' weights; when one unit
// suffices, weights are strengths, the offset is 0 and that is exact. The loss is convex in w, so
// for any mu >= 0 it is at least its tangent of slope -mu, which is linear in the counts.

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

/// ln(works / fails). Raising a reliability near 0 keeps the bound valid and the odds finite.
double log_odds(double strength) { return strength - loss_at(std::max(strength, 1e-9)); }

/// The log of the sum, over w below `required`, of C(units, w) * odds^w, and its derivative in the
/// log of the odds, which is the mean number of working units in a failed subsystem.
std::pair<double, double> failing_states(int units, int required, double log_odds) {
  double log_term = 0;
  double log_scale = 0;
  double sum = 1;
  double working = 0;
  for (int w = 1; w < required; ++w) {
    log_term += std::log(static_cast<double>(units - w + 1) / w) + log_odds;
    const double shrink = std::exp(-std::abs(log_term - log_scale));
    const bool largest = log_term > log_scale;
    sum = largest ? sum * shrink + 1 : sum + shrink;
    working = largest ? working * shrink + w : working + w * shrink;
    log_scale = std::max(log_scale, log_term);
  }
  return {log_scale + std::log(sum), working / sum};
}

// For k-out-of-n. By Maclaurin's inequality, the chance of failure is at least what it would be if
// the odds of every unit were their geometric mean. That is log-convex in the counts; its tangent,
// taken at the best single component, gives the weights. Returns the offset.
double set_voting_weights(std::span<PricedComponent> components, int units, int required) {
  double least_cost = kInfinity;
  double offset = 0;
  double share = 0;
  for (const PricedComponent& component : components) {
    const double odds = log_odds(component.strength);
    const auto [log_sum, working] = failing_states(units, required, odds);
    const double cost = loss_at(std::max(units * component.strength - log_sum, kLeastFailure)) +
                        units * component.price;
    if (cost >= least_cost) continue;
    least_cost = cost;
    offset = log_sum - working * odds;
    offset -= 1e-11 * (1 + std::abs(log_sum) + working * std::abs(odds));
    share = working / units;
  }
  for (PricedComponent& component : components) {
    component.weight =
        (std::max(component.strength, 1e-9) - share * log_odds(component.strength)) * (1 + 1e-11);
  }
  return offset;
}

/// Returns the least of them.
double set_reduced(std::span<PricedComponent> components, double mu) {
  double least = kInfinity;
  for (PricedComponent& component : components) {
    const double gain = mu * component.weight;
    component.reduced = component.price - gain - kRounding * (component.magnitude + gain);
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
/// weight at which the cheapest units in stock have that very weight. Leaves the components fitted.
double slope_within_stock(std::span<PricedComponent> components, int units, double offset) {
  double low = 0;
  double high = units * std::ranges::max(components, {}, &PricedComponent::weight).weight;
  double mu = 0;
  for (int step = 0; step < 14; ++step) {
    const double middle = (low + high) / 2;
    mu = slope_at(middle - offset);
    set_reduced(components, mu);
    sort_by_reduced(components);
    double weight = 0;
    int left = units;
    for (const PricedComponent& component : components) {
      weight += std::min(left, component.most) * component.weight;
      left -= std::min(left, component.most);
    }
    (weight > middle ? low : high) = middle;
  }
  return mu;
}

}  // namespace

void LinearBound::prepare(std::span<PricedComponent> components, int required) {
  required_ = required;
  if (required > 1) return;
  for (PricedComponent& component : components) component.weight = component.strength;
  find_hull(components);
}

// The lower convex hull of (weight, price), from the cheapest component to the weightiest.
void LinearBound::find_hull(std::span<const PricedComponent> components) {
  hull_.clear();
  for (const PricedComponent& component : components)
    hull_.emplace_back(component.weight, component.price);
  std::ranges::sort(hull_);
  std::size_t size = 0;
  for (const auto& [weight, price] : hull_) {
    if (size > 0 && hull_[size - 1].first == weight) continue;
    while (size > 0 && hull_[size - 1].second >= price) --size;
    for (; size > 1; --size) {
      const auto& [x0, y0] = hull_[size - 2];
      const auto& [x1, y1] = hull_[size - 1];
      if ((y1 - y0) * (weight - x1) < (price - y1) * (x1 - x0)) break;
    }
    hull_[size++] = {weight, price};
  }
  hull_.resize(size);
}

// The best mu is the loss's slope where fractional units from the hull cost least.
double LinearBound::slope_on_hull(int units, double offset) const {
  double edge_before = 0;
  for (std::size_t v = 0;; ++v) {
    const double slope = slope_at(units * hull_[v].first - offset);
    const double edge = v + 1 == hull_.size() ? kInfinity
                                              : (hull_[v + 1].second - hull_[v].second) /
                                                    (hull_[v + 1].first - hull_[v].first);
    if (slope <= edge) return std::max(slope, edge_before);
    edge_before = edge;
  }
}

double LinearBound::fit(std::span<PricedComponent> components, int units, double cap) {
  double offset = 0;
  if (required_ > 1) {
    offset = set_voting_weights(components, units, required_);
    find_hull(components);
  }
  const auto constant = [&](double mu) {
    return tangent_intercept(mu) * (1 - kRounding) + mu * offset - 2 * kLeastFailure;
  };
  const double mu = slope_on_hull(units, offset);
  const double unlimited = constant(mu);
  if (unlimited + units * set_reduced(components, mu) > cap) return kInfinity;
  sort_by_reduced(components);
  return components.front().most < units ? constant(slope_within_stock(components, units, offset))
                                         : unlimited;
}

}  // namespace rap
