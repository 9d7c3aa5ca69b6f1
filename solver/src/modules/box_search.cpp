#include "modules/box_search.hpp"

#include <algorithm>
#include <utility>

#include "modules/diagram_search.hpp"
#include "modules/relaxation.hpp"
#include "support/lockstep.hpp"

namespace rap::modules {
namespace {

Box whole_box(const NetworkQuery& query) {
  Box box{{}, {0}, {}};
  for (const Front& front : query.choices) {
    for (std::uint32_t item = 0; item < front.count(); ++item) box.picks.push_back({item});
    std::ranges::stable_sort(box.picks.begin() + box.firsts.back(), box.picks.end(), {},
                             [&](const Box::Pick& pick) { return front.loss(pick.item); });
    box.firsts.push_back(static_cast<std::uint32_t>(box.picks.size()));
    box.picks.back().weight = 1;
  }
  return box;
}

/// The weight of a pick that is dropped goes to a neighbour, for a warm start.
template <typename Keeps>
bool narrow(Box& box, const Keeps& keeps) {
  std::uint32_t kept = 0;
  for (std::size_t level = 0, k = 0; level < box.levels(); ++level) {
    float loose = 0;
    for (; k < box.firsts[level + 1]; ++k) {
      loose += box.picks[k].weight;
      if (!keeps(level, k)) continue;
      box.picks[kept] = box.picks[k];
      box.picks[kept++].weight = std::exchange(loose, 0);
    }
    if ((box.firsts[level + 1] = kept) == box.firsts[level]) return false;
    box.picks[kept - 1].weight += loose;
  }
  box.picks.resize(kept);
  return true;
}

/// Drops the picks that do not fit beside the least use of the other levels.
bool narrow_to_room(const NetworkQuery& query, Box& box) {
  const std::size_t rows = query.room.size();
  const std::vector<Amount> least = least_uses(query, box);
  const std::vector<Amount> slack = slack_beyond(query, least);
  return narrow(box, [&](std::size_t level, std::size_t k) {
    const Amount* use = query.choices[level].use(box.picks[k].item);
    for (std::size_t r = 0; r < rows; ++r) {
      if (use[r] - least[level * rows + r] > slack[r]) return false;
    }
    return true;
  });
}

double designs_in(const Box& box) {
  double designs = 1;
  for (std::size_t level = 0; level < box.levels(); ++level)
    designs *= static_cast<double>(box.on(level).size());
  return designs;
}

std::size_t bytes_of(const Box& box) {
  return sizeof(Box::Pick) * box.picks.size() + 4 * box.firsts.size() + 2 * sizeof(Box) + 100;
}

class BoxSearch {
 public:
  BoxSearch(NetworkQuery& query, const Box& whole, const Expansion& expansion)
      : query_(query),

        designs_(query),
        relaxation_(query, whole, expansion) {}

  [[nodiscard]] bool is_idle() const { return !diving_ && open_.empty() && stack_.empty(); }

  void step() {
    if (!diving_) diving_ = next();
    if (diving_->bound > threshold() || !dive(*diving_)) diving_.reset();
  }

  /// Best bound first pays while the threshold falls, and as long as memory lasts.
  void keep(Box box) {
    box.picks.shrink_to_fit();
    query_.watch.require(bytes_ += bytes_of(box));
    const bool improves = query_.goal.only_best || query_.only_cheapest;
    if (!improves || bytes_ > Tuning::kMostOpenBytes || !stack_.empty())
      return stack_.push_back(std::move(box));
    open_.push_back(std::move(box));
    std::ranges::push_heap(open_, std::greater{}, &Box::bound);
  }

  /// Only where the best design alone is wanted.
  void meet(BoxSearch& other) {
    is_alone_ = false;
    const Front& theirs = other.query_.found;
    if (const std::size_t last = theirs.count() - 1;
        theirs.count() > 0 && query_.goal.admits(theirs.loss(last), theirs.size(last)))
      query_.found.add(theirs, last);
    prove(std::min(least_bound(), other.least_bound()));
    constexpr std::size_t kShared = 20;
    for (std::size_t k = 0; k < kShared && stack_.empty() && open_.size() + 1 < other.open_.size();
         ++k)
      keep(other.take_best());
    if (is_idle() && !other.stack_.empty()) {
      other.bytes_ -= bytes_of(other.stack_.front());
      keep(std::move(other.stack_.front()));
      other.stack_.erase(other.stack_.begin());
    }
  }

 private:
  [[nodiscard]] double threshold() const {
    return query_.goal.only_best ? std::log(query_.goal.most_fails()) : -query_.line.constant;
  }

  [[nodiscard]] double least_bound() const {
    double least = std::min(diving_ ? diving_->bound : 0, open_.empty() ? 0 : open_.front().bound);
    for (const Box& box : stack_) least = std::min(least, box.bound);
    return least;
  }

  void prove(double bound) const {
    query_.goal.prove(-std::log1p(-std::exp(std::min({bound, threshold() - kAmpleRounding, 0.0}))));
  }

  /// Drops the picks that cost too much, at the threshold as it now is.
  bool narrow_to_gap(Box& box) const {
    if (box.most_excess == kInfinity) return true;
    const double most =
        box.most_excess - (box.threshold - threshold()) / box.gap * (1 - kAmpleRounding);
    return narrow(box, [&](std::size_t, std::size_t k) { return !(box.picks[k].excess > most); });
  }

  /// Bounds a box and cuts it. Returns whether half of it is left in `box` to go on with.
  bool dive(Box& box) {
    if (!narrow_to_gap(box) || !narrow_to_room(query_, box) || designs_.rules_out(box))
      return false;
    relaxation_.solve(box, threshold());
    if (box.bound > threshold() || !narrow_to_gap(box)) return false;
    if (designs_in(box) <= query_.watch.tuning().small_box) {
      designs_.run(box);
      return false;
    }
    const Relaxation::Cut cut = relaxation_.best_cut(box);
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

  Box take_best() {
    std::ranges::pop_heap(open_, std::greater{}, &Box::bound);
    return take_last(open_);
  }

  Box take_last(std::vector<Box>& from) {
    Box box = std::move(from.back());
    from.pop_back();
    bytes_ -= bytes_of(box);
    return box;
  }

  Box next() {
    if (!stack_.empty()) return take_last(stack_);
    if (query_.goal.only_best && is_alone_) prove(open_.front().bound);
    return take_best();
  }

  NetworkQuery& query_;

  DiagramSearch designs_;
  Relaxation relaxation_;
  std::optional<Box> diving_;
  std::vector<Box> open_;  // A heap.
  std::vector<Box> stack_;
  std::size_t bytes_ = 0;
  bool is_alone_ = true;
};

void find_best(NetworkQuery& query, const Box& whole, const Expansion& expansion) {
  BoxSearch first(query, whole, expansion);
  first.keep(whole);
  Goal goal{query.goal.most_loss, true, query.goal.best_size};
  Front found(query.found.menu.points().rows);
  std::optional<NetworkQuery> second;
  search_in_lockstep(first, query.watch, query.watch.tuning().network_round, [&](Watch& own) {
    second.emplace(NetworkQuery{query.diagram, query.choices, query.room, query.line, false, goal,
                                found, own});
    return BoxSearch(*second, whole, expansion);
  });
}

/// Until a good design is known, boxes keep nearly all their picks, and soon fill the memory. So
/// with many picks, only designs close to the bound are looked for at first. Returns whether that
/// found the best.
bool finds_best_near_bound(NetworkQuery& query, Box whole, const Expansion& expansion) {
  Relaxation(query, whole, expansion).solve(whole, 0);
  whole.most_excess = kInfinity;
  const double most_loss = query.goal.most_loss;
  const std::size_t known = query.found.count();

  for (double height = 0.3; whole.bound + height < -1 && height < 5; height *= 1.3) {
    const double loss = -std::log1p(-std::exp(whole.bound + height));
    if (loss >= most_loss / 2) break;
    query.goal.most_loss = loss;
    find_best(query, whole, expansion);
    if (query.found.count() > known) return true;
    query.goal.prove(loss * (1 - kAmpleRounding));
    query.goal.most_loss = most_loss;
  }
  return false;
}

}  // namespace

void search_boxes(NetworkQuery& query) {
  const Tuning& tuning = query.watch.tuning();
  Box whole = whole_box(query);
  if (!narrow_to_room(query, whole)) return;
  if (designs_in(whole) <= tuning.small_box) return DiagramSearch(query).run(whole);
  const Watch::Step step(query.watch, Method::network_branch_and_bound);
  const Expansion expansion = Expansion::of(query.diagram);
  if (query.goal.only_best) {
    const bool is_large = whole.picks.size() > tuning.many_picks;
    if (!is_large || !finds_best_near_bound(query, whole, expansion))
      find_best(query, whole, expansion);
    return;
  }
  BoxSearch search(query, whole, expansion);
  for (search.keep(std::move(whole)); !search.is_idle();) search.step();
}

}  // namespace rap::modules
