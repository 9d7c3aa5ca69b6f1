#include "exact/coupled/level_bound.hpp"

#include <algorithm>

#include "structure/evaluation.hpp"
#include "support/vectorised.hpp"

namespace rap::exact {
namespace {

inline double odds_in_series(double a, double b) {
  const double both = a + b + a * b;
  return both < kMostOdds ? both : kMostOdds;
}

/// Each row of `least` may be `odds` in series with the same row of `rest`.
RAP_VECTORISED void offer_odds(double* __restrict least, const double* odds, const double* rest,
                               std::size_t levels, std::size_t rows) {
  for (std::size_t first = 0; first < rows * levels; first += levels) {
    for (std::size_t k = 0; k < levels; ++k)
      least[first + k] = std::min(least[first + k], odds_in_series(odds[k], rest[first + k]));
  }
}

}  // namespace

LevelBound::LevelBound(const IntegerProblem& problem, const std::vector<Stage>& stages,
                       const std::vector<int>& copies, std::vector<double> prices, Watch& watch)
    : problem_(problem),
      stages_(stages),
      copies_(copies),
      watch_(watch),
      levels_(problem.load().size()),
      alone_(stages.size()),
      onward_(stages.size() + 1),
      before_((stages.size() + 1) * levels_),
      losses_(problem.subsystems().size()),
      odds_(levels_) {
  std::size_t items = 0;
  std::size_t choices = 1;
  for (std::size_t s = 0; s < stages.size(); ++s) {
    firsts_.push_back(s > 0 && !ends_module(s - 1) ? firsts_.back() : s);
    items += stages[s].menu.count();
    choices += stages[s].menu.count() > 1 ? 1 : 0;
  }
  // Each choice rounds off up to a bin.
  bins_ = std::clamp<std::size_t>(50'000'000 / (levels_ * items), 16,
                                  std::min(32 * choices, 4 * items + 16) + 16);
  watch.require((2 * stages.size() * bins_ + 2 * items) * levels_ * sizeof(double));
  for (const LoadLevel& level : problem.load()) shares_.push_back(level.share);
  weigh(std::move(prices));
  onward_.back().resize(bins_ * levels_);
  for (std::size_t s = stages.size(); s-- > 0;) fill(s);
}

void LevelBound::weigh(std::vector<double> prices) {
  const std::vector<IntegerProblem::Row>& rows = problem_.rows();
  for (std::size_t r = 0; r < rows.size(); ++r) prices[r] = rows[r].resource ? prices[r] : 0;
  const double highest = prices.empty() ? 0 : std::ranges::max(prices);
  double capacity = 0;
  for (std::size_t r = 0; r < rows.size(); ++r) {
    const auto own = static_cast<double>(rows[r].capacity);
    prices[r] = highest > 0 ? prices[r] / highest : rows[r].resource ? 1 / (own + 1) : 0;
    capacity += prices[r] * own;
  }
  double slack = capacity * (1 + kAmpleRounding) + kLeastFailure;
  for (const Stage& stage : stages_) {
    std::vector<double>& own = weights_.emplace_back(stage.menu.count());
    for (std::size_t k = 0; k < own.size(); ++k) {
      for (std::size_t r = 0; r < rows.size(); ++r)
        own[k] += prices[r] * static_cast<double>(stage.menu.points().use(k)[r]);
    }
    const double least = std::ranges::min(own);
    for (double& weight : own) weight -= least;
    slack -= least;
  }
  for (std::vector<double>& own : weights_) {
    for (double& weight : own)
      weight = slack > 0 ? std::min(weight / slack, 2.0) * this->slack() : kInfinity;
  }
}

void LevelBound::fill(std::size_t stage) {
  const Stage& own = stages_[stage];
  const auto offer = [&](std::vector<double>& table, Row odds, double weight,
                         const std::vector<double>& rest) {
    if (weight > slack()) return;
    const auto bin = static_cast<std::size_t>(weight);
    offer_odds(&table[bin * levels_], odds.data(), rest.data(), levels_, bins_ - bin);
    watch_.tick(1 + (bins_ - bin) * levels_ / 8);
  };
  std::vector<double>& table = own.member ? alone_[stage] : onward_[stage];
  table.assign(bins_ * levels_, kMostOdds);
  for (std::size_t k = 0; k < own.menu.count(); ++k)
    offer(table, row(own.odds, k), weight(stage, k),
          onward_[own.member ? stages_.size() : stage + 1]);
  if (!own.member || firsts_[stage] != stage) return;
  std::size_t last = stage;
  while (!ends_module(last)) ++last;
  onward_[stage].assign(bins_ * levels_, kMostOdds);
  for (std::size_t bin = 0; bin < bins_; ++bin)
    offer(onward_[stage], module_odds(stage, stage, {}, bin), static_cast<double>(bin),
          onward_[last + 1]);
}

LevelBound::Row LevelBound::module_odds(std::size_t first, std::size_t open,
                                        std::span<const std::size_t> items, std::size_t bin) {
  const std::size_t m = stages_[first].module;
  for (std::size_t level = 0; level < levels_; ++level) {
    bool changed = level == 0;
    for (std::size_t s = first; s < stages_.size() && stages_[s].module == m; ++s) {
      const Row odds = s < open ? row(stages_[s].odds, items[s]) : row(alone_[s], bin);
      if (level > 0 && odds[level] == odds[level - 1]) continue;
      losses_[stages_[s].member.value()] = std::log1p(odds[level]);
      changed = true;
      watch_.tick(10);
    }
    odds_[level] =
        changed ? odds_at(module_loss(*problem_.compound(m), losses_, copies_)) : odds_[level - 1];
  }
  return odds_;
}

double LevelBound::after(std::size_t stage, std::span<const std::size_t> items, double left) {
  const auto bin = static_cast<std::size_t>(left);
  const std::size_t first = firsts_[stage];
  const Row own = stages_[stage].member ? module_odds(first, stage + 1, items, bin)
                                        : row(stages_[stage].odds, items[stage]);
  std::size_t next = stage + 1;
  while (!ends_module(next - 1)) ++next;
  const Row rest = row(onward_[next], bin);
  double fails = 0;
  double works = 0;
  for (std::size_t level = 0; level < levels_; ++level) {
    const double chosen = odds_in_series(before_[first * levels_ + level], own[level]);
    before_[next * levels_ + level] = chosen;
    const double odds = odds_in_series(chosen, rest[level]);
    const double share = shares_[level] / (1 + odds);
    fails += share * odds;
    works += share;
  }
  watch_.tick(4 + levels_ / 2);
  return fails < 0.5 ? minus_log_complement(fails) : -std::log(works);
}

}  // namespace rap::exact
