#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "knapsack/menu.hpp"

namespace rap::exact {

/// The configurations met so far, laid out so that many subsystems are priced at once.
class Pool {
 public:
  /// Subsystems per block.
  static constexpr std::size_t kLanes = 16;

  Pool(std::size_t subsystems, std::size_t rows);

  /// Takes in a menu with every subsystem in it.
  void add(Menu menu);

  /// Picks each subsystem's cheapest configuration, of which it must have one. Returns the loss of
  /// that design and sets `use` to its use of each row.
  double pick(std::span<const double> prices, std::span<double> use);

  /// The slot of each subsystem's last pick. Slots keep their meaning as the pool grows.
  [[nodiscard]] const std::vector<std::int64_t>& picks() const { return picks_; }
  /// The priced cost of a subsystem's last pick.
  [[nodiscard]] double cost(std::size_t subsystem) const { return costs_[subsystem]; }
  /// One configuration per subsystem: those in the given slots.
  [[nodiscard]] Menu configurations(std::span<const std::int64_t> slots) const;

  [[nodiscard]] std::size_t entries() const { return entries_; }
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

 private:
  std::size_t rows_;
  // Per block: for each slot, kLanes losses and then kLanes uses of each row.
  std::vector<std::vector<double>> blocks_;
  std::vector<std::size_t> filled_;  // Slots in use, per subsystem.
  std::vector<Menu> menus_;
  std::vector<std::int64_t> picks_;
  std::vector<double> costs_;
  std::size_t entries_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace rap::exact
