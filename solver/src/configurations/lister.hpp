#pragma once

#include <limits>
#include <span>
#include <vector>

#include "configurations/menu.hpp"
#include "configurations/pareto.hpp"
#include "problem/loss.hpp"

namespace rap {

/// Which configurations are of any interest.
struct ListingLimits {
  double worst_loss = std::numeric_limits<double>::max();
  /// Units that only lower the loss further than this are not added.
  double negligible_loss = 0;
  /// Past this many steps on one subsystem, the Lister throws TooManyConfigurations.
  std::size_t most_steps = std::numeric_limits<std::size_t>::max();
};

struct TooManyConfigurations {};

/// Finds the ways to equip one subsystem. Every rule about a single subsystem lives here: unit
/// limits, stock, mixing and k-out-of-n. A configuration's priced cost is its loss plus its use of
/// each row at that row's price; branch and bound on it skips all but the cheap ones.
class Lister {
 public:
  Lister(const IntegerProblem& problem, const ListingLimits& limits, Watch& watch);

  /// Adds the undominated configurations whose priced cost is at most `cap`.
  void list(std::size_t stage, std::span<const double> prices, double cap, Menu& menu);

  /// The least priced cost, given that `known` can be had, and with the resource limits left to the
  /// prices. The last few improvements on the way are added.
  double cheapest(std::size_t stage, std::span<const double> prices, double known, Menu& menu);

  /// Adds a spread of configurations of one component each.
  void sample(std::size_t stage, Menu& menu);

 private:
  struct Item {
    int component;
    int most;
    double strength;
    double size;
    const Amount* amounts;
    double price;
    double magnitude;  // Of the terms in `price`, for rounding errors.
    double reduced;    // A unit adds at least this to the bound. Rises along items_.
  };
  struct Partial {
    double bound;
    double price;
    double strength;
    double size;
  };

  void open(std::size_t stage);
  void search(std::size_t stage, std::span<const double> prices);
  void find_hull();
  double linearise(int units);
  double order_by_strength(int units);
  [[nodiscard]] double least_reduced(std::size_t position, int units) const;
  void branch(std::size_t from, int left, const Partial& partial);
  void extend(std::size_t position, int count, int left, const Partial& partial);
  [[nodiscard]] bool has_room(const Amount* use, int left) const;
  [[nodiscard]] bool has_spare_unit(double strength, int left) const;
  [[nodiscard]] double tally_loss(int component, int count) const;
  void accept(double loss, const Partial& partial, const Amount* use);
  void keep_undominated(Menu& into);

  const IntegerProblem& problem_;
  ListingLimits limits_;
  double least_strength_;
  double ample_strength_;
  Watch& watch_;
  Pareto pareto_;
  std::size_t rows_;

  // The subsystem in hand.
  const Subsystem* subsystem_ = nullptr;
  const IntegerProblem::Stage* stage_ = nullptr;
  std::vector<Item> items_;
  std::vector<std::pair<double, double>> hull_;  // (strength, price), both rising.
  std::vector<Amount> room_;
  std::vector<Amount> least_amount_;
  double least_price_ = 0;
  double weakest_ = 0;
  double strongest_ = 0;

  // The search in hand.
  bool improving_ = false;
  bool above_least_units_ = false;
  double cap_ = 0;
  double best_ = 0;
  std::size_t steps_ = 0;
  std::size_t next_filter_ = 0;
  std::vector<Part> parts_;
  std::vector<Amount> uses_;  // After each of parts_, and before the first.
  Menu found_;
};

/// Every undominated configuration of every subsystem.
Menu list_all(const IntegerProblem& problem, const ListingLimits& limits, Watch& watch);

}  // namespace rap
