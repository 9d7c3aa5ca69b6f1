#pragma once

#include <span>
#include <vector>

#include "knapsack/integer_problem.hpp"
#include "support/watch.hpp"

namespace rap::modules {

/// All ways for some subsystems to keep some rules, as the paths of a graph with a layer for each
/// subsystem. A node is what the rules that are under way still allow, so the graph is narrow where
/// few rules cross any one layer.
class RuleGraph {
 public:
  /// A subsystem's choices, as the rules see them.
  struct Layer {
    std::vector<std::size_t> rules;  ///< Those that it has terms in.
    std::vector<double> costs;       ///< Per choice, 0 or more.
    std::vector<Amount> terms;       ///< Per choice and rule.
  };
  struct Edge {
    std::uint32_t from;  ///< Among the nodes before the layer.
    std::uint32_t to;    ///< Among those after it.
    std::uint32_t choice;
  };

  /// Leaves out paths that cost more than `most_cost`.
  RuleGraph(std::vector<Layer> layers, std::span<const Amount> capacities, double most_cost,
            Watch& watch);

  /// Infinity if there is no path.
  [[nodiscard]] double least_cost() const { return onward_.front().front(); }
  /// A choice for each layer.
  [[nodiscard]] std::vector<std::uint32_t> cheapest_path() const;
  /// For each choice of a layer, the least cost of a path through it, without the choice's own.
  [[nodiscard]] std::vector<double> costs_around(std::size_t layer) const;

  [[nodiscard]] std::span<const Edge> edges(std::size_t layer) const { return edges_[layer]; }
  /// For each node after a layer, the least cost from there on.
  [[nodiscard]] std::span<const double> costs_after(std::size_t layer) const {
    return onward_[layer + 1];
  }

 private:
  struct Range {
    Amount least = 0;
    Amount most = 0;
  };

  static Range range_of(const Layer& layer, std::size_t place);
  void add_layer(std::size_t l, double most_cost, Watch& watch);

  std::vector<Layer> layers_;
  std::vector<std::vector<Edge>> edges_;
  std::vector<std::vector<double>> so_far_;  // Per node, before each layer and after the last.
  std::vector<std::vector<double>> onward_;

  // While it is built.
  std::span<const Amount> capacities_;
  std::vector<Range> to_come_;     // Per rule.
  std::vector<std::size_t> open_;  // The rules under way.
  std::vector<Amount> allowed_;    // Per node and open rule.
  std::vector<std::size_t> last_layers_;
  std::size_t bytes_ = 0;
};

}  // namespace rap::modules
