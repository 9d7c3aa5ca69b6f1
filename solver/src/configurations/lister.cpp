#include "configurations/lister.hpp"

#include <algorithm>
#include <cmath>

namespace rap {
namespace {

constexpr std::size_t kFirstFilter = 1 << 15;
constexpr std::size_t kWorkPerSubsystem = 10'000'000;
constexpr std::size_t kMostBinaries = 1'000'000;

/// The highest cost that is still an improvement on `cost`, beyond rounding.
double just_below(double cost) {
  if (cost == kInfinity) return std::numeric_limits<double>::max();
  return cost - kRounding * std::abs(cost) - std::numeric_limits<double>::min();
}

}  // namespace

Lister::Lister(const IntegerProblem& problem, const ListingLimits& limits, Watch& watch)
    : problem_(problem),
      limits_(limits),
      least_strength_(std::min(kPerfectStrength, loss_at(limits.worst_loss)) * (1 - 1e-12)),
      ample_strength_(std::min(kPerfectStrength, loss_at(limits.negligible_loss))),
      watch_(watch),
      pareto_(tie_tolerance(problem.subsystems().size()), watch),
      rows_(problem.rows().size()),
      room_(rows_),
      least_amount_(rows_),
      found_(rows_) {}

void Lister::open(std::size_t subsystem) {
  subsystem_ = &problem_.problem().subsystems()[subsystem];
  range_ = &problem_.subsystems()[subsystem];
  components_.clear();
  for (std::size_t j = 0; j < subsystem_->components.size(); ++j) {
    const IntegerComponent& whole = problem_.components()[range_->first + j];
    if (whole.most == 0 || whole.dominated) continue;
    components_.push_back({static_cast<int>(j), whole.most, whole.strength, whole.size,
                           problem_.amounts(range_->first + j).data()});
  }
  watch_.tick(components_.size());
  weakest_.strength = kInfinity;
  strongest_ = 0;
  for (const PricedComponent& component : components_) {
    if (component.strength < weakest_.strength) weakest_ = component;
    strongest_ = std::max(strongest_, component.strength);
  }
  for (std::size_t r = 0; r < rows_; ++r) {
    room_[r] = problem_.room(subsystem, r);
    least_amount_[r] = kMaxAmount;
    for (const PricedComponent& component : components_)
      least_amount_[r] = std::min(least_amount_[r], component.amounts[r]);
  }
  parts_.clear();
  uses_.assign((components_.size() + 1) * rows_, 0);
}

void Lister::sample(std::size_t subsystem, Menu& menu) {
  constexpr int kEveryCount = 6;
  open(subsystem);
  for (const PricedComponent& component : components_) {
    int most = std::min(component.most, range_->most);
    for (std::size_t r = 0; r < rows_; ++r) {
      if (component.amounts[r] > 0 && component.amounts[r] * most > room_[r]) {
        most = static_cast<int>(std::max<Amount>(room_[r] / component.amounts[r], 0));
      }
    }
    for (int count = range_->least; count <= most;) {
      for (std::size_t r = 0; r < rows_; ++r) uses_[r] = count * component.amounts[r];
      const double loss = subsystem_->required == 1 ? loss_at(count * component.strength)
                                                    : tally_loss(component.index, count);
      if (loss <= limits_.worst_loss && fits_within(uses_.data(), room_.data(), rows_)) {
        const Part part{component.index, count};
        menu.add(loss, count * component.size, uses_.data(), {&part, 1});
      }
      const bool dense = count == most || count - range_->least + 1 < kEveryCount;
      count = dense ? count + 1 : std::min(most, count + count / 2);
    }
  }
}

void Lister::list(std::size_t subsystem, std::span<const double> prices, double cap, Menu& menu) {
  improving_ = false;
  cap_ = cap;
  search(subsystem, prices);
  keep_undominated(menu);
}

double Lister::cheapest(std::size_t subsystem, std::span<const double> prices, double known,
                        Menu& menu) {
  improving_ = true;
  best_ = known;
  cap_ = just_below(known);
  search(subsystem, prices);
  constexpr std::size_t kKept = 4;
  for (std::size_t k = found_.count() - std::min(kKept, found_.count()); k < found_.count(); ++k) {
    menu.add(found_, k);
  }
  return best_;
}

void Lister::search(std::size_t subsystem, std::span<const double> prices) {
  open(subsystem);
  for (std::size_t r = 0; improving_ && r < rows_; ++r) {
    // A limit that the search enforced itself would get no price, and so give it no bound.
    if (problem_.rows()[r].resource) room_[r] = kMaxAmount;
  }
  found_.clear();
  next_filter_ = kFirstFilter;
  if (strongest_ == 0) return;
  least_price_ = kInfinity;
  for (PricedComponent& component : components_) {
    for (std::size_t r = 0; r < rows_; ++r) {
      const double term = prices[r] * static_cast<double>(component.amounts[r]);
      component.price += term;
      component.magnitude += std::abs(term);
    }
    least_price_ = std::min(least_price_, component.price - kRounding * component.magnitude);
  }
  bound_.prepare(components_, subsystem_->required);

  // The loss is at least the chance that the strongest units all fail.
  const double best_fails = std::exp(-strongest_) * (1 - kRounding * kPerfectStrength);
  double least_loss = std::exp(-strongest_ * (range_->least - 1)) * (1 - 1e-9);
  for (int units = range_->least; units <= range_->most; ++units) {
    least_loss *= best_fails;
    watch_.tick(components_.size() * static_cast<std::size_t>(subsystem_->required));
    above_least_units_ = units > range_->least && !range_->rewarded;
    if (units * least_price_ > cap_ || !has_room(uses_.data(), units) || has_spare_unit(0, units)) {
      if (range_->rewarded) continue;
      break;
    }
    if (least_loss - kLeastFailure + units * least_price_ > cap_) continue;
    const double bound = bound_.fit(components_, units, cap_);
    if (bound < kInfinity) branch(0, units, {bound, 0, 0, 0});
  }
}

void Lister::branch(std::size_t from, int left, const Partial& partial) {
  for (std::size_t position = from; position < components_.size(); ++position) {
    const PricedComponent& component = components_[position];
    const double least = least_reduced(std::span(components_).subspan(position), left);
    if (least == kInfinity || partial.bound + least > cap_) return;
    if (left <= component.most) extend(position, left, 0, partial);
    if (position + 1 == components_.size() || !problem_.problem().mixing()) continue;
    for (int count = std::min(left - 1, component.most); count > 0; --count) {
      const double rest = least_reduced(std::span(components_).subspan(position + 1), left - count);
      if (partial.bound + count * component.reduced + rest > cap_) break;
      if (partial.price + left * least_price_ > cap_) return;
      extend(position, count, left - count, partial);
    }
  }
}

void Lister::extend(std::size_t position, int count, int left, const Partial& partial) {
  watch_.tick();
  const PricedComponent& component = components_[position];
  const Amount* before = uses_.data() + parts_.size() * rows_;
  Amount* use = uses_.data() + (parts_.size() + 1) * rows_;
  for (std::size_t r = 0; r < rows_; ++r) use[r] = before[r] + count * component.amounts[r];
  const Partial next{
      partial.bound + count * component.reduced, partial.price + count * component.price,
      partial.strength + count * component.strength, partial.size + count * component.size};
  if (!has_room(use, left) || next.strength + left * strongest_ < least_strength_) return;

  parts_.push_back({component.index, count});
  if (left == 0) {
    accept(subsystem_->required == 1 ? loss_at(next.strength) : tally_loss(component.index, 0),
           next, use);
  } else if (!has_spare_unit(next.strength, left)) {
    branch(position + 1, left, next);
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
  if (strength + (left - 1) * weakest_.strength < ample_strength_) return false;
  return subsystem_->required == 1 ||
         tally_loss(weakest_.index, left - 1) <= limits_.negligible_loss;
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

namespace {

Menu list_within(const IntegerProblem& problem, const ListingLimits& limits, Watch& watch,
                 std::size_t work_each, std::size_t most) {
  Lister lister(problem, limits, watch);
  const std::vector<double> free(problem.rows().size());
  Menu menu(problem.rows().size());
  for (std::size_t subsystem = 0; subsystem < problem.subsystems().size(); ++subsystem) {
    const Watch::Allowance allowance(watch, work_each);
    lister.list(subsystem, free, kInfinity, menu);
    menu.close_subsystem();
    watch.require(2 * menu.bytes());
    if (menu.count() > most) throw OutOfWork{};
  }
  return menu;
}

}  // namespace

Menu list_all(const IntegerProblem& problem, const ListingLimits& limits, Watch& watch) {
  return list_within(problem, limits, watch, Watch::kNoLimit, Watch::kNoLimit);
}

std::optional<Menu> list_all_if_few(const IntegerProblem& problem, const ListingLimits& limits,
                                    Watch& watch) {
  try {
    return list_within(problem, limits, watch, kWorkPerSubsystem, kMostBinaries);
  } catch (const OutOfWork&) {
    return std::nullopt;
  }
}

}  // namespace rap
