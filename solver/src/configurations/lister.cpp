#include "configurations/lister.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "configurations/scheme_search.hpp"
#include "configurations/table_search.hpp"

namespace rap {
namespace {

/// Or `most`, if no fewer do.
template <typename LossOf>
int fewest_that_work(int least, int most, const LossOf& loss_of) {
  while (least < most) {
    const int middle = (least + most) / 2;
    if (loss_of(middle) == kInfinity) {
      least = middle + 1;
    } else {
      most = middle;
    }
  }
  return least;
}

int next_to_sample(int count, int least, int most) {
  constexpr int kEveryCount = 5;
  const bool dense = count == most || count - least + 1 < kEveryCount;
  return dense ? count + 1 : std::min(most, count + (count - least + 2) / 2);
}

}  // namespace

void Lister::sample_additive(Menu& menu) {
  const int least = listing_.units->least;
  for (const PricedComponent& component : listing_.components) {
    use_.assign(listing_.rows, 0);
    const int most = listing_.most_that_fit(component, use_.data());
    const double one_fails = std::exp(-component.strength);
    double fails = 1;
    for (int count = least, before = 0; count <= most;
         count = next_to_sample(before = count, least, most)) {
      fails = count == before + 1 ? fails * one_fails : std::exp(-count * component.strength);
      const double loss = fails < 0.5 && fails > 1e-30 ? minus_log_complement(fails)
                                                       : loss_at(count * component.strength);
      for (std::size_t r = 0; r < use_.size(); ++r) use_[r] = count * component.amounts[r];
      const Part part{component.index, count};
      if (loss <= listing_.limits.worst_loss && listing_.has_room(use_.data(), 0))
        menu.add(loss, count * component.size, use_.data(), {&part, 1});
    }
  }
}

void Lister::sample(std::size_t subsystem, Menu& menu) {
  listing_.open(subsystem);
  if (listing_.problem().is_tabulated()) {
    listing_.want_all(std::vector<double>(listing_.rows), kInfinity);
    sample_tables(listing_);
    for (std::size_t k = 0; k < listing_.found.count(); ++k) menu.add(listing_.found, k);
    return;
  }
  if (listing_.units->forced > 0) return sample_beyond_forced(menu);
  if (listing_.units->additive) return sample_additive(menu);
  const Scheme& scheme = *listing_.scheme;
  for (const PricedComponent& component : listing_.components) {
    use_.assign(listing_.rows, 0);
    const int most = listing_.most_that_fit(component, use_.data());
    const auto loss_of = [&](int count) {
      return scheme.loss_alone({component.index, count}, listing_.watch);
    };
    int least = listing_.units->least;
    if (least < most && loss_of(least) == kInfinity) least = fewest_that_work(least, most, loss_of);
    double loss_before = kInfinity;
    for (int count = least, before = least; count <= most;) {
      const double loss = loss_of(count);
      // A fleet's loss falls from near 1 to nothing within a few units, and each of those counts.
      if (count > before + 1 && loss < loss_before / 100 && loss_before > 1e-12) {
        count = std::midpoint(before, count);
        continue;
      }
      const Part part{component.index, count};
      for (std::size_t r = 0; r < use_.size(); ++r) use_[r] = count * component.amounts[r];
      if (is_allowed({&part, 1}, loss) && listing_.has_room(use_.data(), 0))
        menu.add(loss, count * component.size, use_.data(), {&part, 1});
      // Beyond that, some schemes' losses are dear to find, and seldom wanted.
      if (loss < 1e-20) break;

      before = count;
      loss_before = loss;
      count = next_to_sample(count, least, most);
    }
  }
  if (listing_.units->mixes) sample_mixtures(menu);
}

void Lister::sample_beyond_room(std::size_t subsystem, Menu& menu) {
  listing_.open(subsystem);
  const std::vector<PricedComponent>& components = listing_.components;
  const IntegerSubsystem& range = *listing_.units;
  if (range.additive || !range.mixes || range.forced > 0 || components.size() < 2 ||
      listing_.problem().is_tabulated())
    return;
  for (std::size_t k = 0; k < components.size(); ++k) {
    const PricedComponent& main = components[k];
    const PricedComponent& extra = components[(k + 1) % components.size()];
    use_.assign(listing_.rows, 0);
    const int count = listing_.most_that_fit(main, use_.data());
    for (std::size_t r = 0; r < use_.size(); ++r) use_[r] = count * main.amounts[r];
    const int more = listing_.most_that_fit(extra, use_.data()) + 1;
    if (count < range.least || count + more > range.most || more > extra.most) continue;
    const std::array parts{Part{main.index, count}, Part{extra.index, more}};
    for (std::size_t r = 0; r < use_.size(); ++r) use_[r] += more * extra.amounts[r];
    if (const double loss = listing_.scheme->loss(parts); is_allowed(parts, loss))
      menu.add(loss, count * main.size + more * extra.size, use_.data(), parts);
  }
}

void Lister::sample_beyond_forced(Menu& menu) {
  const IntegerSubsystem& range = *listing_.units;
  std::vector<Part> parts;
  for (const PricedComponent& grown : listing_.components) {
    const int most = std::min(grown.most - grown.fewest, range.most - range.forced);
    for (int added = range.least - range.forced; added <= most; added += 1 + added / 4) {
      parts.clear();
      use_.assign(listing_.rows, 0);
      double size = 0;
      for (const PricedComponent& component : listing_.components) {
        const int count = component.fewest + (&component == &grown ? added : 0);
        if (count > 0) parts.push_back({component.index, count});
        size += count * component.size;
        for (std::size_t r = 0; r < use_.size(); ++r) use_[r] += count * component.amounts[r];
      }
      listing_.watch.tick(listing_.components.size());
      if (!listing_.has_room(use_.data(), 0)) continue;
      const double loss = parts.size() == 1 ? listing_.scheme->loss_alone(parts[0], listing_.watch)
                                            : listing_.scheme->loss(parts);
      if (is_allowed(parts, loss)) menu.add(loss, size, use_.data(), parts);
    }
  }
}

// A configuration that never works may be part of a design, but not one that lacks capacity.
bool Lister::is_allowed(std::span<const Part> parts, double loss) const {
  if (loss > listing_.limits.worst_loss) return false;
  return loss < kInfinity || listing_.scheme->is_enough(parts);
}

// Under some schemes no one component comes near what a mixture can do.
void Lister::sample_mixtures(Menu& menu) {
  constexpr int kMostOfEach = 8;
  constexpr std::size_t kMostKinds = 4;
  for (int each = 1; each <= kMostOfEach && listing_.components.size() > 1; each *= 2) {
    std::vector<Part> parts;
    use_.assign(listing_.rows, 0);
    double size = 0;
    int units = 0;
    for (const PricedComponent& component : listing_.components) {
      const int count = std::min(
          {each, listing_.most_that_fit(component, use_.data()), listing_.units->most - units});
      if (count == 0 || parts.size() == kMostKinds) continue;
      parts.push_back({component.index, count});
      units += count;
      size += count * component.size;
      for (std::size_t r = 0; r < use_.size(); ++r) use_[r] += count * component.amounts[r];
    }
    if (units < listing_.units->least || !listing_.has_room(use_.data(), 0)) continue;
    const double loss = listing_.scheme->loss(parts);
    if (is_allowed(parts, loss)) menu.add(loss, size, use_.data(), parts);
  }
}

void Lister::list(std::size_t subsystem, std::span<const double> prices, double cap, Menu& menu) {
  listing_.open(subsystem);
  listing_.want_all(prices, cap);
  search();
  listing_.keep_undominated(menu);
}

void Lister::list_by_price(std::size_t subsystem, std::span<const double> prices, double most_price,
                           Menu& menu, Wanted wanted) {
  listing_.open(subsystem);
  const double rounding = listing_.rounding_at(most_price, prices);
  most_price += rounding;
  use_.assign(listing_.rows, 0);
  if (listing_.units->optional && listing_.has_room(use_.data(), 0))
    listing_.found.add(kInfinity, 0, use_.data(), {});
  if (listing_.problem().is_tabulated()) {
    listing_.want_all(prices, kInfinity);
    list_tables_by_price(listing_, most_price);
  } else if (std::ranges::count(listing_.components, 0, &PricedComponent::strength) > 0) {
    listing_.want_all(prices, kInfinity);
    add_every_configuration(0, {}, most_price, true);
  } else {
    // Prices so high that no loss matters beside them.
    const double most_loss = listing_.scheme->most_loss() + kAmpleRounding;
    const double factor =
        most_price == kInfinity
            ? 0
            : std::min(1e6 * most_loss / (std::abs(most_price) + rounding), 1e280);
    std::vector<double> high(prices.begin(), prices.end());
    for (double& price : high) price *= factor;
    listing_.want_all(high, factor == 0 ? kInfinity : factor * most_price + most_loss * 1.01);
    if (listing_.scheme->allows_too_little())
      add_every_configuration(0, {}, factor == 0 ? kInfinity : factor * most_price, false);
    if (wanted == Wanted::best_for_price && cap_poor_buys()) {
      search();
      for (std::size_t k = 0; k < listing_.found.count(); ++k) menu.add(listing_.found, k);
      return;
    }
    search();
  }
  listing_.keep_undominated(menu);
}

// Where strengths add and no limit on units binds, so many units of one component that the best buy
// gives more for less are of no use. The room is left to the prices.
bool Lister::cap_poor_buys() {
  std::vector<PricedComponent>& components = listing_.components;
  if (!listing_.units->additive || !listing_.units->mixes || listing_.units->least > 1 ||
      listing_.units->forced > 0 || listing_.least_price <= 0 || components.empty())
    return false;
  const PricedComponent best = *std::ranges::max_element(
      components, {}, [](const PricedComponent& own) { return own.strength / own.price; });
  if (listing_.cap / best.price >= best.most ||
      listing_.cap / listing_.least_price >= listing_.units->most)
    return false;
  for (PricedComponent& component : components) {
    for (int count = 1; component.index != best.index && count <= component.most; ++count) {
      if (std::ceil(count * component.strength / best.strength) * best.price <
          count * component.price)
        component.most = count - 1;
    }
  }
  std::erase_if(components, [](const PricedComponent& own) { return own.most == 0; });
  std::ranges::fill(listing_.room, kMaxAmount);
  return true;
}

// The searches drop what never works, so a subsystem with a dead component is listed in full, and
// one that may have too little as far as it has.
void Lister::add_every_configuration(std::size_t position, const Sums& sums, double most_price,
                                     bool working_too) {
  const auto [units, price, size] = sums;
  const IntegerSubsystem& range = *listing_.units;
  listing_.watch.tick(8 + static_cast<std::size_t>(units));
  if (price + std::min(0.0, listing_.least_price) * (range.most - units) > most_price) return;
  if (!working_too && listing_.scheme->loss(listing_.parts) < kInfinity) return;
  const bool has_all_forced =
      std::ranges::all_of(std::span(listing_.components).subspan(position),
                          [](const PricedComponent& own) { return own.fewest == 0; });
  if (has_all_forced && units >= range.least && listing_.has_room(use_.data(), 0) &&
      listing_.scheme->is_enough(listing_.parts)) {
    listing_.found.add(listing_.scheme->loss(listing_.parts), size, use_.data(), listing_.parts);
    listing_.watch.require(3 * listing_.found.bytes());
    if (!working_too && !range.rewarded) return;
  }
  for (; position < listing_.components.size() && (range.mixes || units == 0); ++position) {
    const PricedComponent& component = listing_.components[position];
    const std::vector<Amount> before = use_;
    for (int count = 1; count <= std::min(component.most, range.most - units); ++count) {
      for (std::size_t r = 0; r < use_.size(); ++r) use_[r] += component.amounts[r];
      if (count < component.fewest) continue;
      listing_.parts.push_back({component.index, count});
      add_every_configuration(
          position + 1,
          {units + count, price + count * component.price, size + count * component.size},
          most_price, working_too);
      listing_.parts.pop_back();
    }
    use_ = before;
    if (component.fewest > 0) break;
  }
}

double Lister::cheapest(std::size_t subsystem, std::span<const double> prices, double known,
                        Menu& menu) {
  listing_.open(subsystem);
  listing_.want_better(prices, known);
  search();
  constexpr std::size_t kLastFew = 4;
  const Menu& found = listing_.found;
  for (std::size_t k = found.count() - std::min(kLastFew, found.count()); k < found.count(); ++k) {
    menu.add(found, k);
  }
  return listing_.best;
}

void Lister::search() {
  // Only where reliability is ignored can a subsystem of a series be left out at no loss.
  if (listing_.units->optional && listing_.problem().ignores_reliability()) {
    use_.assign(listing_.rows, 0);
    if (listing_.has_room(use_.data(), 0)) listing_.accept(0, 0, 0, use_.data());
  }
  if (listing_.units->additive) {
    additive_.run();
  } else if (listing_.problem().is_tabulated()) {
    search_tables(listing_);
  } else {
    search_by_scheme(listing_);
  }
}

}  // namespace rap
