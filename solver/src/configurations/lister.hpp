#pragma once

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

  /// With `best_for_price`, it is enough that each price's least loss is matched, even by a
  /// configuration that does not fit.
  enum class Wanted { undominated, best_for_price };
  /// Adds the undominated configurations whose price alone is at most `most_price`, or a hair more.
  /// Those that never work are among them, and so is the empty one where it is allowed.
  void list_by_price(std::size_t subsystem, std::span<const double> prices, double most_price,
                     Menu& menu, Wanted wanted = Wanted::undominated);

  /// The least priced cost or a hair less, given that `known` can be had, and with the resource
  /// limits left to the prices. The last few improvements on the way are added.
  double cheapest(std::size_t subsystem, std::span<const double> prices, double known, Menu& menu);

  /// Adds a spread of configurations quickly.
  void sample(std::size_t subsystem, Menu& menu);

  /// Adds a few that use a little more than there is. Where one subsystem is the whole system,
  /// nothing else shows that its limits deserve a price.
  void sample_beyond_room(std::size_t subsystem, Menu& menu);

 private:
  struct Sums {
    int units;
    double price;
    double size;
  };

  void search();
  bool cap_poor_buys();
  void add_every_configuration(std::size_t position, const Sums& sums, double most_price,
                               bool working_too);
  void sample_additive(Menu& menu);
  void sample_beyond_forced(Menu& menu);
  void sample_mixtures(Menu& menu);
  [[nodiscard]] bool is_allowed(std::span<const Part> parts, double loss) const;

  Listing listing_;
  AdditiveSearch additive_;
  std::vector<Amount> use_;
};

}  // namespace rap
