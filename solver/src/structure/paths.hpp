#pragma once

#include <span>

#include "problem/layout.hpp"
#include "structure/bdd.hpp"

namespace rap {

/// An order for the blocks that arrows join.
enum class Order {
  along_paths,  ///< Each after its predecessors, and along one path as far as that allows.
  by_layers,    ///< Each after its predecessors, layer by layer.
  outward,      ///< By their distance from `in`, whichever way the arrows point.
  narrow,       ///< Each so that few undecided blocks border on the decided ones.
};

/// Those that are worth trying, the most promising first.
std::vector<Order> orders_for(const Block& diagram);

/// Positions among the diagram's children.
std::vector<int> in_order(const Block& diagram, Order order);

/// Whether working blocks lead from `in` to `out`. Throws Bdd::TooLarge.
Bdd::Id connected(const Block& diagram, Order order, std::span<const Bdd::Id> blocks, Bdd& bdd);

}  // namespace rap
