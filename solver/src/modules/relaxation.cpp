#include "modules/relaxation.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

namespace rap::modules {
namespace {

constexpr double kLeastLog = -700;
/// Below this, products have lost their digits and the plane means nothing.
constexpr double kLeastTotal = 1e-280;

}  // namespace

Relaxation::Relaxation(const Quest& quest, const Box& whole)
    : quest_(quest),
      in_logs_(quest.goal.only_best),
      likely_(quest.choices.size()),
      levels_(quest.choices.size()) {
  const std::vector<Amount> least = least_uses(quest, whole);
  const std::vector<Amount> slack = slack_beyond(quest, least);
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; in_logs_ && row < slack.size(); ++row) {
    if (slack[row] > 0) rows.push_back(row);
  }
  rows_ = rows.size();
  every_.resize(whole.picks.size());
  std::iota(every_.begin(), every_.end(), 0);
  row_prices_.resize(rows_);
  for (std::size_t level = 0; level < levels_.size(); ++level) {
    const Front& front = quest.choices[level];
    std::vector<Logs>& logs = logs_.emplace_back();
    for (std::size_t k = 0; k < front.count(); ++k)
      logs.push_back(
          {std::max(std::log(front.fails[k]), kLeastLog), std::max(-front.loss(k), kLeastLog)});
    std::vector<double>& shares = shares_.emplace_back(front.count() * rows_);
    for (std::size_t r = 0; r < rows_; ++r) {
      for (std::size_t k = 0; k < front.count(); ++k) {
        const Amount extra = front.use(k)[rows[r]] - least[level * slack.size() + rows[r]];
        shares[k * rows_ + r] = static_cast<double>(extra) / static_cast<double>(slack[rows[r]]);
      }
    }
    onward_.emplace_back(quest.diagram.levels[level].size());
  }
}

void Relaxation::load(const Box& box) {
  points_.clear();
  prices_.clear();
  uses_.clear();
  weights_.clear();
  costs_.clear();
  multipliers_ = box.multipliers;
  multipliers_.resize(rows_);
  use_.assign(rows_, 0);
  for (std::size_t level = 0; level < levels_.size(); ++level) {
    // Taking a pick for more reliable than it is keeps a bound valid, and here makes it stronger.
    const Logs& best = logs_[level][box.on(level).front().item];
    const Logs worst =
        best.fails > best.works ? best : Logs{-std::numbers::ln2, -std::numbers::ln2};
    double total = 0;
    for (const Box::Pick& pick : box.on(level)) total += pick.weight;
    Logs mean{};
    for (const Box::Pick& pick : box.on(level)) {
      const Logs& own = logs_[level][pick.item];
      const Logs& point = points_.emplace_back(own.fails > worst.fails ? worst : own);
      const double weight = weights_.emplace_back(pick.weight / total);
      mean = {mean.fails + weight * point.fails, mean.works + weight * point.works};
      costs_.push_back(pick.excess);
      prices_.push_back(in_logs_ ? 0 : quest_.choices[level].price[pick.item]);
      for (std::size_t r = 0; r < rows_; ++r)
        use_[r] += weight * uses_.emplace_back(shares_[level][pick.item * rows_ + r]);
    }
    levels_[level] = {mean, std::exp(mean.fails), std::exp(mean.works)};
  }
}

void Relaxation::look_back() {
  for (std::size_t level = levels_.size(); level-- > 0;) {
    const auto from = [&](int node) {
      return node >= 0 ? onward_[level + 1][static_cast<std::size_t>(node)]
                       : static_cast<double>(node == Diagram::kFails);
    };
    double* own = onward_[level].data();
    for (const auto [works, fails] : quest_.diagram.levels[level]) {
      *own++ = works == fails
                   ? from(works)
                   : levels_[level].fails * from(fails) + levels_[level].works * from(works);
    }
  }
}

/// Visits each level when F is known as a straight line in its chances, which a visit may change.
template <typename Visit>
void Relaxation::walk(const Visit& visit) {
  reach_.assign(1, 1);
  double failed = 0;
  for (std::size_t level = 0; level < levels_.size(); ++level) {
    const std::vector<Diagram::Node>& nodes = quest_.diagram.levels[level];
    const auto from = [&](int node) {
      return node >= 0 ? onward_[level + 1][static_cast<std::size_t>(node)]
                       : static_cast<double>(node == Diagram::kFails);
    };
    Level& own = levels_[level];
    own.rest = failed;
    own.if_fails = own.if_works = 0;
    for (std::size_t v = 0; v < nodes.size(); ++v) {
      const bool decides = nodes[v].if_works != nodes[v].if_fails;
      (decides ? own.if_works : own.rest) += reach_[v] * from(nodes[v].if_works);
      if (decides) own.if_fails += reach_[v] * from(nodes[v].if_fails);
    }
    visit(level);
    next_reach_.assign(level + 1 < levels_.size() ? onward_[level + 1].size() : 0, 0);
    const auto move = [&](int node, double chance) {
      if (node >= 0) next_reach_[static_cast<std::size_t>(node)] += chance;
      if (node == Diagram::kFails) failed += chance;
    };
    for (std::size_t v = 0; v < nodes.size(); ++v) {
      const bool decides = nodes[v].if_works != nodes[v].if_fails;
      move(nodes[v].if_works, reach_[v] * (decides ? own.works : 1));
      if (decides) move(nodes[v].if_fails, reach_[v] * own.fails);
    }
    reach_.swap(next_reach_);
    quest_.watch.tick(8 + 2 * nodes.size());
  }
}

Relaxation::Logs Relaxation::price_level(std::size_t level, std::span<const std::size_t> picks) {
  const Level& own = levels_[level];
  const double scale = in_logs_ ? 1 / std::max(own.total(), kLeastTotal) : quest_.line.slope;
  const Logs slopes{scale * own.if_fails * own.fails, scale * own.if_works * own.works};
  for (std::size_t r = 0; r < rows_; ++r) row_prices_[r] = row_price(r);
  for (const std::size_t k : picks) {
    double cost = prices_[k] + slopes.fails * (points_[k].fails - own.mean.fails) +
                  slopes.works * (points_[k].works - own.mean.works);
    for (std::size_t r = 0; r < rows_; ++r) cost += row_prices_[r] * uses_[k * rows_ + r];
    costs_[k] = cost;
  }
  quest_.watch.tick(picks.size());
  return slopes;
}

// Moves weight from the dearest pick in the mixture to another, by the Newton step that gains most.
void Relaxation::improve(std::size_t level) {
  const std::vector<std::size_t>& likely = likely_[level];
  const Logs slopes = price_level(level, likely);
  std::size_t from = SIZE_MAX;
  for (const std::size_t k : likely) {
    if (weights_[k] > 0 && (from == SIZE_MAX || costs_[k] > costs_[from])) from = k;
  }
  std::size_t to = from;
  double best_step = 0;
  double best_gain = 0;
  for (const std::size_t k : likely) {
    const double fall = costs_[from] - costs_[k];
    if (fall * weights_[from] <= best_gain) continue;
    const Logs move{points_[k].fails - points_[from].fails, points_[k].works - points_[from].works};
    double bend = slopes.fails * move.fails * move.fails + slopes.works * move.works * move.works;
    for (std::size_t r = 0; r < rows_; ++r) {
      const double more = uses_[k * rows_ + r] - uses_[from * rows_ + r];
      if (row_prices_[r] > 0 || use_[r] + more * weights_[from] > 1)
        bend += stiffness_ * more * more;
    }
    // A rise in the chance of failure bends ever more sharply than Newton's step expects.
    const double most = move.fails * weights_[from] > 1.5 ? 1.5 / move.fails : weights_[from];
    const double step = fall < bend * most ? fall / bend : most;
    if (const double gain = step * (fall - bend * step / 2); gain > best_gain)
      std::tie(to, best_step, best_gain) = std::tuple(k, step, gain);
  }
  if (to == from) return;
  weights_[from] -= best_step;
  weights_[to] += best_step;
  Level& own = levels_[level];
  own.mean.fails += best_step * (points_[to].fails - points_[from].fails);
  own.mean.works += best_step * (points_[to].works - points_[from].works);
  own.fails = std::exp(own.mean.fails);
  own.works = std::exp(own.mean.works);
  for (std::size_t r = 0; r < rows_; ++r)
    use_[r] += best_step * (uses_[to * rows_ + r] - uses_[from * rows_ + r]);
}

std::pair<double, double> Relaxation::evaluate(const Box& box) {
  const double total = onward_[0][0];
  if (in_logs_ && total < kLeastTotal) return {-kInfinity, -kInfinity};
  double bound = in_logs_ ? std::log(total) : quest_.line.slope * total;
  double value = bound;
  double magnitude = in_logs_ ? 1 + std::abs(bound) : bound * static_cast<double>(levels_.size());
  walk([&](std::size_t level) {
    price_level(level, std::span(every_).subspan(box.firsts[level], box.on(level).size()));
    double least = kInfinity;
    for (std::size_t k = box.firsts[level]; k < box.firsts[level + 1]; ++k) {
      least = std::min(least, costs_[k]);
      value += weights_[k] * costs_[k];
    }
    for (std::size_t k = box.firsts[level]; k < box.firsts[level + 1]; ++k) costs_[k] -= least;
    bound += least;
    magnitude += std::abs(least);
  });
  for (const double price : row_prices_) {
    bound -= price;
    value -= price;
    magnitude += price;
  }
  return {bound - 1e-11 * magnitude - kLeastTotal, value};
}

void Relaxation::find_likely(const Box& box, double gap) {
  for (std::size_t level = 0; level < levels_.size(); ++level) {
    likely_[level].clear();
    const bool few = box.on(level).size() <= 16;
    for (std::size_t k = box.firsts[level]; k < box.firsts[level + 1]; ++k) {
      if (few || weights_[k] > 0 || costs_[k] <= 0.002 * gap) likely_[level].push_back(k);
    }
  }
}

void Relaxation::sweep() {
  // A row's multiplier comes to about |log F|, for the whole of its slack.
  const double logs = 2 - std::log(std::max(onward_[0][0], kLeastTotal)) / 2;
  stiffness_ = logs * logs;
  walk([&](std::size_t level) {
    if (likely_[level].size() > 1) improve(level);
  });
  for (std::size_t r = 0; r < rows_; ++r) multipliers_[r] = (multipliers_[r] + row_price(r)) / 2;
  look_back();
}

void Relaxation::solve(Box& box, double threshold) {
  constexpr int kMostRounds = 12;
  constexpr int kSweepsPerRound = 3;
  load(box);
  look_back();
  find_likely(box, 1);
  double best = -kInfinity;
  box.most_excess = kInfinity;
  for (int round = 0; round < kMostRounds; ++round) {
    for (int k = 0; k < kSweepsPerRound; ++k) sweep();
    const auto [bound, value] = evaluate(box);
    const double gap = threshold - bound;
    if (bound > best) {
      best = bound;
      if (gap <= 0) break;
      box.most_excess = 1 + 1e-5;
      for (std::size_t k = 0; k < costs_.size(); ++k)
        box.picks[k].excess = static_cast<float>(std::min(costs_[k] / gap, 2.0));
    }
    if (value < threshold && value - best < 0.3 * (threshold - best)) break;
    find_likely(box, gap);
  }
  box.bound = std::max(box.bound, best);
  box.multipliers = multipliers_;
  for (std::size_t k = 0; k < weights_.size(); ++k)
    box.picks[k].weight = static_cast<float>(weights_[k]);
}

// A mixture's two chances add up to less than 1, and the level where that hides most failure is
// cut. Next counts how far apart its picks are.
Relaxation::Cut Relaxation::best_cut(const Box& box) const {
  std::pair<double, std::size_t> most{-1, 0};
  for (std::size_t level = 0; level < levels_.size(); ++level) {
    const std::span<const Box::Pick> picks = box.on(level);
    if (picks.size() == 1) continue;
    const Level& own = levels_[level];
    const auto log_of = [&](const Box::Pick& pick) { return logs_[level][pick.item].fails; };
    double spread = 0.1 * std::min(log_of(picks.back()) - log_of(picks.front()), 3.0);
    for (const Box::Pick& pick : picks)
      spread += pick.weight * std::abs(log_of(pick) - own.mean.fails);
    const double hidden = own.if_works * std::max(0.0, 1 - own.fails - own.works);
    most = std::max(most, {hidden + 0.03 * own.if_fails * own.fails * spread, level});
  }
  const std::size_t level = most.second;
  std::size_t place = box.firsts[level] + 1;
  while (place + 1 < box.firsts[level + 1] &&
         logs_[level][box.picks[place].item].fails < levels_[level].mean.fails - 1e-6)
    ++place;
  return {level, place};
}

}  // namespace rap::modules
