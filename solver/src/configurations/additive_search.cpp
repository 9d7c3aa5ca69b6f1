#include "configurations/additive_search.hpp"

#include <algorithm>
#include <cmath>

namespace rap {

AdditiveSearch::AdditiveSearch(Listing& listing)
    : listing_(listing),
      least_strength_(std::min(kPerfectStrength, loss_at(listing.limits.worst_loss)) * (1 - 1e-12)),
      ample_strength_(std::min(kPerfectStrength, loss_at(listing.limits.negligible_loss))) {}

void AdditiveSearch::run() {
  weakest_ = kInfinity;
  strongest_ = 0;
  for (const PricedComponent& component : listing_.components) {
    weakest_ = std::min(weakest_, component.strength);
    strongest_ = std::max(strongest_, component.strength);
  }
  if (strongest_ == 0) return;
  uses_.assign((listing_.components.size() + 1) * listing_.rows, 0);
  bound_.prepare(listing_.components);

  // The loss is at least the chance that the strongest units all fail.
  const double best_fails = std::exp(-strongest_) * (1 - kRounding * kPerfectStrength);
  double least_loss = std::exp(-strongest_ * (listing_.units->least - 1)) * (1 - 1e-9);
  for (int units = listing_.units->least; units <= listing_.units->most; ++units) {
    least_loss *= best_fails;
    listing_.watch.tick(listing_.components.size());
    above_least_units_ = units > listing_.units->least && !listing_.units->rewarded;
    if (units * listing_.least_price > listing_.cap || !listing_.has_room(uses_.data(), units) ||
        has_spare_unit(0, units)) {
      if (listing_.units->rewarded) continue;
      break;
    }
    if (least_loss - kLeastFailure + units * listing_.least_price > listing_.cap) continue;
    const double bound = bound_.fit(listing_.components, units, listing_.cap);
    if (bound < kInfinity) branch(0, units, {bound, 0, 0, 0});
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
  const Amount* before = uses_.data() + listing_.parts.size() * listing_.rows;
  Amount* use = uses_.data() + (listing_.parts.size() + 1) * listing_.rows;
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
