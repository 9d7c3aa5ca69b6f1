// Copies of a block. Their chance of failure is no straight line in the block's, so the block's
// hull is not enough. But it only rises with it: a way to equip the block is of no use if a corner
// of the hull is as reliable, and cheaper by more than the window.

#include <algorithm>

#include "modules/node.hpp"
#include "structure/evaluation.hpp"

namespace rap::modules {
namespace {

class Copies : public Node {
 public:
  Copies(const Setting& setting, const Module& module, const Place& place)
      : Node(setting, setting.problem.room(module), place), module_(module) {
    for (int copies = module.least; copies <= module.most; ++copies) {
      blocks_.push_back(node_for(setting, module.children.front(),
                                 {place.most_slope * copies, place.instances * copies}));
    }
  }

  void list(const std::vector<Line>& lines, Goal& goal, Front& found) override {
    const Envelope envelope(lines, hull());
    if (envelope.lines().empty()) return;
    double window = 0;
    for (const auto& [constant, slope] : envelope.lines())
      window = std::max(window, -constant - hull().least_cost(slope));
    const Front all = candidates(window, &envelope);
    Front wanted(rows());
    for (std::size_t k = 0; k < all.count(); ++k) {
      if (all.price[k] <= envelope.most_price(all.fails[k])) wanted.add(all, k);
    }
    keep_undominated(wanted, goal, found);
  }

 private:
  Front find_hull() override { return hull_of(candidates(0, nullptr), place_.most_slope); }

  /// The lines that want whatever no corner beats by the window.
  [[nodiscard]] std::vector<Line> under_the_stairs(const Front& corners, int copies, double window,
                                                   const Envelope* outer) const {
    std::vector<Line> lines;
    for (std::size_t k = 0; k < corners.count(); ++k) {
      // The stair from this corner to the next, which is dearer and more reliable.
      const bool last = k + 1 == corners.count();
      const double best_loss = last ? 0 : copies_loss(corners.loss(k + 1), module_.needed, copies);
      const double most_price =
          outer != nullptr ? outer->most_price(-std::expm1(-best_loss) * (1 - kLossRounding))
                           : kInfinity;
      if (corners.price[k] > most_price) continue;
      const double slope = last ? place_.most_slope * copies
                                : (corners.price[k + 1] - corners.price[k]) /
                                      (corners.fails[k] - corners.fails[k + 1]);
      const double top = last ? corners.price[k] + slope * corners.fails[k] : corners.price[k + 1];
      const double cost = std::min(top + window, most_price) + slope * corners.fails[k];
      lines.push_back(
          {-cost - kLossRounding * (std::abs(cost) + std::abs(top)) - kLeastFailure, slope});
    }
    if (corners.count() > 0)
      lines.push_back({-corners.price[0] - window - kLossRounding * std::abs(corners.price[0]), 0});
    return lines;
  }

  Front candidates(double window, const Envelope* outer) {
    Front all(rows());
    std::vector<Part> parts;
    for (int copies = module_.least; copies <= module_.most; ++copies) {
      Node& block = *blocks_[static_cast<std::size_t>(copies - module_.least)];
      const auto add = [&](const Front& ways) {
        setting_.watch.tick(ways.count() * static_cast<std::size_t>(copies) * 8);
        for (std::size_t k = 0; k < ways.count(); ++k) {
          parts.assign(ways.menu.parts(k).begin(), ways.menu.parts(k).end());
          parts.push_back(Part::copies_of(module_.index, copies));
          all.add(copies_loss(ways.loss(k), module_.needed, copies), ways.size(k), ways.use(k),
                  parts, ways.price[k]);
        }
      };
      // The corners may not fit in the room, but what they rule out must leave them on the hull.
      if (outer == nullptr) add(block.hull());
      add(block.list(
          Envelope(under_the_stairs(block.hull(), copies, window, outer), block.hull())));
    }
    return all;
  }

  const Module& module_;
  std::vector<std::unique_ptr<Node>> blocks_;  // For each number of copies.
};

}  // namespace

std::unique_ptr<Node> copies_node(const Setting& setting, const Module& module,
                                  const Place& place) {
  return std::make_unique<Copies>(setting, module, place);
}

}  // namespace rap::modules
