#include "configurations/scheme_search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace rap {
namespace {

/// Bisects the counts of one component for those whose loss and price are within a falling cap.
template <typename Loss, typename Visit>
struct CountScan {
  const Listing& listing;
  const double& cap;
  double price_before;
  double price;
  Loss loss_of;
  Visit visit;

  void run(int least, int most) {
    if (least > most) return;
    const double first = loss_of(least);
    visit(least, first);
    if (price > 0)
      most = static_cast<int>(std::clamp<double>((cap - price_before) / price + 1, least, most));
    if (most > least) between(least, first, most, loss_of(most));
  }

  /// The counts above `low`, up to `high`.
  void between(int low, double low_loss, int high, double high_loss) {
    const double least_price = price_before + std::min(price * (low + 1), price * high);
    if (high_loss > listing.limits.worst_loss ||
        high_loss + least_price - kSumRounding * (high_loss + std::abs(price) * high) > cap ||
        (!listing.units->rewarded && low_loss <= high_loss + listing.limits.negligible_loss &&
         low_loss <= listing.limits.worst_loss)) {
      return;
    }
    if (high == low + 1) return visit(high, high_loss);
    const int middle = std::midpoint(low, high);
    const double middle_loss = loss_of(middle);
    between(low, low_loss, middle, middle_loss);
    between(middle, middle_loss, high, high_loss);
  }
};

class SchemeSearch {
 public:
  explicit SchemeSearch(Listing& listing)
      : listing_(listing),
        components_(listing.components),
        uses_((components_.size() + 1) * listing.rows) {}

  void run() {
    for (const PricedComponent& component : components_) {
      if (component.fewest < listing_.units->forced) continue;
      scan(component, listing_.cap, 0, alone(component), [&](int count, double loss) {
        accept(component, count, loss, {}, uses_.data());
      }).run(listing_.units->least, listing_.most_that_fit(component, uses_.data()));
    }
    if (!listing_.units->mixes || components_.size() < 2 || listing_.units->most < 2) return;
    Mixture::Plan plan{{}, listing_.units->most, 0};
    if (listing_.cap < kInfinity) {
      const int count = put_best_last();
      if (listing_.improving) climb(count);
      plan.unit_limit_price = unit_limit_price();
    }
    // The bound takes later units to be free to choose, so it is tighter once the forced ones are
    // in.
    if (listing_.units->forced > 0)
      std::ranges::stable_sort(components_, {},
                               [](const PricedComponent& own) { return own.fewest == 0; });
    for (const PricedComponent& component : components_) {
      plan.ingredients.push_back(
          {component.index, component.price - kSumRounding * component.magnitude});
    }
    mixture_ = listing_.scheme->mixture(plan, listing_.watch);
    mix(0, {}, listing_.units->forced);
  }

 private:
  struct Partial {
    double price = 0;
    double size = 0;
    int units = 0;
  };

  template <typename Loss, typename Visit>
  CountScan<Loss, Visit> scan(const PricedComponent& component, const double& cap, double price,
                              Loss loss, Visit visit) {
    return {listing_, cap, price, component.price, loss, visit};
  }

  struct Alone {
    const Listing& listing;
    int component;
    double operator()(int count) const {
      return listing.scheme->loss_alone({component, count}, listing.watch);
    }
  };
  [[nodiscard]] Alone alone(const PricedComponent& component) const {
    return {listing_, component.index};
  }

  /// The parts so far and `count` units of `component`.
  void accept(const PricedComponent& component, int count, double loss, const Partial& partial,
              const Amount* before) {
    use_.assign(before, before + listing_.rows);
    for (std::size_t r = 0; r < use_.size(); ++r) use_[r] += count * component.amounts[r];
    if (!listing_.has_room(use_.data(), 0)) return;
    if (count > 0) listing_.parts.push_back({component.index, count});
    listing_.accept(loss, partial.price + count * component.price,
                    partial.size + count * component.size, use_.data());
    if (count > 0) listing_.parts.pop_back();
  }

  /// Orders the components by their least cost alone, and returns the last one's count at that.
  int put_best_last() {
    int best_count = 0;
    double best_cost = kInfinity;
    for (PricedComponent& component : components_) {
      component.reduced = std::numeric_limits<double>::max();
      scan(component, component.reduced, 0, alone(component), [&](int count, double loss) {
        component.reduced = std::min(component.reduced, loss + count * component.price);
        if (component.reduced > best_cost || loss + count * component.price > component.reduced)
          return;
        best_cost = component.reduced;
        best_count = count;
      }).run(listing_.units->least, listing_.most_that_fit(component, uses_.data()));
    }
    std::ranges::stable_sort(components_, std::greater{}, &PricedComponent::reduced);
    return best_count;
  }

  /// What a unit must be charged for no component alone to beat the best by exceeding the limit.
  [[nodiscard]] double unit_limit_price() const {
    const int most = listing_.units->most;
    double price = 0;
    for (const PricedComponent& component : components_) {
      if (component.price * most > components_.back().reduced) continue;
      for (int extra = 1; extra <= most; extra *= 2) {
        const double cost = alone(component)(most + extra) + (most + extra) * component.price;
        price = std::max(price, (components_.back().reduced - cost) / extra);
      }
    }
    return price < std::numeric_limits<double>::max() / kMaxUnits / 4 ? price : 0;
  }

  /// Offers the listing these counts, if they keep the rules. Returns their priced cost.
  double try_counts(const std::vector<int>& counts) {
    Partial sum;
    use_.assign(listing_.rows, 0);
    listing_.parts.clear();
    for (std::size_t k = 0; k < counts.size(); ++k) {
      const PricedComponent& component = components_[k];
      if (counts[k] < component.fewest || counts[k] > component.most) return kInfinity;
      if (counts[k] > 0) listing_.parts.push_back({component.index, counts[k]});
      sum = {sum.price + counts[k] * component.price, sum.size + counts[k] * component.size,
             sum.units + counts[k]};
      for (std::size_t r = 0; r < use_.size(); ++r) use_[r] += counts[k] * component.amounts[r];
    }
    if (sum.units < listing_.units->least || sum.units > listing_.units->most ||
        !listing_.has_room(use_.data(), 0)) {
      return kInfinity;
    }
    listing_.watch.tick(10 * static_cast<std::size_t>(sum.units));
    const double loss = listing_.scheme->loss(listing_.parts);
    listing_.accept(loss, sum.price, sum.size, use_.data());
    return loss + sum.price;
  }

  /// Adds, removes and swaps units while that pays, so that the search starts with a low cap.
  void climb(int last_count) {
    const std::size_t none = components_.size();
    std::vector<int> counts(none);
    counts.back() = last_count;
    double cost = try_counts(counts);
    for (bool moved = true; moved;) {
      moved = false;
      for (std::size_t from = 0; from <= none; ++from) {
        for (std::size_t to = 0; to <= none && (from == none || counts[from] > 0); ++to) {
          if (to == from) continue;
          std::vector<int> next = counts;
          if (from < none) --next[from];
          if (to < none) ++next[to];
          const double next_cost = try_counts(next);
          if (!(next_cost < cost)) continue;
          cost = next_cost;
          counts = std::move(next);
          moved = true;
        }
      }
    }
    listing_.parts.clear();
  }

  [[nodiscard]] bool may_have_room(const Amount* use, int left) const {
    for (std::size_t r = 0; r < listing_.rows; ++r) {
      if (use[r] + std::min<Amount>(listing_.least_amount[r], 0) * left > listing_.room[r])
        return false;
    }
    return true;
  }

  void finish(std::size_t position, const Partial& partial, const Amount* use) {
    const PricedComponent& component = components_[position];
    const IntegerSubsystem& units = *listing_.units;
    const std::size_t kinds = listing_.parts.size();
    if (kinds == 0) return;
    scan(
        component, listing_.cap, partial.price,
        [&](int count) { return mixture_->loss_with(position, count); },
        [&](int count, double loss) {
          if (kinds > 1 || count > 0) accept(component, count, loss, partial, use);
        })
        .run(std::max(component.fewest, units.least - partial.units),
             std::min(listing_.most_that_fit(component, use), units.most - partial.units));
  }

  /// `owed` of the forced units are at this position or later ones.
  void mix(std::size_t position, Partial partial, int owed) {
    const PricedComponent& component = components_[position];
    const IntegerSubsystem& units = *listing_.units;
    const std::size_t rows = listing_.rows;
    Amount* use = uses_.data() + (position + 1) * rows;
    std::copy_n(use - rows, rows, use);
    mixture_->open(position);
    const std::size_t kinds = listing_.parts.size();
    for (int count = 0;; ++count) {
      const int left = units.most - partial.units;
      const double cap =
          listing_.cap - (listing_.improving ? kOverlookedShare * std::abs(listing_.cap) : 0);
      const double allowance = cap - partial.price + kSumRounding * std::abs(partial.price);
      if (left < owed || !may_have_room(use, left) ||
          std::min(0.0, listing_.least_price) * left > allowance ||
          !mixture_->may_fit(position, left, allowance)) {
        break;
      }
      const bool ample = owed == 0 && !units.rewarded && partial.units >= units.least &&
                         count > 0 &&
                         mixture_->loss(position) <=
                             std::min(listing_.limits.negligible_loss, listing_.limits.worst_loss);
      if (left == 0 || ample) {
        if (listing_.parts.size() > 1) accept(component, 0, mixture_->loss(position), partial, use);
        break;
      }
      if (position + 1 == components_.size()) return finish(position, partial, use);
      if (count >= component.fewest) mix(position + 1, partial, owed);
      if (count == component.most) break;
      mixture_->add_unit(position);
      if (count < component.fewest) --owed;
      listing_.parts.resize(kinds);
      listing_.parts.push_back({component.index, count + 1});
      partial = {partial.price + component.price, partial.size + component.size, partial.units + 1};
      for (std::size_t r = 0; r < rows; ++r) use[r] += component.amounts[r];
    }
    listing_.parts.resize(kinds);
  }

  Listing& listing_;
  std::vector<PricedComponent>& components_;
  std::vector<Amount> uses_;  // Before the first position, and up to each.
  std::vector<Amount> use_;
  std::unique_ptr<Mixture> mixture_;
};

}  // namespace

void search_by_scheme(Listing& listing) {
  SchemeSearch(listing).run();
  if (listing.improving && listing.best < kInfinity)
    listing.best -= kOverlookedShare * std::abs(listing.best);
}

}  // namespace rap
