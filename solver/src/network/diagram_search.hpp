#pragma once

#include "network/budget_table.hpp"
#include "network/node.hpp"
#include "network/tails.hpp"

namespace rap::network {

/// Equips a network's children one level at a time, depth first and best bound first. A partial
/// design is a chance for each node of its level. The tails bound its priced cost, and a budget
/// table its chance of failure.
class DiagramSearch {
 public:
  DiagramSearch(const Diagram& diagram, std::span<const Front> choices,
                std::span<const Amount> room, Goal& goal, Watch& watch);

  /// Adds the ways that the line wants and the goal admits. `tails` are for the line's slope.
  void run(const Line& line, const Tails& tails, Front& found);

 private:
  struct Branch {
    double fails;  // A bound.
    double cost;
    double size;
    std::size_t item;
  };
  /// The chances of a level's nodes and of having failed, as a straight line in one child's.
  struct Split {
    std::vector<double> if_works;
    std::vector<double> if_fails;
    double failed_if_works = 0;
    double failed_if_fails = 0;
    std::vector<Line> lines;
    std::vector<Branch> branches;
  };

  void descend(std::size_t level, const std::vector<double>& reach, double failed, double price,
               double size);
  void split(std::size_t level, const std::vector<double>& reach, double failed);
  void find_branches(std::size_t level, double price, double size);
  /// Sets the next level's slack. Returns whether the item fits.
  bool takes(std::size_t level, std::size_t item);
  [[nodiscard]] bool is_hopeless(std::size_t level, const Branch& branch) const;
  void accept(double size);
  void refine();

  const Diagram& diagram_;
  std::span<const Front> choices_;
  Goal& goal_;
  Watch& watch_;
  std::size_t rows_;
  std::vector<Amount> least_use_;    // Per level and row.
  std::vector<Amount> slack_;        // Before each level, per row.
  std::vector<double> least_size_;   // From each level on.
  std::vector<double> least_price_;  // On each level.
  std::vector<Split> splits_;
  std::vector<std::vector<double>> reach_;
  std::vector<std::size_t> items_;
  double most_fails_;

  Line line_{};
  const Tails* tails_ = nullptr;
  Front* found_ = nullptr;

  std::optional<BudgetTable> table_;
  std::size_t steps_ = 8;
  std::size_t next_refinement_;
};

}  // namespace rap::network
