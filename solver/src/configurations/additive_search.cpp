#include "configurations/additive_search.hpp"

#include <algorithm>
#include <cmath>

namespace rap {

AdditiveSearch::AdditiveSearch(Listing& listing)
    : listing_(listing),
      least_strength_(std::min(kPerfectStrength, loss_at(listing.limits.worst_loss)) *
                      (1 - kModuleRounding)),
      ample_strength_(std::min(kPerfectStrength, loss_at(listing.limits.negligible_loss))) {}

// The forced units become the first parts, and the search is over those that are added.
AdditiveSearch::Partial AdditiveSearch::set_aside_forced() {
  Partial forced{};
  uses_.assign((listing_.components.size() + 1) * listing_.rows, 0);
  forced_parts_ = 0;
  if (listing_.units->forced == 0) return forced;
  for (PricedComponent& component : listing_.components) {
    const int count = component.fewest;
    if (count == 0) continue;
    listing_.parts.push_back({component.index, count});
    forced = {forced.bound + count * (component.price - kSumRounding * component.magnitude),
              forced.price + count * component.price, forced.strength + count * component.strength,
              forced.size + count * component.size};
    for (std::size_t r = 0; r < listing_.rows; ++r) uses_[r] += count * component.amounts[r];
    component.most -= count;
  }
  forced_parts_ = listing_.parts.size();
  std::erase_if(listing_.components, [](const PricedComponent& own) { return own.most == 0; });
  return forced;
}

void AdditiveSearch::run() {
  const Partial forced = set_aside_forced();
  const int least = listing_.units->least - listing_.units->forced;
  if (least == 0 && listing_.has_room(uses_.data(), 0))
    listing_.accept(loss_at(forced.strength), forced.price, forced.size, uses_.data());
  weakest_ = kInfinity;
  strongest_ = 0;
  for (const PricedComponent& component : listing_.components) {
    weakest_ = std::min(weakest_, component.strength);
    strongest_ = std::max(strongest_, component.strength);
  }
  if (listing_.components.empty() || strongest_ + forced.strength == 0) return;
  bound_.prepare(listing_.components, forced.strength);

  // The loss is at least the chance that the strongest units all fail.
  const double best_fails = std::exp(-strongest_) * (1 - kSumRounding * kPerfectStrength);
  const int first = std::max(least, 1);
  double least_loss = 1 - kAmpleRounding;
  if (first > 1 || forced.strength > 0)
    least_loss *= std::exp(-forced.strength - strongest_ * (first - 1));
  for (int units = first; units <= listing_.units->most - listing_.units->forced; ++units) {
    least_loss *= best_fails;
    listing_.watch.tick(listing_.components.size());
    above_least_units_ = units > least && !listing_.units->rewarded;
    const double least_price = forced.bound + units * listing_.least_price;
    if (least_price > listing_.cap || !listing_.has_room(uses_.data(), units) ||
        has_spare_unit(forced.strength, units)) {
      if (listing_.units->rewarded) continue;
      break;
    }
    if (least_loss - kLeastFailure + least_price > listing_.cap) continue;
    const double bound =
        bound_.fit(listing_.components, units,
                   listing_.cap - forced.bound + kSumRounding * std::abs(forced.bound));
    if (bound < kInfinity)
      branch(0, units, {bound + forced.bound, forced.price, forced.strength, forced.size});
  }
}

void AdditiveSearch::branch(std::size_t from, int left, const Partial& partial) {
  for (std::size_t position = from; position < listing_.components.size(); ++position) {
    const PricedComponent& component = listing_.components[position];
    const double least = least_reduced(std::span(listing_.components).subspan(position), left);
    if (least == kInfinity || partial.bound + least > listing_.cap) return;
    if (left <= component.most) extend(position, left, 0, partial);
    if (position + 1 == listing_.components.size() || !listing_.units->mixes) continue;
    for (int count = std::min(left - 1, component.most); count > 0; --count) {
      const double rest =
          least_reduced(std::span(listing_.components).subspan(position + 1), left - count);
      if (partial.bound + count * component.reduced + rest > listing_.cap) break;
      if (partial.price + left * listing_.least_price > listing_.cap) return;
      extend(position, count, left - count, partial);
    }
  }
}

void AdditiveSearch::extend(std::size_t position, int count, int left, const Partial& partial) {
  listing_.watch.tick();
  const PricedComponent& component = listing_.components[position];
  Amount* use = uses_.data() + (listing_.parts.size() - forced_parts_ + 1) * listing_.rows;
  const Amount* before = use - listing_.rows;
  for (std::size_t r = 0; r < listing_.rows; ++r) use[r] = before[r] + count * component.amounts[r];
  const Partial next{
      partial.bound + count * component.reduced, partial.price + count * component.price,
      partial.strength + count * component.strength, partial.size + count * component.size};
  if (!listing_.has_room(use, left) || next.strength + left * strongest_ < least_strength_) return;

  listing_.parts.push_back({component.index, count});
  if (left == 0) {
    listing_.accept(loss_at(next.strength), next.price, next.size, use);
  } else if (!has_spare_unit(next.strength, left)) {
    branch(position + 1, left, next);
  }
  listing_.parts.pop_back();
}

// Whether the loss would be negligible even without the last of `left` more units.
bool AdditiveSearch::has_spare_unit(double strength, int left) const {
  return above_least_units_ && strength + (left - 1) * weakest_ >= ample_strength_;
}

}  // namespace rap
