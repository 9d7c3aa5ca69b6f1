#include "modules/cluster.hpp"

#include <algorithm>

namespace rap {

ClusterLister::ClusterLister(const IntegerProblem& problem, std::size_t m,
                             std::span<const double> prices, Lister& lister, Watch& watch)
    : problem_(problem),
      rules_(problem.rules(m)),
      room_(problem.room(*problem.compound(m))),
      prices_(prices),
      lister_(lister),
      watch_(watch),
      found_(prices.size()) {
  problem.compound(m)->for_each_subsystem([&](std::size_t i) {
    Menu menu(prices.size());
    const double least = lister.cheapest(i, prices, kInfinity, menu);
    members_.push_back({i, least, std::move(menu)});
    least_cost_ += least;
    rounding_ += 1e-13 * std::abs(least) + kLeastFailure;
  });
  items_.resize(members_.size());
}

void ClusterLister::list_members(double window) {
  window_ = window;
  for (Member& member : members_) {
    member.menu.clear();
    lister_.list(member.subsystem, prices_, member.least_cost + window + rounding_, member.menu);
    const Points& points = member.menu.points();
    member.by_excess.clear();
    for (std::size_t item = 0; item < points.count(); ++item) {
      double cost = points.loss[item];
      for (std::size_t r = 0; r < prices_.size(); ++r)
        cost += prices_[r] * static_cast<double>(points.use(item)[r]);
      member.by_excess.emplace_back(cost - member.least_cost, item);
    }
    std::ranges::sort(member.by_excess);
  }
}

bool ClusterLister::obeys(const IntegerProblem::Rule& rule) const {
  Amount use = 0;
  for (const auto& [component, amount] : rule.terms) {
    for (const Part& part : parts_)
      use += static_cast<std::size_t>(part.component) == component ? amount * part.count : 0;
  }
  return use <= rule.capacity;
}

void ClusterLister::combine(std::size_t member, double excess) {
  if (member == members_.size()) return accept(excess);
  const Member& own = members_[member];
  const std::size_t before = parts_.size();
  const auto first = static_cast<int>(problem_.subsystems()[own.subsystem].first);
  for (const auto& [more, item] : own.by_excess) {
    if (excess + more > window_ + (improving_ ? 0 : rounding_)) break;
    watch_.tick(2 + rules_.size());
    for (const Part& part : own.menu.parts(item))
      parts_.push_back({first + part.component, part.count});
    items_[member] = item;
    if (std::ranges::all_of(rules_, [&](const IntegerProblem::Rule& rule) {
          return rule.last_subsystem != own.subsystem || obeys(rule);
        }))
      combine(member + 1, excess + more);
    parts_.resize(before);
  }
}

void ClusterLister::accept(double excess) {
  std::vector<Amount> use(room_.size());
  double loss = 0;
  double size = 0;
  for (std::size_t k = 0; k < members_.size(); ++k) {
    const Points& points = members_[k].menu.points();
    loss += points.loss[items_[k]];
    size += points.size[items_[k]];
    for (std::size_t r = 0; r < use.size(); ++r)
      use[r] = capped_sum(use[r], points.use(items_[k])[r]);
  }
  if (improving_) {
    found_.clear();
    window_ = excess - rounding_;
  } else if (!fits_within(use.data(), room_.data(), use.size())) {
    return;
  }
  found_.add(loss, size, use.data(), parts_);
  watch_.require(3 * found_.bytes());
}

void ClusterLister::list(double cap, Menu& menu) {
  if (least_cost_ == kInfinity || cap < least_cost_) return;
  list_members(cap - least_cost_);
  combine(0, 0);
  Pareto pareto(tie_tolerance(problem_.subsystems().size()), watch_);
  for (const std::uint32_t item : pareto.survivors(found_.points())) menu.add(found_, item);
}

// The window widens until a combination obeys the rules, or it reaches what is known.
double ClusterLister::cheapest(double known, Menu& menu) {
  if (least_cost_ == kInfinity) return known;
  improving_ = true;
  const double widest = known - least_cost_ - rounding_;
  double window = known < kInfinity ? widest / 16 : 2 * rounding_;
  for (double step = std::abs(least_cost_) / 64 + kLeastFailure; widest > 0; step *= 4) {
    list_members(window = std::min(window, widest));
    combine(0, 0);
    if (found_.count() > 0) {
      menu.add(found_, 0);
      return least_cost_ + window_ - rounding_;
    }
    if (window == widest) break;
    window = known < kInfinity ? 4 * window : step;
    if (step > 1e6 * (1 + std::abs(least_cost_))) window = widest;
  }
  return known - 2 * rounding_;
}

}  // namespace rap
