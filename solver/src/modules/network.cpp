// A module that is neither series nor parallel, over the levels of its decision diagram.

#include <algorithm>
#include <map>

#include "modules/box_search.hpp"

namespace rap::modules {
namespace {

class Network : public Node {
 public:
  Network(const Setting& setting, const Module& module, const Place& place)
      : Node(setting, setting.problem.room(module), place), diagram_(module.diagram) {
    for (const Module& child : module.children)
      children_.push_back(node_for(setting, child, place));
  }

  double cheapest(double slope, Front& found) override {
    const Front& own = cheapest_at(slope);
    if (own.count() > 0) found.add(own, own.count() - 1);
    return own.least_cost(slope);
  }

  void list(const std::vector<Line>& lines, Goal& goal, Front& found) override {
    double window = -kInfinity;
    for (const Line& line : lines)
      window = std::max(window, -line.constant - cheapest_at(line.slope).least_cost(line.slope));
    if (window < 0) return;
    std::vector<Front> choices;
    for (const auto& child : children_) {
      if (choices.emplace_back(child->list(near_hull(child->hull(), place_.most_slope, window)))
              .count() == 0)
        return;
    }
    Front all(rows());
    for (const Line& line : lines) {
      NetworkQuery query{
          diagram_,      choices, room_, line, false, goal, goal.only_best ? found : all,
          setting_.watch};
      search_boxes(query);
    }
    keep_undominated(all, goal, found);
  }

 private:
  /// Ever cheaper ways, down to the cheapest. It takes a corner of each child's hull.
  const Front& cheapest_at(double slope) {
    if (const auto known = cheapest_.find(slope); known != cheapest_.end()) return known->second;
    for (std::size_t level = hulls_.size(); level < children_.size(); ++level)
      hulls_.push_back(children_[level]->hull());
    Front found(rows());
    Goal any;
    NetworkQuery query{diagram_, hulls_, {}, {-kInfinity, slope}, true, any, found, setting_.watch};
    if (std::ranges::all_of(hulls_, &Front::count)) search_boxes(query);
    return cheapest_.emplace(slope, std::move(found)).first->second;
  }

  /// Solves exactly at the two extreme slopes, and then wherever two corners cost the same.
  Front find_hull() override {
    Front found(rows());
    cheapest(0, found);
    cheapest(place_.most_slope, found);
    for (std::vector<std::pair<std::size_t, std::size_t>> gaps{{0, 1}};
         found.count() > 0 && !gaps.empty();) {
      const auto [cheap, reliable] = gaps.back();
      gaps.pop_back();
      if (!(found.price[reliable] > found.price[cheap] &&
            found.fails[reliable] < found.fails[cheap]))
        continue;
      const double slope = (found.price[reliable] - found.price[cheap]) /
                           (found.fails[cheap] - found.fails[reliable]);
      cheapest(slope, found);
      const std::size_t between = found.count() - 1;
      const auto cost = [&](std::size_t k) { return found.price[k] + slope * found.fails[k]; };
      if (cost(between) < cost(cheap) - kSumRounding * (std::abs(found.price[cheap]) +
                                                        std::abs(found.price[reliable]) +
                                                        slope * found.fails[cheap])) {
        gaps.insert(gaps.end(), {{cheap, between}, {between, reliable}});
      }
    }
    return hull_of(found, place_.most_slope);
  }

  const Diagram& diagram_;
  std::vector<std::unique_ptr<Node>> children_;
  std::vector<Front> hulls_;
  std::map<double, Front> cheapest_;
};

}  // namespace

std::unique_ptr<Node> network_node(const Setting& setting, const Module& module,
                                   const Place& place) {
  return std::make_unique<Network>(setting, module, place);
}

}  // namespace rap::modules
