#include "modules/diagram_search.hpp"

#include <algorithm>

#include "structure/evaluation.hpp"

namespace rap::modules {

DiagramSearch::DiagramSearch(NetworkQuery& query)
    : query_(query),
      rows_(query.room.size()),
      slack_((query.choices.size() + 1) * rows_),
      levels_(query.choices.size() + 1),
      items_(query.choices.size()),
      most_fails_(query.goal.most_fails()) {
  levels_.front().reach = {1};
}

bool DiagramSearch::rules_out(const Box& box) {
  most_fails_ = query_.goal.most_fails();
  for (std::size_t level = box.levels(); level-- > 0;) {
    const Front& choices = query_.choices[level];
    const Level& next = levels_[level + 1];
    Sums least{kInfinity, kInfinity};
    for (const Box::Pick& pick : box.on(level))
      least = {std::min(least.price, choices.price[pick.item]),
               std::min(least.size, choices.size(pick.item))};
    levels_[level].least = {next.least.price + least.price, next.least.size + least.size};
    const auto from = [&](int node) {
      return node >= 0 ? next.least_fails[static_cast<std::size_t>(node)]
                       : static_cast<double>(node == Diagram::kFails);
    };
    const double q = choices.fails[box.on(level).front().item];
    levels_[level].least_fails.clear();
    for (const auto [works, fails] : query_.diagram.levels[level])
      levels_[level].least_fails.push_back(q * from(fails) + (1 - q) * from(works));
  }
  return is_hopeless(0, {levels_.front().least_fails.front(), {}, 0});
}

void DiagramSearch::run(const Box& box) {
  if (rules_out(box)) return;
  least_use_ = least_uses(query_, box);
  std::ranges::copy(slack_beyond(query_, least_use_), slack_.begin());
  descend(box, 0, 0, {});
}

void DiagramSearch::split(std::size_t level, double failed) {
  Level& own = levels_[level];
  own.if_works.assign(levels_[level + 1].least_fails.size(), 0);
  own.if_fails.assign(own.if_works.size(), 0);
  own.failed_if_works = own.failed_if_fails = failed;
  const auto move = [](int node, double chance, std::vector<double>& chances, double& ended) {
    if (node >= 0) chances[static_cast<std::size_t>(node)] += chance;
    if (node == Diagram::kFails) ended += chance;
  };
  for (std::size_t v = 0; v < own.reach.size(); ++v) {
    const Diagram::Node& node = query_.diagram.levels[level][v];
    move(node.if_works, own.reach[v], own.if_works, own.failed_if_works);
    move(node.if_fails, own.reach[v], own.if_fails, own.failed_if_fails);
  }
}

void DiagramSearch::find_branches(const Box& box, std::size_t level, const Sums& sums) {
  Level& own = levels_[level];
  const Front& choices = query_.choices[level];
  const std::vector<double>& least_fails = levels_[level + 1].least_fails;
  query_.watch.tick(8 + least_fails.size() + 2 * box.on(level).size());
  double up = own.failed_if_works;
  double down = own.failed_if_fails;
  for (std::size_t v = 0; v < least_fails.size(); ++v) {
    up += own.if_works[v] * least_fails[v];
    down += own.if_fails[v] * least_fails[v];
  }
  own.branches.clear();
  for (const Box::Pick& pick : box.on(level)) {
    if (sums.excess + pick.excess > box.most_excess || !takes(level, pick.item)) continue;
    const double q = choices.fails[pick.item];
    const Branch branch{q * down + (1 - q) * up,
                        {sums.price + choices.price[pick.item], sums.size + choices.size(pick.item),
                         sums.excess + pick.excess},
                        pick.item};
    if (!is_hopeless(level + 1, branch)) own.branches.push_back(branch);
  }
  if (query_.goal.only_best)
    std::ranges::sort(own.branches, {},
                      [](const Branch& b) { return std::tuple(b.fails, b.sums.size, b.item); });
}

bool DiagramSearch::takes(std::size_t level, std::size_t item) {
  const Amount* use = query_.choices[level].use(item);
  bool fits = true;
  for (std::size_t k = level * rows_; k < (level + 1) * rows_; ++k)
    fits &= (slack_[k + rows_] = slack_[k] - (*use++ - least_use_[k])) >= 0;
  return fits;
}

bool DiagramSearch::is_hopeless(std::size_t level, const Branch& branch) const {
  const Sums& least = levels_[level].least;
  if (branch.fails > most_fails_ ||
      query_.line.constant + branch.sums.price + least.price + query_.line.slope * branch.fails > 0)
    return true;
  // It could at best tie, and with no less use.
  return query_.goal.only_best && most_fails_ < 0.5 &&
         branch.fails >= (most_fails_ - 2 * kLeastFailure) * (1 - 1.2 * kModuleRounding) &&
         branch.sums.size + least.size >= query_.goal.best_size;
}

void DiagramSearch::descend(const Box& box, std::size_t level, double failed, const Sums& sums) {
  if (level == box.levels()) return accept(sums);
  split(level, failed);
  find_branches(box, level, sums);
  const Level& own = levels_[level];
  std::vector<double>& below = levels_[level + 1].reach;
  below.resize(own.if_works.size());
  for (const Branch& branch : own.branches) {
    if (is_hopeless(level + 1, branch)) continue;
    const double q = query_.choices[level].fails[branch.item];
    for (std::size_t v = 0; v < below.size(); ++v)
      below[v] = q * own.if_fails[v] + (1 - q) * own.if_works[v];
    takes(level, items_[level] = branch.item);
    descend(box, level + 1, q * own.failed_if_fails + (1 - q) * own.failed_if_works, branch.sums);
  }
}

void DiagramSearch::accept(const Sums& sums) {
  std::vector<double> losses;
  std::vector<const Front*> fronts;
  for (std::size_t level = 0; level < items_.size(); ++level) {
    losses.push_back(query_.choices[level].loss(items_[level]));
    fronts.push_back(&query_.choices[level]);
  }
  query_.watch.tick(32 * items_.size());
  const double loss = network_loss(query_.diagram, losses);
  if (!query_.goal.admits(loss, sums.size)) return;
  Front& found = query_.found;
  found.add_sum(loss, fronts, items_);
  most_fails_ = query_.goal.most_fails();
  if (query_.only_cheapest)
    query_.line.constant = -found.price.back() - query_.line.slope * found.fails.back();
  query_.watch.require(3 * found.menu.bytes());
}

}  // namespace rap::modules
