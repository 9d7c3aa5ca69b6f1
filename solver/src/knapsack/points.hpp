#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "knapsack/integer_problem.hpp"

namespace rap {

/// Choices to compare, in flat arrays: configurations of one subsystem, or partial designs.
struct Points {
  explicit Points(std::size_t row_count) : rows(row_count) {}

  std::size_t rows;
  std::vector<double> loss;
  std::vector<double> size;        ///< Breaks ties in loss.
  std::vector<std::uint64_t> tag;  ///< The owner's way back to what was chosen.
  std::vector<Amount> uses;

  [[nodiscard]] std::size_t count() const { return loss.size(); }
  [[nodiscard]] const Amount* use(std::size_t point) const { return uses.data() + point * rows; }
  [[nodiscard]] std::size_t capacity() const { return loss.capacity(); }
  [[nodiscard]] std::size_t bytes() const { return capacity() * bytes_per_point(rows); }
  static std::size_t bytes_per_point(std::size_t row_count) { return 8 * (3 + row_count); }

  void push(double new_loss, double new_size, std::uint64_t new_tag, const Amount* new_use) {
    loss.push_back(new_loss);
    size.push_back(new_size);
    tag.push_back(new_tag);
    for (std::size_t r = 0; r < rows; ++r) uses.push_back(new_use[r]);
  }
  /// Adds the sum of two points, unless its use is beyond `corner`.
  void push_sum(const Points& left, std::size_t a, const Points& right, std::size_t b,
                std::uint64_t new_tag, const Amount* corner) {
    bool fits = true;
    for (std::size_t r = 0; r < rows; ++r) fits &= left.use(a)[r] + right.use(b)[r] <= corner[r];
    if (!fits) return;
    loss.push_back(left.loss[a] + right.loss[b]);
    size.push_back(left.size[a] + right.size[b]);
    tag.push_back(new_tag);
    for (std::size_t r = 0; r < rows; ++r) uses.push_back(left.use(a)[r] + right.use(b)[r]);
  }
  void reserve(std::size_t points) {
    loss.reserve(points);
    size.reserve(points);
    tag.reserve(points);
    uses.reserve(points * rows);
  }
  void clear() {
    loss.clear();
    size.clear();
    tag.clear();
    uses.clear();
  }
};

inline double priced_cost(const Points& points, std::size_t point, std::span<const double> prices) {
  double cost = points.loss[point];
  const Amount* use = points.use(point);
  for (std::size_t r = 0; r < prices.size(); ++r) cost += prices[r] * static_cast<double>(use[r]);
  return cost;
}

inline bool fits_within(const Amount* use, const Amount* corner, std::size_t rows) {
  bool fits = true;
  for (std::size_t r = 0; r < rows; ++r) fits &= use[r] <= corner[r];
  return fits;
}

}  // namespace rap
