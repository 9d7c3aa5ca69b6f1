#include "modules/front.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace rap::modules {

void Front::add(double new_loss, double new_size, const Amount* new_use,
                std::span<const Part> parts, double new_price) {
  menu.add(new_loss, new_size, new_use, parts);
  price.push_back(new_price);
  fails.push_back(-std::expm1(-new_loss));
}

void Front::add(const Front& other, std::size_t item) {
  menu.add(other.menu, item);
  price.push_back(other.price[item]);
  fails.push_back(other.fails[item]);
}

void Front::add_sum(double new_loss, std::span<const Front* const> fronts,
                    std::span<const std::size_t> items) {
  std::vector<Amount> total(menu.points().rows);
  std::vector<Part> parts;
  double total_size = 0;
  double total_price = 0;
  for (std::size_t k = 0; k < fronts.size(); ++k) {
    const Front& front = *fronts[k];
    for (std::size_t r = 0; r < total.size(); ++r)
      total[r] = capped_sum(total[r], front.use(items[k])[r]);
    const std::span<const Part> own = front.menu.parts(items[k]);
    parts.insert(parts.end(), own.begin(), own.end());
    total_size += front.size(items[k]);
    total_price += front.price[items[k]];
  }
  add(new_loss, total_size, total.data(), parts, total_price);
}

double Front::least_cost(double slope) const {
  double least = kInfinity;
  for (std::size_t k = 0; k < count(); ++k) least = std::min(least, price[k] + slope * fails[k]);
  return least;
}

std::vector<std::size_t> corners(std::span<const double> x, std::span<const double> y,
                                 double most) {
  std::vector<std::tuple<double, double, std::size_t>> order;
  order.reserve(x.size());
  for (std::size_t k = 0; k < x.size(); ++k) order.emplace_back(x[k], y[k], k);
  std::ranges::sort(order);
  // The t at which two points cost the same.
  const auto turn = [&](std::size_t a, std::size_t b) { return (x[b] - x[a]) / (y[a] - y[b]); };
  std::vector<std::size_t> kept;
  for (const auto& entry : order) {
    const std::size_t point = std::get<2>(entry);
    if (!kept.empty() && y[point] >= y[kept.back()]) continue;
    while (kept.size() > 1 && turn(kept.back(), point) <= turn(kept[kept.size() - 2], kept.back()))
      kept.pop_back();
    kept.push_back(point);
  }
  while (kept.size() > 1 && turn(kept[kept.size() - 2], kept.back()) > most) kept.pop_back();
  return kept;
}

Front hull_of(const Front& front, double most_slope) {
  Front hull(front.menu.points().rows);
  for (const std::size_t item : corners(front.price, front.fails, most_slope))
    hull.add(front, item);
  return hull;
}

Envelope::Envelope(const std::vector<Line>& lines, const Front& hull) {
  std::vector<double> constants;
  std::vector<double> slopes;
  for (const Line& line : lines) {
    constants.push_back(line.constant);
    slopes.push_back(line.slope);
  }
  for (const std::size_t k : corners(constants, slopes, 1)) {
    const Line& line = lines[k];
    if (line.constant + hull.least_cost(line.slope) > 0) continue;
    if (!lines_.empty())
      crossings_.push_back((line.constant - lines_.back().constant) /
                           (lines_.back().slope - line.slope));
    lines_.push_back(line);
  }
}

double Envelope::most_price(double fails) const {
  if (lines_.empty()) return -kInfinity;
  const Line& line = lines_[static_cast<std::size_t>(std::ranges::upper_bound(crossings_, fails) -
                                                     crossings_.begin())];
  return -line.constant - line.slope * fails;
}

Envelope near_hull(const Front& hull, double most_slope, double window) {
  // The best cost is concave in the slope, so it is enough to look where it bends.
  std::vector<Line> lines;
  for (std::size_t k = 0; k <= hull.count() && hull.count() > 0; ++k) {
    const double slope = k == 0 ? 0
                         : k == hull.count()
                             ? most_slope
                             : std::min(most_slope, (hull.price[k] - hull.price[k - 1]) /
                                                        (hull.fails[k - 1] - hull.fails[k]));
    const double best = hull.least_cost(slope);
    lines.push_back({-best - window - kSumRounding * std::abs(best), slope});
  }
  return {lines, hull};
}

}  // namespace rap::modules
