#pragma once

// With everything else fixed, a design's priced cost is a straight line in any one module's chance
// of failure F. So the least cost is always at a corner of the lower convex hull of a module's
// (price, F), and all that the rest of the design can do for the module is a few such lines.

#include <span>
#include <vector>

#include "knapsack/menu.hpp"

namespace rap::modules {

/// Ways to equip a module, with the price and the chance of failure of each.
struct Front {
  explicit Front(std::size_t rows) : menu(rows) {}

  Menu menu;
  std::vector<double> price;
  std::vector<double> fails;

  [[nodiscard]] std::size_t count() const { return price.size(); }
  [[nodiscard]] double loss(std::size_t item) const { return menu.points().loss[item]; }
  [[nodiscard]] double size(std::size_t item) const { return menu.points().size[item]; }
  [[nodiscard]] const Amount* use(std::size_t item) const { return menu.points().use(item); }

  void add(double new_loss, double new_size, const Amount* new_use, std::span<const Part> parts,
           double new_price);
  void add(const Front& other, std::size_t item);
  /// Adds the sum of one item from each of several fronts.
  void add_sum(double new_loss, std::span<const Front* const> fronts,
               std::span<const std::size_t> items);
  /// The least of price + slope * F.
  [[nodiscard]] double least_cost(double slope) const;
};

/// A way to equip a module is wanted if constant + slope * F + price <= 0 on some line.
struct Line {
  double constant;
  double slope;
};

/// The points (x, y) that give the least x + t y for some t from 0 to `most`, by rising x.
std::vector<std::size_t> corners(std::span<const double> x, std::span<const double> y, double most);

Front hull_of(const Front& front, double most_slope);

/// The lowest of some lines, for F from 0 to 1.
class Envelope {
 public:
  /// Leaves out the lines under which nothing on `hull`, and so nothing at all, is wanted.
  Envelope(const std::vector<Line>& lines, const Front& hull);

  [[nodiscard]] const std::vector<Line>& lines() const { return lines_; }
  /// Minus infinity if there is no line.
  [[nodiscard]] double most_price(double fails) const;

 private:
  std::vector<Line> lines_;        // By falling slope.
  std::vector<double> crossings_;  // The F from which each next line is lower.
};

/// The lines that want whatever costs within `window` more than the best, at some slope up to
/// `most`.
Envelope near_hull(const Front& hull, double most_slope, double window);

}  // namespace rap::modules
