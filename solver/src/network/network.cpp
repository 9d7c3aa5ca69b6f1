// A module that is neither series nor parallel, over the levels of its decision diagram.

#include <algorithm>
#include <map>

#include "network/diagram_search.hpp"
#include "structure/evaluation.hpp"

namespace rap::network {
namespace {

/// Tails on a level where a bound will do.
constexpr std::size_t kMostTails = 400;

class Network : public Node {
 public:
  Network(const Setting& setting, const Module& module, const Place& place)
      : Node(setting, setting.problem.room(module), place), diagram_(module.diagram) {
    for (const Module& child : module.children)
      children_.push_back(node_for(setting, child, place));
  }

  double cheapest(double slope, Front& found) override {
    const Tails& own = tails(slope);
    if (own.count(0) > 0) add_cheapest(own, found);
    return own.least_cost();
  }

  void list(const std::vector<Line>& lines, Goal& goal, Front& found) override {
    double window = -kInfinity;
    for (const Line& line : lines)
      window = std::max(window, -line.constant - tails(line.slope).least_cost());
    if (window < 0) return;
    std::vector<Front> choices;
    for (const auto& child : children_) {
      if (choices.emplace_back(child->list(near_hull(child->hull(), place_.most_slope, window)))
              .count() == 0)
        return;
    }
    DiagramSearch search(diagram_, choices, room_, goal, setting_.watch);
    Front all(rows());
    std::vector<const Front*> starts;
    starts.reserve(choices.size());
    for (const Front& front : choices) starts.push_back(&front);
    for (const Line& line : lines) {
      search.run(line, Tails(diagram_, hulls(), starts, line.slope, kMostTails, setting_.watch),
                 goal.only_best ? found : all);
    }
    keep_undominated(all, goal, found);
  }

 private:
  std::vector<const Front*> hulls() {
    std::vector<const Front*> all;
    all.reserve(children_.size());
    for (const auto& child : children_) all.push_back(&child->hull());
    return all;
  }

  const Tails& tails(double slope) {
    return tails_.try_emplace(slope, diagram_, hulls(), hulls(), slope, kMostTails, setting_.watch)
        .first->second;
  }

  void add_cheapest(const Tails& own, Front& found) {
    const std::vector<const Front*> all = hulls();
    const std::vector<std::size_t> items = own.cheapest();
    std::vector<double> losses;
    for (std::size_t level = 0; level < all.size(); ++level)
      losses.push_back(all[level]->loss(items[level]));
    found.add_sum(network_loss(diagram_, losses), all, items);
  }

  /// Solves exactly at the two extreme slopes, and then wherever two corners cost the same.
  Front find_hull() override {
    Front found(rows());
    const auto solve = [&](double slope) {
      const Tails own(diagram_, hulls(), hulls(), slope, SIZE_MAX, setting_.watch);
      if (own.count(0) > 0) add_cheapest(own, found);
    };
    solve(0);
    solve(place_.most_slope);
    for (std::vector<std::pair<std::size_t, std::size_t>> gaps{{0, 1}};
         found.count() > 0 && !gaps.empty();) {
      const auto [cheap, reliable] = gaps.back();
      gaps.pop_back();
      if (!(found.price[reliable] > found.price[cheap] &&
            found.fails[reliable] < found.fails[cheap]))
        continue;
      const double slope = (found.price[reliable] - found.price[cheap]) /
                           (found.fails[cheap] - found.fails[reliable]);
      solve(slope);
      const std::size_t between = found.count() - 1;
      const auto cost = [&](std::size_t k) { return found.price[k] + slope * found.fails[k]; };
      if (cost(between) <
          cost(cheap) - 1e-14 * (std::abs(found.price[cheap]) + std::abs(found.price[reliable]) +
                                 slope * found.fails[cheap])) {
        gaps.insert(gaps.end(), {{cheap, between}, {between, reliable}});
      }
    }
    return hull_of(found, place_.most_slope);
  }

  const Diagram& diagram_;
  std::vector<std::unique_ptr<Node>> children_;
  std::map<double, Tails> tails_;
};

}  // namespace

std::unique_ptr<Node> network_node(const Setting& setting, const Module& module,
                                   const Place& place) {
  return std::make_unique<Network>(setting, module, place);
}

}  // namespace rap::network
