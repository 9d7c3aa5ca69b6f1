#include "network/box_search.hpp"

#include <algorithm>
#include <utility>

#include "network/diagram_search.hpp"
#include "network/relaxation.hpp"

namespace rap::network {
namespace {

class BoxSearch {
 public:
  BoxSearch(Quest& quest, const Enumeration& enumeration)
      : quest_(quest), enumeration_(enumeration), designs_(quest) {}

  void run() {
    Box box = whole_box();
    if (!narrow_to_room(box)) return;
    if (is_small(box)) return designs_.run(box);
    if (quest_.goal.only_best) {
      try {
        const Watch::Allowance allowance(quest_.watch, enumeration_.work_on_whole_box);
        return designs_.run(box, DiagramSearch::Tables::refine);
      } catch (const OutOfWork&) {
        quest_.watch.enforce();
      }
    }

    Relaxation relaxation(quest_);
    for (keep(std::move(box)); !open_.empty();) {
      if (is_improving()) std::ranges::pop_heap(open_, std::greater{}, &Box::bound);
      box = std::move(open_.back());
      open_.pop_back();
      open_picks_ -= box.picks.size();
      if (quest_.goal.only_best)
        quest_.goal.prove(-std::log1p(-std::exp(std::min(box.bound, 0.0))));
      for (bool more = true; more;) more = box.bound <= threshold() && dive(box, relaxation);
    }
  }

 private:
  [[nodiscard]] bool is_improving() const { return quest_.goal.only_best || quest_.only_cheapest; }
  [[nodiscard]] double threshold() const {
    return quest_.goal.only_best ? std::log(quest_.goal.most_fails()) : -quest_.line.constant;
  }

  [[nodiscard]] Box whole_box() const {
    Box box{{}, {0}, {}};
    for (const Front& front : quest_.choices) {
      for (std::uint32_t item = 0; item < front.count(); ++item) box.picks.push_back({item});
      std::ranges::stable_sort(box.picks.begin() + box.firsts.back(), box.picks.end(), {},
                               [&](const Box::Pick& pick) { return front.loss(pick.item); });
      box.firsts.push_back(static_cast<std::uint32_t>(box.picks.size()));
      box.picks.back().weight = 1;
    }
    return box;
  }

  [[nodiscard]] bool is_small(const Box& box) const {
    double designs = 1;
    for (std::size_t level = 0; level < box.levels(); ++level)
      designs *= static_cast<double>(box.on(level).size());
    return designs <= enumeration_.small_box;
  }

  /// Drops the picks that do not fit beside the least use of the other levels.
  bool narrow_to_room(Box& box) {
    const std::size_t rows = quest_.room.size();
    std::vector<Amount> slack(quest_.room.begin(), quest_.room.end());
    const std::vector<Amount> least = least_uses(quest_, box);
    for (std::size_t k = 0; k < least.size(); ++k)
      slack[k % rows] = std::max(slack[k % rows] - least[k], -kMaxAmount);
    return narrow(box, [&](std::size_t level, std::size_t k) {
      const Amount* use = quest_.choices[level].use(box.picks[k].item);
      for (std::size_t r = 0; r < rows; ++r) {
        if (use[r] - least[level * rows + r] > slack[r]) return false;
      }
      return true;
    });
  }

  /// The weight of a pick that is dropped goes to a neighbour, for a warm start.
  template <typename Keeps>
  static bool narrow(Box& box, const Keeps& keeps) {
    std::vector<bool> kept(box.picks.size());
    for (std::size_t level = 0; level < box.levels(); ++level) {
      float loose = 0;
      float* last = nullptr;
      for (std::size_t k = box.firsts[level]; k < box.firsts[level + 1]; ++k) {
        loose += box.picks[k].weight;
        if (!(kept[k] = keeps(level, k))) continue;
        *(last = &box.picks[k].weight) = std::exchange(loose, 0);
      }
      if (last != nullptr) *last += loose;
    }
    return box.narrow([&](std::size_t, std::size_t k) { return kept[k]; });
  }

  /// Bounds a box and cuts it. Returns whether half of it is left in `box` to go on with.
  bool dive(Box& box, Relaxation& relaxation) {
    if (!narrow_to_room(box) || designs_.rules_out(box)) return false;
    relaxation.solve(box, threshold());
    if (box.bound > threshold() || !narrow(box, [&](std::size_t, std::size_t k) {
          return box.picks[k].excess <= box.most_excess;
        }))
      return false;
    if (is_small(box)) {
      designs_.run(box);
      return false;
    }
    const Relaxation::Cut cut = relaxation.best_cut(box);
    float weight_before = 0;
    for (std::size_t k = box.firsts[cut.level]; k < cut.place; ++k)
      weight_before += box.picks[k].weight;
    const auto keep_side = [&](Box& half, bool before) {
      narrow(half, [&](std::size_t level, std::size_t k) {
        return level != cut.level || (k < cut.place) == before;
      });
    };
    Box other = box;
    keep_side(other, weight_before <= 0.5F);
    keep_side(box, weight_before > 0.5F);
    keep(std::move(other));
    return true;
  }

  void keep(Box box) {
    open_picks_ += box.picks.size();
    quest_.watch.require(2 * sizeof(Box::Pick) * open_picks_ +
                         open_.size() * (2 * sizeof(Box) + 4 * box.firsts.size() + 100));
    open_.push_back(std::move(box));
    if (is_improving()) std::ranges::push_heap(open_, std::greater{}, &Box::bound);
  }

  Quest& quest_;
  Enumeration enumeration_;
  DiagramSearch designs_;
  std::vector<Box> open_;  // Best bound first while the threshold falls, and else a stack.
  std::size_t open_picks_ = 0;
};

}  // namespace

void search_boxes(Quest& quest, const Enumeration& enumeration) {
  BoxSearch(quest, enumeration).run();
}

}  // namespace rap::network
