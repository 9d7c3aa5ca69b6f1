#include "network/diagram_search.hpp"

#include <algorithm>
#include <numeric>

#include "structure/evaluation.hpp"

namespace rap::network {

DiagramSearch::DiagramSearch(const Diagram& diagram, std::span<const Front> choices,
                             std::span<const Amount> room, Goal& goal, Watch& watch)
    : diagram_(diagram),
      choices_(choices),
      goal_(goal),
      watch_(watch),
      rows_(room.size()),
      slack_(room.begin(), room.end()),
      least_size_(choices.size() + 1),
      least_price_(choices.size()),
      splits_(choices.size()),
      reach_(choices.size() + 1),
      items_(choices.size()),
      most_fails_(goal.most_fails()),
      next_refinement_(watch.work() + BudgetTable::work(diagram, choices, steps_) / 2) {
  for (const Front& front : choices) {
    for (std::size_t r = 0; r < rows_; ++r)
      slack_[r] = std::max(slack_[r] - least_use_.emplace_back(least_use(front, r)), -kMaxAmount);
  }
  for (std::size_t level = choices.size(); level-- > 0;) {
    least_price_[level] = std::ranges::min(choices[level].price);
    least_size_[level] =
        least_size_[level + 1] + std::ranges::min(choices[level].menu.points().size);
  }
  slack_.resize((choices.size() + 1) * rows_);
}

void DiagramSearch::run(const Line& line, const Tails& tails, Front& found) {
  line_ = line;
  tails_ = &tails;
  found_ = &found;
  if (std::ranges::all_of(std::span(slack_).first(rows_), [](Amount slack) { return slack >= 0; }))
    descend(0, {1}, 0, 0, 0);
}

// A finer table is built whenever the search has cost as much as that would.
void DiagramSearch::refine() {
  constexpr std::size_t kMostCells = 8'000'000;
  next_refinement_ = Watch::kNoLimit;
  if (BudgetTable::cells(diagram_, steps_) > kMostCells) return;
  watch_.require(sizeof(double) * BudgetTable::cells(diagram_, steps_));
  watch_.tick(BudgetTable::work(diagram_, choices_, steps_));
  table_.reset();
  table_.emplace(diagram_, choices_, std::span(slack_).first(rows_), steps_);
  steps_ *= 2;
  next_refinement_ = watch_.work() + BudgetTable::work(diagram_, choices_, steps_);
}

void DiagramSearch::split(std::size_t level, const std::vector<double>& reach, double failed) {
  Split& next = splits_[level];
  const std::size_t width = level + 1 < choices_.size() ? diagram_.levels[level + 1].size() : 0;
  next.if_works.assign(width, 0);
  next.if_fails.assign(width, 0);
  next.failed_if_works = next.failed_if_fails = failed;
  const auto move = [](int node, double chance, std::vector<double>& chances, double& ended) {
    if (node >= 0) chances[static_cast<std::size_t>(node)] += chance;
    if (node == Diagram::kFails) ended += chance;
  };
  for (std::size_t v = 0; v < reach.size(); ++v) {
    move(diagram_.levels[level][v].if_works, reach[v], next.if_works, next.failed_if_works);
    move(diagram_.levels[level][v].if_fails, reach[v], next.if_fails, next.failed_if_fails);
  }
}

void DiagramSearch::find_branches(std::size_t level, double price, double size) {
  Split& next = splits_[level];
  const Front& choices = choices_[level];
  const std::size_t width = next.if_works.size();
  next.lines.clear();
  for (std::size_t tail = 0; tail < tails_->count(level + 1); ++tail) {
    const double* fails = tails_->fails(level + 1, tail);
    const double up =
        std::inner_product(fails, fails + width, next.if_works.begin(), next.failed_if_works);
    const double down =
        std::inner_product(fails, fails + width, next.if_fails.begin(), next.failed_if_fails);
    const Line line{line_.constant + price + tails_->price(level + 1, tail) + line_.slope * up,
                    line_.slope * (down - up)};
    if (line.constant + least_price_[level] <= 0) next.lines.push_back(line);
  }
  watch_.tick(tails_->count(level + 1) * (1 + width / 4) +
              choices.count() * (1 + width / 4 + next.lines.size() / 4));

  next.branches.clear();
  Amount* slack = slack_.data() + (level + 1) * rows_;
  for (std::size_t item = 0; item < choices.count(); ++item) {
    if (!takes(level, item)) continue;
    const double q = choices.fails[item];
    double cost = kInfinity;
    for (const Line& line : next.lines)
      cost = std::min(cost, line.constant + line.slope * q + choices.price[item]);
    if (cost > 0) continue;
    double up = next.failed_if_works;
    double down = next.failed_if_fails;
    for (std::size_t v = 0, cell = table_ ? table_->cell(slack) : 0; table_ && v < width; ++v) {
      const double fails = table_->fails(level + 1, v, cell);
      up += next.if_works[v] * fails;
      down += next.if_fails[v] * fails;
    }
    const Branch branch{q * down + (1 - q) * up, cost, size + choices.size(item), item};
    if (!is_hopeless(level, branch)) next.branches.push_back(branch);
  }
  if (goal_.only_best)
    std::ranges::sort(next.branches, {},
                      [](const Branch& b) { return std::tuple(b.fails, b.size, b.item); });
}

bool DiagramSearch::takes(std::size_t level, std::size_t item) {
  const Amount* use = choices_[level].use(item);
  bool fits = true;
  for (std::size_t k = level * rows_; k < (level + 1) * rows_; ++k)
    fits &= (slack_[k + rows_] = slack_[k] - (*use++ - least_use_[k])) >= 0;
  return fits;
}

bool DiagramSearch::is_hopeless(std::size_t level, const Branch& branch) const {
  if (branch.fails > most_fails_) return true;
  // It could at best tie, and with no less use.
  return goal_.only_best && most_fails_ < 0.5 &&
         branch.fails >= (most_fails_ - 2 * kLeastFailure) * (1 - 1.2e-12) &&
         branch.size + least_size_[level + 1] >= goal_.best_size;
}

void DiagramSearch::descend(std::size_t level, const std::vector<double>& reach, double failed,
                            double price, double size) {
  if (level == choices_.size()) return accept(size);
  if (most_fails_ < 1 && watch_.work() > next_refinement_) refine();
  split(level, reach, failed);
  find_branches(level, price, size);
  const Split& next = splits_[level];
  std::vector<double>& below = reach_[level + 1];
  below.resize(next.if_works.size());
  for (const Branch& branch : next.branches) {
    if (is_hopeless(level, branch)) continue;
    const double q = choices_[level].fails[branch.item];
    for (std::size_t v = 0; v < below.size(); ++v)
      below[v] = q * next.if_fails[v] + (1 - q) * next.if_works[v];
    takes(level, items_[level] = branch.item);
    descend(level + 1, below, q * next.failed_if_fails + (1 - q) * next.failed_if_works,
            price + choices_[level].price[branch.item], branch.size);
  }
}

void DiagramSearch::accept(double size) {
  std::vector<double> losses;
  std::vector<const Front*> fronts;
  for (std::size_t level = 0; level < choices_.size(); ++level) {
    losses.push_back(choices_[level].loss(items_[level]));
    fronts.push_back(&choices_[level]);
  }
  watch_.tick(32 * choices_.size());
  const double loss = network_loss(diagram_, losses);
  if (!goal_.admits(loss, size)) return;
  found_->add_sum(loss, fronts, items_);
  most_fails_ = goal_.most_fails();
  watch_.require(3 * found_->menu.bytes());
}

}  // namespace rap::network
