#pragma once

#include <limits>
#include <span>
#include <vector>

#include "configurations/pareto.hpp"
#include "knapsack/menu.hpp"

namespace rap {

/// A component of the subsystem in hand, at some prices.
struct PricedComponent {
  int index;  ///< Within its subsystem.
  int most;
  double strength;
  double size;
  const Amount* amounts;
  int fewest;  ///< Every configuration has at least so many.
  double price = 0;
  double magnitude = 0;  ///< Of the terms in `price`, for rounding errors.
  double reduced = 0;    ///< What one unit adds to the bound.
};

/// Which configurations are of any interest.
struct ListingLimits {
  double worst_loss = std::numeric_limits<double>::max();
  /// Units that lower the loss by no more than this are not added.
  double negligible_loss = 0;
  /// Only designs whose whole loss is at most this matter. It prunes compound modules.
  double system_loss = std::numeric_limits<double>::max();
};

/// One search for the configurations of one subsystem: what it may use, and what it has found.
class Listing {
 public:
  Listing(const IntegerProblem& problem, const ListingLimits& listing_limits, Watch& solve_watch);

  /// Turns to a subsystem, with nothing found and no prices.
  void open(std::size_t subsystem);
  /// Asks for every configuration whose priced cost is at most `most_cost`.
  void want_all(std::span<const double> at_prices, double most_cost);
  /// Asks for ever cheaper configurations than `known`, with the resource limits left to the
  /// prices.
  void want_better(std::span<const double> at_prices, double known);

  /// Whether `left` more units could follow a use and stay within the room.
  [[nodiscard]] bool has_room(const Amount* use, int left) const {
    for (std::size_t r = 0; r < rows; ++r) {
      // In doubles first, where the product could overflow.
      const double rest = static_cast<double>(least_amount[r]) * left;
      if (rest > static_cast<double>(2 * kMaxAmount) || use[r] + least_amount[r] * left > room[r])
        return false;
    }
    return true;
  }
  /// The most units of a component that can follow a use, if nothing follows them.
  [[nodiscard]] int most_that_fit(const PricedComponent& component, const Amount* use) const;

  /// More than the rounding error in the price of any configuration that costs about `price`.
  [[nodiscard]] double rounding_at(double price, std::span<const double> at_prices) const;
  /// Records `parts`, if they are of interest.
  void accept(double loss, double price, double size, const Amount* use);
  void keep_undominated(Menu& into);
  [[nodiscard]] const IntegerProblem& problem() const { return problem_; }

  const ListingLimits limits;
  Watch& watch;
  const std::size_t rows;

  const Scheme* scheme = nullptr;
  const IntegerSubsystem* units = nullptr;
  std::vector<PricedComponent> components;
  std::vector<Amount> room;
  std::vector<Amount> least_amount;  ///< Per row, over the components.
  std::vector<double> prices;
  double least_price = 0;

  bool improving = false;
  double cap = 0;   ///< On the priced cost. It falls with each improvement.
  double best = 0;  ///< The last improvement's cost.
  std::vector<Part> parts;
  Menu found;

 private:
  void set_prices(std::span<const double> at_prices);

  const IntegerProblem& problem_;
  Pareto pareto_;
  std::size_t next_filter_ = 0;
};

}  // namespace rap
