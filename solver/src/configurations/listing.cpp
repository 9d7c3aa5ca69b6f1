#include "configurations/listing.hpp"

#include <algorithm>
#include <cmath>

namespace rap {
namespace {

constexpr std::size_t kFirstFilter = 1 << 15;

/// The highest cost that is still an improvement on `cost`, beyond rounding.
double just_below(double cost) {
  if (cost == kInfinity) return std::numeric_limits<double>::max();
  return cost - kSumRounding * std::abs(cost) - std::numeric_limits<double>::min();
}

}  // namespace

Listing::Listing(const IntegerProblem& problem, const ListingLimits& listing_limits,
                 Watch& solve_watch)
    : limits(listing_limits),
      watch(solve_watch),
      rows(problem.rows().size()),
      room(rows),
      least_amount(rows),
      found(rows),
      problem_(problem),
      pareto_(tie_tolerance(problem.subsystems().size()), watch) {}

void Listing::open(std::size_t subsystem) {
  scheme = &problem_.scheme(subsystem);
  units = &problem_.subsystems()[subsystem];
  components.clear();
  const std::size_t count = problem_.problem().subsystems()[subsystem].components.size();
  for (std::size_t j = 0; j < count; ++j) {
    const IntegerComponent& whole = problem_.components()[units->first + j];
    if (whole.most == 0 || whole.dominated) continue;
    components.push_back({static_cast<int>(j), whole.most, whole.strength, whole.size,
                          problem_.amounts(units->first + j).data(), whole.fewest});
  }
  watch.tick(components.size());
  for (std::size_t r = 0; r < rows; ++r) {
    room[r] = problem_.room(subsystem, r);
    least_amount[r] = kMaxAmount;
    for (const PricedComponent& component : components) {
      least_amount[r] = std::min(least_amount[r], component.amounts[r]);
    }
  }
  parts.clear();
  found.clear();
  next_filter_ = kFirstFilter;
}

void Listing::set_prices(std::span<const double> at_prices) {
  prices.assign(at_prices.begin(), at_prices.end());
  least_price = kInfinity;
  for (PricedComponent& component : components) {
    for (std::size_t r = 0; r < rows; ++r) {
      const double term = prices[r] * static_cast<double>(component.amounts[r]);
      component.price += term;
      component.magnitude += std::abs(term);
    }
    least_price = std::min(least_price, component.price - kSumRounding * component.magnitude);
  }
}

void Listing::want_all(std::span<const double> at_prices, double most_cost) {
  set_prices(at_prices);
  improving = false;
  cap = most_cost;
}

void Listing::want_better(std::span<const double> at_prices, double known) {
  set_prices(at_prices);
  improving = true;
  best = known;
  cap = just_below(known);
  for (std::size_t r = 0; r < rows; ++r) {
    // A limit that the search enforced itself would get no price, and so give it no bound.
    if (problem_.rows()[r].resource) room[r] = kMaxAmount;
  }
}

int Listing::most_that_fit(const PricedComponent& component, const Amount* use) const {
  Amount most = std::min(component.most, units->most);
  for (std::size_t r = 0; r < rows; ++r) {
    const Amount amount = component.amounts[r];
    if (amount > 0 && static_cast<double>(amount) * static_cast<double>(most + 1) >
                          static_cast<double>(room[r] - use[r])) {
      most = std::clamp<Amount>((room[r] - use[r]) / amount, 0, most);
    }
  }
  return static_cast<int>(most);
}

double Listing::rounding_at(double price, std::span<const double> at_prices) const {
  double rebate = 0;
  for (std::size_t r = 0; r < rows; ++r)
    rebate += at_prices[r] * std::max(0.0, -static_cast<double>(least_amount[r])) * units->most;
  return 100 * kSumRounding * (std::abs(price) + 2 * rebate);
}

void Listing::accept(double loss, double price, double size, const Amount* use) {
  const double cost = loss + price;
  if (loss > limits.worst_loss || cost > cap) return;
  found.add(loss, size, use, parts);
  if (improving) {
    best = cost;
    cap = just_below(cost);
  } else if (found.count() >= next_filter_) {
    Menu kept(rows);
    keep_undominated(kept);
    found = std::move(kept);
    next_filter_ = kFirstFilter + 2 * found.count();
    watch.require(6 * found.bytes() + next_filter_ * Pareto::bytes_per_point(rows));
  }
}

void Listing::keep_undominated(Menu& into) {
  if (units->keeps_dominated) {
    for (std::size_t item = 0; item < found.count(); ++item) into.add(found, item);
    return;
  }
  for (const std::uint32_t item : pareto_.survivors(found.points())) into.add(found, item);
}

}  // namespace rap
