#pragma once

#include <optional>
#include <span>
#include <vector>

#include "configurations/additive_search.hpp"

namespace rap {

/// Finds the ways to equip one subsystem. It keeps the unit limits, stock and rule on mixing, and
/// asks the scheme for the rest. A configuration's priced cost is its loss plus its use of
/// each row at that row's price; branch and bound on it skips all but the cheap ones.
class Lister {
 public:
  Lister(const IntegerProblem& problem, const ListingLimits& limits, Watch& watch)
      : listing_(problem, limits, watch), additive_(listing_) {}
  Lister(const Lister&) = delete;
  Lister& operator=(const Lister&) = delete;

  /// Adds the undominated configurations whose priced cost is at most `cap`.
  void list(std::size_t subsystem, std::span<const double> prices, double cap, Menu& menu);

  /// The least priced cost or a hair less, given that `known` can be had, and with the resource
  /// limits left to the prices. The last few improvements on the way are added.
  double cheapest(std::size_t subsystem, std::span<const double> prices, double known, Menu& menu);

  /// Adds a spread of configurations quickly.
  void sample(std::size_t subsystem, Menu& menu);

 private:
  void search();
  void sample_mixtures(Menu& menu);

  Listing listing_;
  AdditiveSearch additive_;
  std::vector<Amount> use_;
};

/// Every undominated configuration of every subsystem.
Menu list_all(const IntegerProblem& problem, const ListingLimits& limits, Watch& watch);

/// The same, or nothing if that takes long or gives more than a MILP solver can take.
std::optional<Menu> list_all_if_few(const IntegerProblem& problem, const ListingLimits& limits,
                                    Watch& watch);

}  // namespace rap
