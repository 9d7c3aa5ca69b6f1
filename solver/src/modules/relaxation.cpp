#include "modules/relaxation.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

namespace rap::modules {
namespace {

constexpr double kLeastLog = -700;

}  // namespace

Relaxation::Relaxation(const NetworkQuery& query, const Box& whole, const Expansion& expansion)
    : query_(query),
      expansion_(expansion),
      in_logs_(query.goal.only_best),
      levels_(query.choices.size()),
      best_(levels_.size()),
      worst_(levels_.size()),
      values_(expansion.values()),
      reach_(values_.size()) {
  const std::vector<Amount> least = least_uses(query, whole);
  const std::vector<Amount> slack = slack_beyond(query, least);
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; in_logs_ && row < slack.size(); ++row) {
    if (slack[row] > 0) rows.push_back(row);
  }
  rows_ = rows.size();
  row_prices_.resize(rows_);
  for (std::size_t level = 0; level < levels_.size(); ++level) {
    const Front& front = query.choices[level];
    const double least_price = std::ranges::min(front.price);
    least_price_ += least_price - kModuleRounding * std::abs(least_price);
    for (std::size_t k = 0; k < front.count(); ++k) {
      levels_[level].logs.push_back(
          {std::max(std::log(front.fails[k]), kLeastLog), std::max(-front.loss(k), kLeastLog)});
      for (const std::size_t row : rows) {
        const Amount extra = front.use(k)[row] - least[level * slack.size() + row];
        levels_[level].shares.push_back(static_cast<double>(extra) /
                                        static_cast<double>(slack[row]));
      }
    }
  }
}

Relaxation::Likely Relaxation::likely_at(const Box& box, std::size_t level, std::uint32_t place,
                                         double weight) const {
  const std::uint32_t item = box.picks[place].item;
  const Level& own = levels_[level];
  return {place,
          own.logs_of(item),
          own.shares.data() + item * rows_,
          in_logs_ ? 0 : query_.choices[level].price[item],
          weight,
          0};
}

/// No design that is wanted fails more often.
double Relaxation::most_fails(double threshold) const {
  const double by_price =
      (threshold + kModuleRounding * std::abs(threshold) - least_price_) / query_.line.slope;
  return in_logs_ || !(by_price >= 0) ? query_.goal.most_fails()
                                      : std::min(by_price, query_.goal.most_fails());
}

void Relaxation::load(const Box& box, double threshold) {
  multipliers_ = box.multipliers;
  multipliers_.resize(rows_);
  use_.assign(rows_, 0);
  costs_.resize(box.picks.size());
  for (std::size_t level = 0; level < levels_.size(); ++level) {
    Level& own = levels_[level];
    // Taking a pick for more reliable than it is keeps a bound valid, and here makes it stronger.
    const Logs& best = own.logs[box.on(level).front().item];
    own.poorest = best.fails > best.works ? best : Logs{-std::numbers::ln2, -std::numbers::ln2};
    own.likely.clear();
    double total = 0;
    for (std::uint32_t k = box.firsts[level]; k < box.firsts[level + 1]; ++k) {
      costs_[k] = box.picks[k].excess;
      if (box.picks[k].weight > 0)
        total += own.likely.emplace_back(likely_at(box, level, k, box.picks[k].weight)).weight;
    }
    own.mean = {};
    for (Likely& pick : own.likely) {
      pick.weight /= total;
      own.mean = {own.mean.fails + pick.weight * pick.logs.fails,
                  own.mean.works + pick.weight * pick.logs.works};
      for (std::size_t r = 0; r < rows_; ++r) use_[r] += pick.weight * pick.shares[r];
    }
    own.fails = std::exp(own.mean.fails);
    own.works = std::exp(own.mean.works);
    best_[level] = query_.choices[level].fails[box.on(level).front().item] * (1 - kModuleRounding);
    worst_[level] = std::min(
        1.0, std::exp(own.logs_of(box.on(level).back().item).fails) * (1 + kModuleRounding));
  }
  expansion_.set_constants(best_, worst_, most_fails(threshold), values_);
  query_.watch.tick(box.picks.size() + values_.size());
}

void Relaxation::look_back() {
  for (std::size_t level = levels_.size(); level-- > 0;) {
    const double fails = levels_[level].fails;
    const double works = levels_[level].works;
    double* own = values_.data() + expansion_.first_on(level);
    for (const Expansion::Term& term : expansion_.on(level))
      *own++ =
          values_[term.always] + fails * values_[term.if_fails] + works * values_[term.if_works];
  }
  total_ = values_[expansion_.first_on(0)];
}

/// Visits each level when F is known as a straight line in its chances, which a visit may change.
template <typename Visit>
void Relaxation::walk(const Visit& visit) {
  std::ranges::fill(reach_, 0);
  reach_[expansion_.first_on(0)] = 1;
  for (std::size_t level = 0; level < levels_.size(); ++level) {
    const std::span<const Expansion::Term> terms = expansion_.on(level);
    const double* reach = reach_.data() + expansion_.first_on(level);
    double if_fails = 0;
    double if_works = 0;
    for (std::size_t k = 0; k < terms.size(); ++k) {
      if_fails += reach[k] * values_[terms[k].if_fails];
      if_works += reach[k] * values_[terms[k].if_works];
    }
    Level& own = levels_[level];
    own.if_fails = if_fails;
    own.if_works = if_works;
    visit(level);
    const double fails = own.fails;
    const double works = own.works;
    for (std::size_t k = 0; k < terms.size(); ++k) {
      const double weight = reach[k];
      if (terms[k].always != 0) reach_[terms[k].always] += weight;
      if (terms[k].if_fails != 0) reach_[terms[k].if_fails] += weight * fails;
      if (terms[k].if_works != 0) reach_[terms[k].if_works] += weight * works;
    }
    query_.watch.tick(8 + 2 * terms.size());
  }
}

Relaxation::Logs Relaxation::slopes_of(const Level& level) const {
  const double scale = in_logs_ ? 1 / std::max(total_, kLeastProduct) : query_.line.slope;
  return {scale * level.if_fails * level.fails, scale * level.if_works * level.works};
}

inline double Relaxation::cost_of(const Logs& slopes, const Logs& logs,
                                  const double* shares) const {
  double cost = slopes.fails * logs.fails + slopes.works * logs.works;
  for (std::size_t r = 0; r < rows_; ++r) cost += row_prices_[r] * shares[r];
  return cost;
}

void Relaxation::set_row_prices() {
  for (std::size_t r = 0; r < rows_; ++r)
    row_prices_[r] = std::max(0.0, multipliers_[r] + stiffness_ * (use_[r] - 1));
}

// Moves weight from the dearest pick in the combination to another, by the Newton step that gains
// most.
void Relaxation::improve(Level& level) {
  const Logs slopes = slopes_of(level);
  set_row_prices();
  Likely* from = nullptr;
  for (Likely& pick : level.likely) {
    pick.cost = pick.price + cost_of(slopes, pick.logs, pick.shares);
    if (pick.weight > 0 && (from == nullptr || pick.cost > from->cost)) from = &pick;
  }
  query_.watch.tick(2 * level.likely.size());
  if (from == nullptr) return;
  Likely* to = from;
  double best_step = 0;
  double best_gain = 0;
  for (Likely& pick : level.likely) {
    const double fall = from->cost - pick.cost;
    if (fall * from->weight <= best_gain) continue;
    const Logs move{pick.logs.fails - from->logs.fails, pick.logs.works - from->logs.works};
    double bend = slopes.fails * move.fails * move.fails + slopes.works * move.works * move.works;
    for (std::size_t r = 0; r < rows_; ++r) {
      const double more = pick.shares[r] - from->shares[r];
      if (row_prices_[r] > 0 || use_[r] + more * from->weight > 1) bend += stiffness_ * more * more;
    }
    // A rise in the chance of failure bends ever more sharply than Newton's step expects.
    const double most = move.fails * from->weight > 1.5 ? 1.5 / move.fails : from->weight;
    const double step = fall < bend * most ? fall / bend : most;
    if (const double gain = step * (fall - bend * step / 2); gain > best_gain)
      std::tie(to, best_step, best_gain) = std::tuple(&pick, step, gain);
  }
  if (to == from) return;
  // Children that stand in for each other make long valleys, which overshooting crosses sooner.
  const double step = std::min(1.6 * best_step, from->weight);
  from->weight -= step;
  to->weight += step;
  level.mean.fails += step * (to->logs.fails - from->logs.fails);
  level.mean.works += step * (to->logs.works - from->logs.works);
  const double rest =
      std::max(0.0, total_ - level.if_fails * level.fails - level.if_works * level.works);
  level.fails = std::exp(level.mean.fails);
  level.works = std::exp(level.mean.works);
  total_ = rest + level.if_fails * level.fails + level.if_works * level.works;
  for (std::size_t r = 0; r < rows_; ++r) use_[r] += step * (to->shares[r] - from->shares[r]);
}

std::pair<double, double> Relaxation::evaluate(const Box& box) {
  if (in_logs_ && total_ < kLeastProduct) {
    walk([](std::size_t) {});
    return {-kInfinity, -kInfinity};
  }
  double bound = in_logs_ ? std::log(total_) : query_.line.slope * total_;
  double value = bound;
  double magnitude = in_logs_ ? 1 + std::abs(bound) : bound * static_cast<double>(levels_.size());
  set_row_prices();
  walk([&](std::size_t level) {
    const Level& own = levels_[level];
    const Logs slopes = slopes_of(own);
    const double* prices = query_.choices[level].price.data();
    double least = kInfinity;
    for (std::size_t k = box.firsts[level]; k < box.firsts[level + 1]; ++k) {
      const std::uint32_t item = box.picks[k].item;
      costs_[k] = (in_logs_ ? 0 : prices[item]) +
                  cost_of(slopes, own.logs_of(item), own.shares.data() + item * rows_);
      least = std::min(least, costs_[k]);
    }
    for (std::size_t k = box.firsts[level]; k < box.firsts[level + 1]; ++k) costs_[k] -= least;
    const double at_mean = slopes.fails * own.mean.fails + slopes.works * own.mean.works;
    for (const Likely& pick : own.likely) value += pick.weight * costs_[pick.place];
    bound += least - at_mean;
    value += least - at_mean;
    magnitude += std::abs(least) + std::abs(at_mean) / 100;
  });
  query_.watch.tick(box.picks.size());
  for (const double price : row_prices_) {
    bound -= price;
    value -= price;
    magnitude += price;
  }
  return {bound - kPlaneRounding * magnitude - kLeastProduct, value};
}

// Beside the combination, the cheapest pick from each of a few stretches of a level.
void Relaxation::find_likely(const Box& box) {
  constexpr std::uint64_t kStretches = 3;
  for (std::size_t level = 0; level < levels_.size(); ++level) {
    std::vector<Likely>& likely = levels_[level].likely;
    std::erase_if(likely, [](const Likely& pick) { return pick.weight == 0; });
    const std::uint32_t last = box.firsts[level + 1];
    // They lengthen toward the most reliable picks, which are many and seldom wanted.
    const std::uint64_t count = last - box.firsts[level];
    for (std::uint32_t k = 1, end = last; end > box.firsts[level]; ++k) {
      const std::uint32_t begin = std::min(
          end - 1, last - static_cast<std::uint32_t>(count * k * k / (kStretches * kStretches)));
      const auto best = static_cast<std::uint32_t>(
          std::min_element(costs_.begin() + begin, costs_.begin() + end) - costs_.begin());
      if (std::ranges::count(likely, best, &Likely::place) == 0)
        likely.push_back(likely_at(box, level, best, 0));
      end = begin;
    }
  }
}

void Relaxation::sweep() {
  // A row's multiplier comes to about |log F|, for the whole of its slack.
  const double logs = 2 - std::log(std::max(total_, kLeastProduct)) / 2;
  stiffness_ = logs * logs;
  walk([&](std::size_t level) {
    if (levels_[level].likely.size() > 1) improve(levels_[level]);
  });
  set_row_prices();
  for (std::size_t r = 0; r < rows_; ++r) multipliers_[r] += (row_prices_[r] - multipliers_[r]) / 2;
  look_back();
}

void Relaxation::solve(Box& box, double threshold) {
  constexpr int kMostRounds = 16;
  // A round spends about as much on the likely picks as on a look at all.
  const std::size_t sweeps = std::clamp<std::size_t>(3 * box.picks.size() / values_.size(), 3, 40);
  load(box, threshold);
  look_back();
  double best = -kInfinity;
  box.most_excess = kInfinity;
  for (int round = 0; round < kMostRounds; ++round) {
    find_likely(box);
    for (std::size_t k = 0; k < sweeps; ++k) sweep();
    const auto [bound, value] = evaluate(box);
    const double gap = threshold - bound;
    if (bound > best) {
      best = bound;
      if (gap <= 0) break;
      box.most_excess = 1 + 1e-5;
      box.gap = gap;
      box.threshold = threshold;
      const double scale = 1 / gap;
      for (std::size_t k = 0; k < costs_.size(); ++k)
        box.picks[k].excess = static_cast<float>(std::min(costs_[k] * scale, 2.0));
    }
    // Before a design is known, the threshold is too far off to measure by.
    const double open = in_logs_ ? std::min(threshold - best, 1.0) : threshold - best;
    if (value < threshold && value - best < 0.3 * open) break;
  }
  box.bound = std::max(box.bound, best);
  box.multipliers = multipliers_;
  for (Box::Pick& pick : box.picks) pick.weight = 0;
  for (const Level& level : levels_) {
    for (const Likely& pick : level.likely)
      box.picks[pick.place].weight = static_cast<float>(pick.weight);
  }
}

// A combination's two chances add up to less than 1, and the constants fear each level's worst
// pick. The level where those hide most failure is cut. Next counts how far apart its picks are.
Relaxation::Cut Relaxation::best_cut(const Box& box) {
  const std::vector<double> slopes = expansion_.slopes_of_constants(worst_, values_, reach_);
  double most = -1;
  std::size_t chosen = 0;
  double at = 0;
  for (std::size_t level = 0; level < levels_.size(); ++level) {
    const std::span<const Box::Pick> picks = box.on(level);
    if (picks.size() == 1) continue;
    const Level& own = levels_[level];
    const double highest = own.logs[picks.back().item].fails;
    double spread = 0.03 * std::min(highest - own.logs[picks.front().item].fails, 3.0);
    for (const Likely& pick : own.likely)
      spread += pick.weight * std::abs(pick.logs.fails - own.mean.fails);
    const double worse = std::max(0.0, std::min(worst_[level], std::exp(highest)) - own.fails);
    const double hidden =
        own.if_works * std::max(0.0, 1 - own.fails - own.works) + slopes[level] * worse;
    const double score = hidden + 0.01 * own.if_fails * own.fails * spread;
    if (score <= most) continue;
    most = score;
    chosen = level;
    at = std::log(own.fails + 0.4 * worse * hidden / std::max(score, kLeastProduct));
  }
  std::size_t place = box.firsts[chosen] + 1;
  while (place + 1 < box.firsts[chosen + 1] &&
         levels_[chosen].logs[box.picks[place].item].fails < at - 1e-6)
    ++place;
  return {chosen, place};
}

}  // namespace rap::modules
