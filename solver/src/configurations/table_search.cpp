// Every count of every component in turn. A scheme's bound on mixtures wants a price for one unit,
// and gets the least that a unit costs at any count within reach.

#include "configurations/table_search.hpp"

#include <algorithm>
#include <cmath>

namespace rap {
namespace {

class TableSearch {
 public:
  /// With `most_price`, the loss does not count toward it.
  TableSearch(Listing& listing, std::optional<double> most_price)
      : listing_(listing),
        problem_(listing.problem()),
        most_price_(most_price),
        need_(listing.scheme->need()),
        columns_(listing.components.size() + 1),
        counts_(listing.components.size()),
        uses_((listing.components.size() + 1) * listing.rows) {
    columns_.back().least_later.resize(listing.rows);
    for (std::size_t k = counts_.size(); k-- > 0;) price_counts(k);
  }

  void run() {
    for (std::size_t k = 0; k < counts_.size(); ++k) scan(k, false);
    if (!listing_.units->mixes || counts_.size() < 2) return;
    Mixture::Plan plan{{}, listing_.units->most, 0};
    for (std::size_t k = 0; k < counts_.size(); ++k) {
      const Column& own = columns_[k];
      double unit = std::numeric_limits<double>::max() / 1e10;
      for (std::size_t count = 1; count < own.prices.size(); ++count) {
        if (own.prices[count] - own.onward[own.fewest] + columns_[0].least_price <= cap())
          unit = std::min(unit, own.prices[count] / static_cast<double>(count));
      }
      plan.ingredients.push_back({listing_.components[k].index, unit});
    }
    // A component that is out of reach must not set the scale of the bound's tables.
    double dearest = 0;
    for (const auto& [component, price] : plan.ingredients)
      dearest = price < 1e290 ? std::max(dearest, price) : dearest;
    for (auto& [component, price] : plan.ingredients) price = std::min(price, dearest);
    std::ranges::fill(counts_, 0);
    mixture_ = listing_.scheme->mixture(plan, listing_.watch);
    mix(0, 0, 0);
  }

  void sample() {
    for (std::size_t k = 0; k < counts_.size(); ++k) scan(k, true);
  }

 private:
  struct Column {
    std::size_t component = 0;  // Over the whole catalog.
    std::size_t fewest = 0;
    std::vector<double> prices;  // By count, a hair too low.
    std::vector<double> onward;  // The least of them from each count on.
    std::size_t rises_from = 0;  // No use falls from this count on.
    // Of this and the later components together.
    double least_price = 0;
    std::vector<Amount> least_later;
    bool is_needed = false;
  };

  [[nodiscard]] double cap() const {
    const double cap =
        std::min(most_price_.value_or(listing_.cap), std::numeric_limits<double>::max());
    return listing_.improving ? cap - kOverlookedShare * std::abs(cap) : cap;
  }

  void price_counts(std::size_t k) {
    const PricedComponent& component = listing_.components[k];
    Column& own = columns_[k];
    own.component = listing_.units->first + static_cast<std::size_t>(component.index);
    own.rises_from = own.fewest = static_cast<std::size_t>(component.fewest);
    std::vector<Amount> least(listing_.rows, kMaxAmount);
    own.prices.assign(static_cast<std::size_t>(component.most) + 1, kInfinity);
    for (int count = component.fewest; count <= component.most; ++count) {
      double price = 0;
      bool fits = true;
      for (std::size_t r = 0; r < listing_.rows; ++r) {
        const Amount use = problem_.use_of(own.component, count, r);
        const double term = listing_.prices[r] * static_cast<double>(use);
        price += term - kSumRounding * std::abs(term);
        least[r] = std::min(least[r], use);
        fits &= !problem_.rows()[r].resource ||
                use <= std::min(listing_.room[r], problem_.rows()[r].capacity);
        if (count > component.fewest && use < problem_.use_of(own.component, count - 1, r))
          own.rises_from = static_cast<std::size_t>(count);
      }
      if (count > component.fewest &&
          problem_.size_of(own.component, count) < problem_.size_of(own.component, count - 1))
        own.rises_from = static_cast<std::size_t>(count);
      if (fits) own.prices[static_cast<std::size_t>(count)] = price;
    }
    listing_.watch.tick(own.prices.size());
    own.onward = own.prices;
    for (std::size_t count = own.onward.size() - 1; count-- > 0;)
      own.onward[count] = std::min(own.onward[count], own.onward[count + 1]);
    const Column& next = columns_[k + 1];
    own.least_price = own.onward[own.fewest] + next.least_price;
    own.is_needed = own.fewest > 0 || next.is_needed;
    for (std::size_t r = 0; r < listing_.rows; ++r)
      own.least_later.push_back(capped_sum(least[r], next.least_later[r]));
  }

  /// Records `counts_`, if they keep the rules.
  void offer(double loss) {
    if (loss == kInfinity && !most_price_) return;
    use_.assign(listing_.rows, 0);
    listing_.parts.clear();
    double size = 0;
    for (std::size_t k = 0; k < counts_.size(); ++k) {
      if (counts_[k] == 0) continue;
      listing_.parts.push_back({listing_.components[k].index, counts_[k]});
      size += problem_.size_of(columns_[k].component, counts_[k]);
      for (std::size_t r = 0; r < use_.size(); ++r)
        use_[r] = capped_sum(use_[r], problem_.use_of(columns_[k].component, counts_[k], r));
    }
    if (!fits_within(use_.data(), listing_.room.data(), use_.size())) return;
    double price = 0;
    for (std::size_t r = 0; r < use_.size(); ++r)
      price += listing_.prices[r] * static_cast<double>(use_[r]);
    if (loss < kInfinity) return listing_.accept(loss, price, size, use_.data());
    if (need_ && !need_->is_met_by(listing_.parts)) return;
    listing_.found.add(loss, size, use_.data(), listing_.parts);
    listing_.watch.require(3 * listing_.found.bytes());
  }

  /// Whether further units can only use more, and gain nothing.
  [[nodiscard]] bool is_ample(std::size_t k, std::size_t count, double loss) const {
    return !listing_.units->rewarded && count >= columns_[k].rises_from &&
           loss <= std::min(listing_.limits.negligible_loss, listing_.limits.worst_loss);
  }

  /// The counts of one component: alone, or for a sample beside the fewest of the others.
  void scan(std::size_t k, bool sampling) {
    int others = 0;
    std::vector<Part> parts;
    for (std::size_t other = 0; other < counts_.size(); ++other) {
      others += counts_[other] = other == k ? 0 : listing_.components[other].fewest;
      if (counts_[other] > 0) parts.push_back({listing_.components[other].index, counts_[other]});
    }
    if (others > 0 && (!sampling || !listing_.units->mixes)) return;
    const Column& own = columns_[k];
    parts.push_back({listing_.components[k].index, 0});
    const int most = std::min(listing_.components[k].most, listing_.units->most - others);
    const int least = std::max({listing_.units->least - others, listing_.components[k].fewest, 1});
    for (int count = least; count <= most; count += sampling ? 1 + (count - least) / 4 : 1) {
      const auto slot = static_cast<std::size_t>(count);
      if (own.onward[slot] > cap()) break;
      if (own.prices[slot] > cap()) continue;
      parts.back().count = counts_[k] = count;
      const double loss = others > 0 ? listing_.scheme->loss(parts)
                                     : listing_.scheme->loss_alone(parts.back(), listing_.watch);
      offer(loss);
      if (is_ample(k, slot, loss) || (sampling && loss < 1e-20)) break;
    }
  }

  [[nodiscard]] bool has_room(std::size_t k, int count) {
    Amount* use = uses_.data() + (k + 1) * listing_.rows;
    bool fits = true;
    for (std::size_t r = 0; r < listing_.rows; ++r) {
      use[r] = capped_sum(uses_[k * listing_.rows + r],
                          problem_.use_of(columns_[k].component, count, r));
      fits &= use[r] + columns_[k + 1].least_later[r] <= listing_.room[r];
    }
    return fits;
  }

  /// Mixtures of two or more components, from position k on.
  void mix(std::size_t k, int units, double price) {
    const Column& own = columns_[k];
    const Column& later = columns_[k + 1];
    const bool is_last = k + 1 == counts_.size();
    mixture_->open(k);
    if (!most_price_ && !mixture_->may_fit(k, listing_.units->most - units,
                                           cap() - price + kSumRounding * std::abs(price)))
      return;
    const int most = std::min(listing_.components[k].most, listing_.units->most - units);
    for (int count = 0; count <= most; ++count) {
      const auto slot = static_cast<std::size_t>(count);
      if (price + own.onward[slot] + later.least_price > cap()) break;
      listing_.watch.tick(4 + listing_.rows);
      if (count > 0) mixture_->add_unit(k);
      if (price + own.prices[slot] + later.least_price > cap() || !has_room(k, count)) continue;
      counts_[k] = count;
      const bool is_whole =
          units + count >= listing_.units->least && !later.is_needed && (count > 0 || is_last);
      const double loss = is_whole ? mixture_->loss(k) : kInfinity;
      const bool ample = is_ample(k, slot, loss);
      if (!is_last && !ample) {
        mix(k + 1, units + count, price + own.prices[slot]);
      } else if (is_whole && std::ranges::max(counts_) < units + count) {
        offer(loss);
      }
      if (ample) break;
    }
    counts_[k] = 0;
  }

  Listing& listing_;
  const IntegerProblem& problem_;
  std::optional<double> most_price_;
  std::optional<Scheme::Need> need_;
  std::vector<Column> columns_;  // By position, and one for none.
  std::vector<int> counts_;
  std::vector<Amount> uses_;  // Before the first position, and up to each.
  std::vector<Amount> use_;
  std::unique_ptr<Mixture> mixture_;
};

}  // namespace

void search_tables(Listing& listing) {
  TableSearch(listing, std::nullopt).run();
  if (listing.improving && listing.best < kInfinity)
    listing.best -= kOverlookedShare * std::abs(listing.best);
}

void list_tables_by_price(Listing& listing, double most_price) {
  TableSearch(listing, most_price).run();
}

void sample_tables(Listing& listing) { TableSearch(listing, std::nullopt).sample(); }

}  // namespace rap
