#include "structure/paths.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <utility>

#include "support/checkpoint.hpp"

namespace rap {
namespace {

using Arrow = std::pair<int, int>;
using Successors = std::map<int, std::vector<int>>;

std::vector<int> walk_order(const Block& block, bool deep) {
  Successors successors;
  std::map<int, int> waiting;
  for (const auto& [from, to] : block.arrows) {
    successors[from].push_back(to);
    ++waiting[to];
  }
  std::vector<int> order;
  std::deque<int> ready{Block::kIn};
  std::deque<int> touched;
  while (!ready.empty() || !touched.empty()) {
    const bool stuck = ready.empty();
    const int node = stuck ? touched.front() : deep ? ready.back() : ready.front();
    stuck ? touched.pop_front() : deep ? ready.pop_back() : ready.pop_front();
    if (stuck && waiting[node] <= 0) continue;
    waiting[node] = 0;
    if (node >= 0) order.push_back(node);
    std::vector<int>& next = successors[node];
    if (deep) std::ranges::reverse(next);
    for (const int to : next) (--waiting[to] == 0 ? ready : touched).push_back(to);
  }
  return order;
}

std::vector<int> growing_order(const Block& diagram, bool narrow) {
  Successors neighbours;
  for (const auto& [from, to] : diagram.arrows) {
    if (to >= 0) neighbours[from].push_back(to);
    if (from >= 0 && to >= 0) neighbours[to].push_back(from);
  }
  for (auto& [node, own] : neighbours) {
    std::ranges::sort(own);
    own.erase(std::unique(own.begin(), own.end()), own.end());
  }
  std::vector<int> order;
  std::vector<bool> met(diagram.children.size());
  const auto is_new = [&](int node) { return !met[static_cast<std::size_t>(node)]; };
  for (std::vector<int> border{Block::kIn}; !border.empty();) {
    checkpoint();
    const auto next =
        !narrow ? border.begin() : std::ranges::min_element(border, {}, [&](int node) {
          return std::ranges::count_if(neighbours[node], is_new);
        });
    const int node = *next;
    border.erase(next);
    if (node >= 0) order.push_back(node);
    for (const int other : neighbours[node]) {
      if (is_new(other)) border.push_back(other);
      met[static_cast<std::size_t>(other)] = true;
    }
  }
  return order;
}

/// From `out` backward, until nothing changes: one pass where there is no cycle.
Bdd::Id by_passes(const Block& block, std::span<const Bdd::Id> children, Bdd& bdd) {
  Successors successors;
  for (const auto& [from, to] : block.arrows) successors[from].push_back(to);
  std::map<int, Bdd::Id> leads_out{{Block::kOut, Bdd::kTrue}};
  const auto onward = [&](int node) {
    Bdd::Id any = Bdd::kFalse;
    for (auto to = successors[node].rbegin(); to != successors[node].rend(); ++to)
      any = bdd.either(leads_out[*to], any);
    return any;
  };
  const std::vector<int> order = walk_order(block, true);
  for (bool changed = true; changed;) {
    changed = false;
    for (auto node = order.rbegin(); node != order.rend(); ++node) {
      const Bdd::Id now = bdd.both(children[static_cast<std::size_t>(*node)], onward(*node));
      changed |= std::exchange(leads_out[*node], now) != now;
    }
  }
  return onward(Block::kIn);
}

/// Decides one block after another. All that the decided ones leave behind is a set of shortcuts
/// between the blocks on their border, so the states are few where that frontier is narrow.
class FrontierWalk {
 public:
  FrontierWalk(const Block& diagram, std::vector<int> order)
      : order_(std::move(order)), arrows_at_(order_.size()) {
    std::vector<std::size_t> turn(order_.size());
    for (std::size_t k = 0; k < order_.size(); ++k) turn[static_cast<std::size_t>(order_[k])] = k;
    const auto turn_of = [&](int node) {
      return node < 0 ? SIZE_MAX : turn[static_cast<std::size_t>(node)];
    };
    for (const Arrow& arrow : diagram.arrows)
      arrows_at_[std::min(turn_of(arrow.first), turn_of(arrow.second))].push_back(arrow);
    written_ = diagram.arrows;
    std::ranges::sort(written_);
  }

  Bdd::Id function(std::span<const Bdd::Id> blocks, Bdd& bdd) const {
    const Diagram states = explore();
    std::vector<Bdd::Id> below;
    for (std::size_t turn = order_.size(); turn-- > 0;) {
      const auto from = [&](int state) {
        if (state == Diagram::kWorks) return Bdd::kTrue;
        return below.empty() ? Bdd::kFalse : below[static_cast<std::size_t>(state)];
      };
      std::vector<Bdd::Id> own;
      own.reserve(states.levels[turn].size());
      for (const Diagram::Node& node : states.levels[turn])
        own.push_back(bdd.choice(blocks[static_cast<std::size_t>(order_[turn])],
                                 from(node.if_works), from(node.if_fails)));
      below = std::move(own);
    }
    return below.front();
  }

 private:
  using Shortcuts = std::vector<Arrow>;

  [[nodiscard]] Diagram explore() const {
    constexpr std::size_t kMostShortcuts = 50'000'000;
    Diagram diagram;
    std::size_t work = 0;
    std::vector<Shortcuts> states(1);
    for (std::size_t turn = 0; turn < order_.size(); ++turn) {
      std::vector<Shortcuts> next;
      std::map<Shortcuts, int> places{{{{Block::kIn, Block::kOut}}, Diagram::kWorks}};
      const auto place_of = [&](const Shortcuts& before, bool works) {
        checkpoint();
        const auto [entry, is_new] =
            places.try_emplace(after(before, turn, works), static_cast<int>(next.size()));
        if (is_new) next.push_back(entry->first);
        work += entry->first.size();
        if (next.size() > 3 * kMaxDiagramWidth || work > kMostShortcuts) throw Bdd::TooLarge{};
        return entry->second;
      };
      std::vector<Diagram::Node>& level = diagram.levels.emplace_back();
      for (const Shortcuts& state : states)
        level.push_back({place_of(state, true), place_of(state, false)});
      states = std::move(next);
    }
    return diagram;
  }

  [[nodiscard]] Shortcuts after(const Shortcuts& before, std::size_t turn, bool works) const {
    const int block = order_[turn];
    Shortcuts left;
    std::vector<int> tails;
    std::vector<int> heads;
    for (const Shortcuts* arrows : {&before, &arrows_at_[turn]}) {
      for (const auto& [from, to] : *arrows) {
        if (to == block) tails.push_back(from);
        if (from == block) heads.push_back(to);
        if (from != block && to != block) left.emplace_back(from, to);
      }
    }
    if (!works) return left;
    if (std::ranges::count(tails, Block::kIn) > 0) tails = {Block::kIn};
    if (std::ranges::count(heads, Block::kOut) > 0) heads = {Block::kOut};
    for (const int from : tails) {
      for (const int to : heads) {
        if (from != to && !std::ranges::binary_search(written_, Arrow{from, to}))
          left.emplace_back(from, to);
      }
    }
    return without_needless(std::move(left));
  }

  /// No other way into a block matters once `in` reaches it, nor out of one that reaches `out`.
  static Shortcuts without_needless(Shortcuts all) {
    std::ranges::sort(all);
    const auto has = [&](int from, int to) {
      return std::ranges::binary_search(all, Arrow{from, to});
    };
    if (has(Block::kIn, Block::kOut)) return {{Block::kIn, Block::kOut}};
    Shortcuts kept;
    for (const Arrow& arrow : all) {
      const auto [from, to] = arrow;
      if ((from < 0 || !has(Block::kIn, to)) && (to < 0 || !has(from, Block::kOut)) &&
          (kept.empty() || kept.back() != arrow))
        kept.push_back(arrow);
    }
    return kept;
  }

  std::vector<int> order_;
  std::vector<Shortcuts> arrows_at_;  // By the turn of the end that is decided first.
  std::vector<Arrow> written_;
};

bool follows_arrows(Order order) {
  return order == Order::along_paths || order == Order::by_layers;
}

}  // namespace

std::vector<Order> orders_for(const Block& diagram) {
  const std::vector<int> order = walk_order(diagram, true);
  std::vector<std::size_t> turn(order.size());
  for (std::size_t k = 0; k < order.size(); ++k) turn[static_cast<std::size_t>(order[k])] = k;
  const bool has_cycle = std::ranges::any_of(diagram.arrows, [&](const Arrow& arrow) {
    return arrow.first >= 0 && arrow.second >= 0 &&
           turn[static_cast<std::size_t>(arrow.first)] >
               turn[static_cast<std::size_t>(arrow.second)];
  });
  if (!has_cycle) return {Order::along_paths, Order::by_layers};
  return {Order::narrow, Order::outward, Order::along_paths, Order::by_layers};
}

std::vector<int> in_order(const Block& diagram, Order order) {
  return follows_arrows(order) ? walk_order(diagram, order == Order::along_paths)
                               : growing_order(diagram, order == Order::narrow);
}

Bdd::Id connected(const Block& diagram, Order order, std::span<const Bdd::Id> blocks, Bdd& bdd) {
  return follows_arrows(order)
             ? by_passes(diagram, blocks, bdd)
             : FrontierWalk(diagram, in_order(diagram, order)).function(blocks, bdd);
}

}  // namespace rap
