#pragma once

#include <array>

#include "network/front.hpp"

namespace rap::network {

/// The least chance of failure from each node of a network on what is left of two limits, if each
/// child could be equipped after seeing which of those before it work. Budgets are on a grid,
/// rounded in the bound's favour.
class BudgetTable {
 public:
  /// `slack` is each row's room beyond the least that the choices use.
  BudgetTable(const Diagram& diagram, std::span<const Front> choices, std::span<const Amount> slack,
              std::size_t steps);

  /// What a table would hold, and the steps of work to fill it.
  static std::size_t cells(const Diagram& diagram, std::size_t steps);
  [[nodiscard]] static std::size_t work(const Diagram& diagram, std::span<const Front> choices,
                                        std::size_t steps);

  /// The cell for a slack that is left.
  [[nodiscard]] std::size_t cell(const Amount* slack) const {
    const auto step = [&](std::size_t axis) {
      return sizes_[axis] == 1
                 ? 0
                 : static_cast<std::size_t>(
                       static_cast<double>(slack[rows_[axis]]) * per_step_[axis] + 1e-9);
    };
    return step(0) * sizes_[1] + step(1);
  }
  [[nodiscard]] double fails(std::size_t level, std::size_t node, std::size_t cell) const {
    return fails_[(firsts_[level] + node) * sizes_[0] * sizes_[1] + cell];
  }

 private:
  void fill(const Diagram& diagram, std::size_t level, const Front& choices);

  std::array<std::size_t, 2> rows_{};
  std::array<std::size_t, 2> sizes_{1, 1};
  std::array<double, 2> per_step_{};
  std::vector<std::size_t> firsts_;  // Each level's first node. Two for the ends come before all.
  std::vector<double> fails_;
};

/// The least use of a row among some choices.
Amount least_use(const Front& choices, std::size_t row);

}  // namespace rap::network
