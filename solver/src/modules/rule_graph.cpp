#include "modules/rule_graph.hpp"

#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <unordered_set>

namespace rap::modules {

RuleGraph::RuleGraph(std::vector<Layer> layers, std::span<const Amount> capacities,
                     double most_cost, Watch& watch)
    : layers_(std::move(layers)),
      edges_(layers_.size()),
      so_far_(layers_.size() + 1),
      onward_(layers_.size() + 1),
      capacities_(capacities),
      to_come_(capacities.size()),
      last_layers_(capacities.size()) {
  for (std::size_t l = 0; l < layers_.size(); ++l) {
    for (std::size_t place = 0; place < layers_[l].rules.size(); ++place) {
      const std::size_t rule = layers_[l].rules[place];
      const Range range = range_of(layers_[l], place);
      to_come_[rule] = {to_come_[rule].least + range.least, to_come_[rule].most + range.most};
      last_layers_[rule] = l;
    }
  }
  so_far_.front() = {0};
  for (std::size_t l = 0; l < layers_.size(); ++l) add_layer(l, most_cost, watch);
  onward_.back().assign(so_far_.back().size(), 0);
  for (std::size_t l = layers_.size(); l-- > 0;) {
    onward_[l].assign(so_far_[l].size(), kInfinity);
    for (const auto [from, to, choice] : edges_[l])
      onward_[l][from] = std::min(onward_[l][from], layers_[l].costs[choice] + onward_[l + 1][to]);
  }
}

RuleGraph::Range RuleGraph::range_of(const Layer& layer, std::size_t place) {
  if (layer.costs.empty()) return {};
  Range range{kMaxAmount, -kMaxAmount};
  for (std::size_t k = place; k < layer.terms.size(); k += layer.rules.size())
    range = {std::min(range.least, layer.terms[k]), std::max(range.most, layer.terms[k])};
  return range;
}

void RuleGraph::add_layer(std::size_t l, double most_cost, Watch& watch) {
  const Layer& layer = layers_[l];
  const std::size_t width_before = open_.size();
  std::vector<std::size_t> slots;
  for (std::size_t place = 0; place < layer.rules.size(); ++place) {
    const std::size_t rule = layer.rules[place];
    const Range range = range_of(layer, place);
    to_come_[rule] = {to_come_[rule].least - range.least, to_come_[rule].most - range.most};
    slots.push_back(static_cast<std::size_t>(std::ranges::find(open_, rule) - open_.begin()));
    if (slots.back() == open_.size()) open_.push_back(rule);
  }
  std::vector<std::size_t> staying;
  for (std::size_t slot = 0; slot < open_.size(); ++slot) {
    if (last_layers_[open_[slot]] > l) staying.push_back(slot);
  }

  std::vector<Amount> next;
  const auto state = [&](std::uint32_t node) {
    return std::span(next).subspan(node * staying.size(), staying.size());
  };
  const auto hash = [&](std::uint32_t node) {
    return boost::hash_range(state(node).begin(), state(node).end());
  };
  const auto same = [&](std::uint32_t a, std::uint32_t b) {
    return std::ranges::equal(state(a), state(b));
  };
  std::unordered_set<std::uint32_t, decltype(hash), decltype(same)> nodes(16, hash, same);
  std::vector<double>& costs = so_far_[l + 1];
  std::vector<Amount> left(open_.size());
  for (std::uint32_t from = 0; from < so_far_[l].size(); ++from) {
    watch.tick(layer.costs.size() * (4 + open_.size()));
    for (std::uint32_t choice = 0; choice < layer.costs.size(); ++choice) {
      const double cost = so_far_[l][from] + layer.costs[choice];
      for (std::size_t slot = 0; slot < open_.size(); ++slot)
        left[slot] =
            slot < width_before ? allowed_[from * width_before + slot] : capacities_[open_[slot]];
      bool fits = cost <= most_cost;
      for (std::size_t place = 0; place < slots.size(); ++place) {
        // To allow more than can come is to allow all of it.
        const Range& rest = to_come_[layer.rules[place]];
        Amount& own = left[slots[place]];
        own = std::min(own - layer.terms[choice * slots.size() + place], rest.most);
        fits &= own >= rest.least;
      }
      if (!fits) continue;
      for (const std::size_t slot : staying) next.push_back(left[slot]);
      const auto [node, is_new] = nodes.insert(static_cast<std::uint32_t>(costs.size()));
      is_new ? costs.push_back(cost) : next.resize(next.size() - staying.size());
      costs[*node] = std::min(costs[*node], cost);
      edges_[l].push_back({from, *node, choice});
    }
    watch.require(bytes_ + 32 * edges_[l].size() + 16 * next.size() + 64 * costs.size());
  }
  bytes_ += 24 * edges_[l].size() + 24 * costs.size();
  allowed_ = std::move(next);
  std::erase_if(open_, [&](std::size_t rule) { return last_layers_[rule] == l; });
}

std::vector<std::uint32_t> RuleGraph::cheapest_path() const {
  std::vector<std::uint32_t> choices;
  std::uint32_t node = 0;
  for (std::size_t l = 0; l < layers_.size(); ++l) {
    const Edge best = std::ranges::min(edges_[l], {}, [&](const Edge& edge) {
      return edge.from == node ? layers_[l].costs[edge.choice] + onward_[l + 1][edge.to]
                               : kInfinity;
    });
    choices.push_back(best.choice);
    node = best.to;
  }
  return choices;
}

std::vector<double> RuleGraph::costs_around(std::size_t layer) const {
  std::vector<double> costs(layers_[layer].costs.size(), kInfinity);
  for (const auto [from, to, choice] : edges_[layer])
    costs[choice] = std::min(costs[choice], so_far_[layer][from] + onward_[layer + 1][to]);
  return costs;
}

}  // namespace rap::modules
