#include "modules/box_search.hpp"

#include <algorithm>
#include <utility>

#include "modules/diagram_search.hpp"
#include "modules/relaxation.hpp"

namespace rap::modules {
namespace {

class BoxSearch {
 public:
  BoxSearch(Quest& quest, double small_box)
      : quest_(quest), small_box_(small_box), designs_(quest) {}

  void run() {
    Box box = whole_box();
    if (!narrow_to_room(box)) return;
    if (is_small(box)) return designs_.run(box);
    Relaxation relaxation(quest_, box);
    for (keep(std::move(box)); !open_.empty() || !stack_.empty();) {
      box = next();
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
    return designs <= small_box_;
  }

  /// Drops the picks that do not fit beside the least use of the other levels.
  bool narrow_to_room(Box& box) {
    const std::size_t rows = quest_.room.size();
    const std::vector<Amount> least = least_uses(quest_, box);
    const std::vector<Amount> slack = slack_beyond(quest_, least);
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

  static std::size_t bytes_of(const Box& box) {
    return sizeof(Box::Pick) * box.picks.size() + 4 * box.firsts.size() + 2 * sizeof(Box) + 100;
  }

  /// Best bound first pays while the threshold falls, and as long as memory lasts.
  void keep(Box box) {
    constexpr std::size_t kMostOpenBytes = 300'000'000;
    box.picks.shrink_to_fit();
    quest_.watch.require(bytes_ += bytes_of(box));
    if (!is_improving() || bytes_ > kMostOpenBytes || !stack_.empty())
      return stack_.push_back(std::move(box));
    open_.push_back(std::move(box));
    std::ranges::push_heap(open_, std::greater{}, &Box::bound);
  }

  Box next() {
    std::vector<Box>& from = stack_.empty() ? open_ : stack_;
    if (stack_.empty()) {
      std::ranges::pop_heap(open_, std::greater{}, &Box::bound);
      if (quest_.goal.only_best)
        quest_.goal.prove(-std::log1p(-std::exp(std::min(open_.back().bound, 0.0))));
    }
    Box box = std::move(from.back());
    from.pop_back();
    bytes_ -= bytes_of(box);
    return box;
  }

  Quest& quest_;
  double small_box_;
  DiagramSearch designs_;
  std::vector<Box> open_;  // A heap.
  std::vector<Box> stack_;
  std::size_t bytes_ = 0;
};

}  // namespace

void search_boxes(Quest& quest, double small_box) { BoxSearch(quest, small_box).run(); }

}  // namespace rap::modules
