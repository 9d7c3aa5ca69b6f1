#pragma once

#include <span>
#include <vector>

#include "knapsack/points.hpp"
#include "rap/design.hpp"

namespace rap {

/// Configurations with their parts, subsystem after subsystem; a module counts as one.
class Menu {
 public:
  explicit Menu(std::size_t rows) : points_(rows) {}

  void add(double loss, double size, const Amount* use, std::span<const Part> parts) {
    points_.push(loss, size, parts_.size() << kLengthBits | parts.size(), use);
    for (const Part& part : parts) parts_.push_back(part);
  }
  void add(const Menu& other, std::size_t item) {
    const Points& from = other.points_;
    add(from.loss[item], from.size[item], from.use(item), other.parts(item));
  }
  /// Adds to the loss of each item from `first` on what its use of the rows weighs.
  void weigh(std::size_t first, const std::vector<IntegerProblem::Row>& rows) {
    for (std::size_t item = first; item < count(); ++item) {
      for (std::size_t r = 0; r < rows.size(); ++r)
        points_.loss[item] += rows[r].weight * static_cast<double>(points_.use(item)[r]);
    }
  }

  /// Ends one subsystem's configurations; those added next belong to the next.
  void close_subsystem() { close(true); }
  /// The same, where the next subsystem is another fragment of the same module.
  void close_fragment() { close(false); }
  /// Adds every subsystem of `other` after this menu's own.
  void append(const Menu& other) {
    for (std::size_t subsystem = 0; subsystem < other.subsystems(); ++subsystem) {
      for (std::size_t item = other.begin(subsystem); item < other.end(subsystem); ++item)
        add(other, item);
      close(other.ends_module_[subsystem]);
    }
  }
  void reserve(std::size_t items) {
    points_.reserve(items);
    parts_.reserve(2 * items);
  }
  void clear() {
    points_.clear();
    parts_.clear();
    ends_.clear();
    ends_module_.clear();
  }

  [[nodiscard]] const Points& points() const { return points_; }
  [[nodiscard]] std::size_t count() const { return points_.count(); }
  [[nodiscard]] std::size_t subsystems() const { return ends_.size(); }
  [[nodiscard]] std::size_t begin(std::size_t subsystem) const {
    return subsystem == 0 ? 0 : ends_[subsystem - 1];
  }
  [[nodiscard]] std::size_t end(std::size_t subsystem) const { return ends_[subsystem]; }
  [[nodiscard]] std::span<const Part> parts(std::size_t item) const {
    const std::uint64_t tag = points_.tag[item];
    return {parts_.data() + (tag >> kLengthBits), tag % (1 << kLengthBits)};
  }
  [[nodiscard]] int units(std::size_t item) const {
    int sum = 0;
    for (const Part& part : parts(item)) sum += part.is_copies() ? 0 : part.count;
    return sum;
  }
  [[nodiscard]] std::size_t bytes() const {
    return points_.bytes() + parts_.capacity() * sizeof(Part);
  }

  /// The design that takes items[i] for subsystem i. The last subsystem need not be closed.
  [[nodiscard]] Design design(const IntegerProblem& problem,
                              std::span<const std::size_t> items) const {
    Design design = empty_design(problem.problem());
    for (std::size_t i = 0, m = 0; i < items.size(); ++i) {
      if (i > 0 && ends_module_[i - 1]) ++m;
      problem.enter(m, parts(items[i]), design);
    }
    return design;
  }

 private:
  static constexpr int kLengthBits = 24;

  void close(bool ends_module) {
    ends_.push_back(points_.count());
    ends_module_.push_back(ends_module);
  }

  Points points_;
  std::vector<Part> parts_;
  std::vector<std::size_t> ends_;
  std::vector<bool> ends_module_;
};

}  // namespace rap
