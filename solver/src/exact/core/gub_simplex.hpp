#pragma once

#include "exact/core/core.hpp"

namespace rap::exact {

/// The linear relaxation of a Core, in which identical subsystems are one group and a variable
/// counts those of a group that take a candidate. It is a dual simplex with generalised upper
/// bounds (GUB): it has one basic variable for each row, and a key for each group that takes
/// whatever the group's other variables leave. Costs are the core's reduced costs, and a row's
/// slack costs its price.
class GubSimplex {
 public:
  struct Variable {
    std::uint32_t candidate;
    std::uint32_t key;  ///< Its group's, as a place in the node. A group's variables are adjacent.
    int least;
    int most;
    int count;  ///< At a bound unless it is basic; a basic one adds its fraction to this.
    double reduced;
  };

  struct Node {
    std::vector<Variable> variables;
    /// Per row: a variable's place, or -1 - r for row r's slack, or kStart.
    std::vector<int> basis;
    std::vector<double> left;       ///< Of each capacity, after the counts.
    double cost = 0;                ///< Of the counts.
    std::vector<double> inverse{};  ///< Of the basis, row by row.
    int updates_left = 0;           ///< Until the inverse is found afresh.
  };

  GubSimplex(const Core& core, Watch& watch);

  /// `groups` has the first open subsystem of each, and how many it has.
  [[nodiscard]] Node root(std::span<const std::pair<std::size_t, int>> groups) const;

  /// Returns a lower bound on the cost, and stops once that is above `limit`. Rounding affects only
  /// its strength: it is computed afresh from the prices, as are the reduced costs.
  double solve(Node& node, double limit);

  /// After a solve: what each basic variable adds to its count, and takes from its key's.
  [[nodiscard]] std::span<const double> fractions() const { return fractions_; }
  /// The square of a variable's effect on the rows, at their prices.
  [[nodiscard]] double weight(const Node& node, std::size_t place) const;

  /// Moves a variable that is no key to a count, at the expense of its key.
  void move(Node& node, std::size_t place, int count) const;

 private:
  /// Stands in the first basis at no cost, so that the dual prices are the start. Must be zero.
  static constexpr int kStart = std::numeric_limits<int>::min();

  struct Fault {
    double size = 1e-7;
    int row = -1;  // Of the basis. Without one it is the key of `place`.
    std::size_t place = 0;
    bool too_low = false;
  };

  [[nodiscard]] const double* use(const Variable& variable) const {
    return uses_.data() + variable.candidate * rows_;
  }
  [[nodiscard]] double cost(const Variable& variable) const { return costs_[variable.candidate]; }
  bool invert(Node& node);
  void find_values(const Node& node);
  void exchange(Node& node, std::size_t row, int entering);
  [[nodiscard]] Fault worst_fault(const Node& node) const;
  void swap_with_key(Node& node, std::size_t row, std::size_t old_key) const;
  void change_key(Node& node, const Fault& fault) const;
  bool pivot(Node& node, const Fault& fault, double room);
  double bound(Node& node);

  const Core& core_;
  Watch& watch_;
  std::size_t rows_;
  std::vector<double> scales_;  // Each row's typical change, by which it is divided.
  std::vector<double> uses_;    // Beyond those of the subsystem's first candidate.
  std::vector<double> costs_;
  std::vector<double> slack_costs_;

  std::vector<double> matrix_;
  std::vector<double> fractions_;
  std::vector<double> duals_;
  std::vector<double> effects_;
};

}  // namespace rap::exact
