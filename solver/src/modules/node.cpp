#include "modules/node.hpp"

#include <algorithm>

namespace rap::modules {

bool Goal::admits(double loss, double size) {
  constexpr double kModuleTie = 4 * kTie;
  if (!only_best) return loss <= most_loss;
  if (loss > most_loss * (1 + kModuleTie) ||
      (loss >= most_loss * (1 - kModuleTie) && size >= best_size))
    return false;
  most_loss = std::min(most_loss, loss);
  best_size = size;
  return true;
}

double Node::cheapest(double slope, Front& found) {
  const Front& all = hull();
  const double least = all.least_cost(slope);
  std::size_t best = 0;
  while (best + 1 < all.count() && all.price[best] + slope * all.fails[best] > least) ++best;
  // The corners around it tell the search for prices how the loss bends.
  for (std::size_t k = 0; k < all.count(); ++k) {
    if (k == best || std::has_single_bit(k > best ? k - best : best - k)) found.add(all, k);
  }
  return least;
}

Front Node::list(const Envelope& envelope) {
  Goal goal;
  Front found(rows());
  if (!envelope.lines().empty()) list(envelope.lines(), goal, found);
  return found;
}

void Node::keep_undominated(const Front& candidates, Goal& goal, Front& found) const {
  setting_.watch.require(3 * candidates.menu.bytes());
  for (const std::uint32_t item : setting_.pareto.survivors(candidates.menu.points())) {
    if (goal.admits(candidates.loss(item), candidates.size(item))) found.add(candidates, item);
  }
}

std::unique_ptr<Node> node_for(const Setting& setting, const Module& module, const Place& place) {
  switch (module.kind) {
    case Module::Kind::subsystem:
      return leaf_node(setting, module, place);
    case Module::Kind::copies:
      return copies_node(setting, module, place);
    case Module::Kind::network:
      return network_node(setting, module, place);
    default:
      return pair_node(setting, module.children, module.kind == Module::Kind::series, place);
  }
}

}  // namespace rap::modules
