#include "configurations/lister.hpp"

#include <algorithm>
#include <cmath>

namespace rap {
namespace {

/// Covers the rounding of a short sum, relative to the size of its terms.
constexpr double kRounding = 1e-14;
constexpr std::size_t kFirstFilter = 1 << 15;

/// The highest cost that is still an improvement on `cost`, beyond rounding.
double just_below(double cost) {
  if (cost == kInfinity) return std::numeric_limits<double>::max();
  return cost - kRounding * std::abs(cost) - std::numeric_limits<double>::min();
}

/// Where the loss's tangent of slope -mu meets zero strength, or a little below.
double tangent_intercept(double mu) {
  if (mu > 0.01) return std::log1p(mu) + mu * std::log1p(1 / mu);
  return (1 + mu) * mu * (1 - mu * (1.0 / 2 - mu * (1.0 / 3 - mu / 4))) - mu * std::log(mu);
}

}  // namespace

Lister::Lister(const IntegerProblem& problem, const ListingLimits& limits, Watch& watch)
    : problem_(problem),
      limits_(limits),
      least_strength_(std::min(kPerfectStrength, loss_at(limits.worst_loss)) * (1 - 1e-12)),
      ample_strength_(std::min(kPerfectStrength, loss_at(limits.negligible_loss))),
      watch_(watch),
      pareto_(tie_tolerance(problem.stages().size()), watch),
      rows_(problem.rows().size()),
      room_(rows_),
      least_amount_(rows_),
      found_(rows_) {}

void Lister::open(std::size_t stage) {
  subsystem_ = &problem_.problem().subsystems()[stage];
  stage_ = &problem_.stages()[stage];
  items_.clear();
  for (std::size_t j = 0; j < subsystem_->components.size(); ++j) {
    const IntegerProblem::Option& option = problem_.options()[stage_->first + j];
    if (option.most == 0 || option.dominated) continue;
    items_.push_back({static_cast<int>(j), option.most, option.strength, option.size,
                      problem_.amounts(stage_->first + j).data(), 0, 0, 0});
  }
  watch_.tick(items_.size());
  weakest_ = kInfinity;
  strongest_ = 0;
  for (const Item& item : items_) {
    weakest_ = std::min(weakest_, item.strength);
    strongest_ = std::max(strongest_, item.strength);
  }
  for (std::size_t r = 0; r < rows_; ++r) {
    room_[r] = problem_.room(stage, r);
    least_amount_[r] = kMaxAmount;
    for (const Item& item : items_) least_amount_[r] = std::min(least_amount_[r], item.amounts[r]);
  }
  parts_.clear();
  uses_.assign((items_.size() + 1) * rows_, 0);
}

void Lister::sample(std::size_t stage, Menu& menu) {
  constexpr int kEveryCount = 6;
  open(stage);
  for (const Item& item : items_) {
    int most = std::min(item.most, stage_->most);
    for (std::size_t r = 0; r < rows_; ++r) {
      if (item.amounts[r] > 0 && item.amounts[r] * most > room_[r]) {
        most = static_cast<int>(std::max<Amount>(room_[r] / item.amounts[r], 0));
      }
    }
    for (int count = stage_->least; count <= most;) {
      for (std::size_t r = 0; r < rows_; ++r) uses_[r] = count * item.amounts[r];
      const double loss = subsystem_->required == 1 ? loss_at(count * item.strength)
                                                    : tally_loss(item.component, count);
      if (loss <= limits_.worst_loss && fits_within(uses_.data(), room_.data(), rows_)) {
        const Part part{item.component, count};
        menu.add(loss, count * item.size, uses_.data(), {&part, 1});
      }
      const bool dense = count == most || count - stage_->least + 1 < kEveryCount;
      count = dense ? count + 1 : std::min(most, count + count / 2);
    }
  }
}

void Lister::list(std::size_t stage, std::span<const double> prices, double cap, Menu& menu) {
  improving_ = false;
  cap_ = cap;
  search(stage, prices);
  keep_undominated(menu);
}

double Lister::cheapest(std::size_t stage, std::span<const double> prices, double known,
                        Menu& menu) {
  improving_ = true;
  best_ = known;
  cap_ = just_below(known);
  search(stage, prices);
  constexpr std::size_t kKept = 4;
  for (std::size_t k = found_.count() - std::min(kKept, found_.count()); k < found_.count(); ++k) {
    menu.add(found_, k);
  }
  return best_;
}

// One search per number of units: with that fixed, the loss is nearly linear in the counts.
void Lister::search(std::size_t stage, std::span<const double> prices) {
  open(stage);
  for (std::size_t r = 0; improving_ && r < rows_; ++r) {
    // A limit that the search enforced itself would get no price, and so give it no bound.
    if (problem_.rows()[r].resource) room_[r] = kMaxAmount;
  }
  found_.clear();
  steps_ = 0;
  next_filter_ = kFirstFilter;
  if (strongest_ == 0) return;
  least_price_ = kInfinity;
  for (Item& item : items_) {
    for (std::size_t r = 0; r < rows_; ++r) {
      const double term = prices[r] * static_cast<double>(item.amounts[r]);
      item.price += term;
      item.magnitude += std::abs(term);
    }
    least_price_ = std::min(least_price_, item.price - kRounding * item.magnitude);
  }
  if (subsystem_->required == 1) find_hull();

  // The loss is at least the chance that the strongest units all fail.
  const double best_fails = std::exp(-strongest_) * (1 - kRounding * kPerfectStrength);
  double least_loss = std::exp(-strongest_ * (stage_->least - 1)) * (1 - 1e-9);
  for (int units = stage_->least; units <= stage_->most; ++units) {
    least_loss *= best_fails;
    watch_.tick(items_.size());
    above_least_units_ = units > stage_->least && !stage_->rewarded;
    if (units * least_price_ > cap_ || !has_room(uses_.data(), units) || has_spare_unit(0, units)) {
      if (stage_->rewarded) continue;
      break;
    }
    if (least_loss - kLeastFailure + units * least_price_ > cap_) continue;
    const double bound = subsystem_->required == 1 ? linearise(units) : order_by_strength(units);
    if (bound < kInfinity) branch(0, units, {bound, 0, 0, 0});
  }
}

// The lower convex hull of (strength, price), from the cheapest component to the strongest.
void Lister::find_hull() {
  hull_.clear();
  for (const Item& item : items_) hull_.emplace_back(item.strength, item.price);
  std::ranges::sort(hull_);
  std::size_t size = 0;
  for (const auto& [strength, price] : hull_) {
    if (size > 0 && hull_[size - 1].first == strength) continue;
    const std::pair point{strength, price};
    while (size > 0 && hull_[size - 1].second >= point.second) --size;
    for (; size > 1; --size) {
      const auto& [x0, y0] = hull_[size - 2];
      const auto& [x1, y1] = hull_[size - 1];
      if ((y1 - y0) * (point.first - x1) < (point.second - y1) * (x1 - x0)) break;
    }
    hull_[size++] = point;
  }
  hull_.resize(size);
}

// The loss is convex in the strength w, so for any mu >= 0 it is at least c(mu) - mu * w. The best
// mu is the loss's slope where `units` fractional units from the hull cost least. Sets the items'
// reduced costs and returns c(mu), or infinity if no configuration of this size is cheap enough.
double Lister::linearise(int units) {
  double mu = 0;
  for (std::size_t v = 0; v < hull_.size(); ++v) {
    const double edge_before = mu;
    const double fails = std::exp(-std::min(units * hull_[v].first, kPerfectStrength));
    const double slope = fails / std::max(1 - fails, 1e-16);
    mu = v + 1 == hull_.size()
             ? kInfinity
             : (hull_[v + 1].second - hull_[v].second) / (hull_[v + 1].first - hull_[v].first);
    if (slope <= mu) {
      mu = std::max(slope, edge_before);
      break;
    }
  }
  const double constant = tangent_intercept(mu) * (1 - kRounding) - 2 * kLeastFailure;
  double least = kInfinity;
  for (Item& item : items_) {
    const double gain = mu * item.strength;
    item.reduced = item.price - gain - kRounding * (item.magnitude + gain);
    least = std::min(least, item.reduced);
  }
  if (constant + units * least > cap_) return kInfinity;
  std::ranges::sort(items_, [](const Item& a, const Item& b) {
    return a.reduced != b.reduced ? a.reduced < b.reduced : a.component < b.component;
  });
  return constant;
}

// For k-out-of-n, where strengths do not add: extend() bounds the loss by the strongest units left.
double Lister::order_by_strength(int units) {
  std::ranges::stable_sort(items_, std::greater{}, &Item::strength);
  double least = kInfinity;
  std::for_each(items_.rbegin(), items_.rend(), [&](Item& item) {
    least = std::min(least, item.price - kRounding * item.magnitude);
    item.reduced = least;
  });
  return tally_loss(items_.front().component, units) * (1 - kRounding);
}

// The least that `units` more units from this position on add to the bound.
double Lister::least_reduced(std::size_t position, int units) const {
  double sum = 0;
  for (; position < items_.size(); ++position) {
    const Item& item = items_[position];
    if (units <= item.most) return sum + units * item.reduced;
    sum += item.most * item.reduced;
    units -= item.most;
  }
  return kInfinity;
}

void Lister::branch(std::size_t from, int left, const Partial& partial) {
  for (std::size_t position = from; position < items_.size(); ++position) {
    const Item& item = items_[position];
    if (partial.bound + least_reduced(position, left) > cap_) return;
    if (left <= item.most) extend(position, left, 0, partial);
    if (position + 1 == items_.size() || !problem_.problem().mixing()) continue;
    for (int count = std::min(left - 1, item.most); count > 0; --count) {
      if (partial.bound + count * item.reduced + least_reduced(position + 1, left - count) > cap_)
        break;
      if (partial.price + left * least_price_ > cap_) return;
      extend(position, count, left - count, partial);
    }
  }
}

void Lister::extend(std::size_t position, int count, int left, const Partial& partial) {
  watch_.tick();
  if (++steps_ > limits_.most_steps) throw TooManyConfigurations{};
  const Item& item = items_[position];
  const Amount* before = uses_.data() + parts_.size() * rows_;
  Amount* use = uses_.data() + (parts_.size() + 1) * rows_;
  for (std::size_t r = 0; r < rows_; ++r) use[r] = before[r] + count * item.amounts[r];
  const Partial next{partial.bound + count * item.reduced, partial.price + count * item.price,
                     partial.strength + count * item.strength, partial.size + count * item.size};
  if (!has_room(use, left) || next.strength + left * strongest_ < least_strength_) return;

  parts_.push_back({item.component, count});
  if (left == 0) {
    accept(subsystem_->required == 1 ? loss_at(next.strength) : tally_loss(item.component, 0), next,
           use);
  } else if (!has_spare_unit(next.strength, left)) {
    const Item& following = items_[position + 1];
    const double loss =
        subsystem_->required == 1 ? 0 : tally_loss(following.component, left) * (1 - kRounding);
    if (subsystem_->required == 1 ||
        (loss <= limits_.worst_loss && loss + next.price + left * following.reduced <= cap_)) {
      branch(position + 1, left, next);
    }
  }
  parts_.pop_back();
}

bool Lister::has_room(const Amount* use, int left) const {
  for (std::size_t r = 0; r < rows_; ++r) {
    // In doubles first, where the product could overflow.
    const double rest = static_cast<double>(least_amount_[r]) * left;
    if (rest > static_cast<double>(2 * kMaxAmount) || use[r] + least_amount_[r] * left > room_[r])
      return false;
  }
  return true;
}

// Whether the loss would be negligible even without the last of `left` more units.
bool Lister::has_spare_unit(double strength, int left) const {
  if (!above_least_units_) return false;
  if (subsystem_->required == 1) return strength + (left - 1) * weakest_ >= ample_strength_;
  return tally_loss(items_.back().component, left - 1) <= limits_.negligible_loss;
}

// The k-out-of-n loss of the parts so far and `count` more units of `component`.
double Lister::tally_loss(int component, int count) const {
  Tally tally(subsystem_->required);
  const auto add = [&](const Part& part) {
    watch_.tick(static_cast<std::size_t>(part.count) *
                static_cast<std::size_t>(subsystem_->required));
    tally.add(subsystem_->components[static_cast<std::size_t>(part.component)].reliability,
              part.count);
  };
  std::ranges::for_each(parts_, add);
  add({component, count});
  return tally.loss();
}

void Lister::accept(double loss, const Partial& partial, const Amount* use) {
  const double cost = loss + partial.price;
  if (loss > limits_.worst_loss || cost > cap_) return;
  found_.add(loss, partial.size, use, parts_);
  if (improving_) {
    best_ = cost;
    cap_ = just_below(cost);
  } else if (found_.count() >= next_filter_) {
    Menu kept(rows_);
    keep_undominated(kept);
    found_ = std::move(kept);
    next_filter_ = kFirstFilter + 2 * found_.count();
    watch_.require(6 * found_.bytes() + next_filter_ * Pareto::bytes_per_point(rows_));
  }
}

void Lister::keep_undominated(Menu& into) {
  for (const std::uint32_t item : pareto_.survivors(found_.points())) into.add(found_, item);
}

Menu list_all(const IntegerProblem& problem, const ListingLimits& limits, Watch& watch) {
  Lister lister(problem, limits, watch);
  const std::vector<double> free(problem.rows().size());
  Menu menu(problem.rows().size());
  for (std::size_t stage = 0; stage < problem.stages().size(); ++stage) {
    lister.list(stage, free, kInfinity, menu);
    menu.close_stage();
    watch.require(2 * menu.bytes());
  }
  return menu;
}

}  // namespace rap
