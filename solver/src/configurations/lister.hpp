#pragma once

#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "configurations/linear_bound.hpp"
#include "configurations/menu.hpp"
#include "configurations/pareto.hpp"
#include "problem/loss.hpp"

namespace rap {

/// Which configurations are of any interest.
struct ListingLimits {
  double worst_loss = std::numeric_limits<double>::max();
  /// Units that only lower the loss further than this are not added.
  double negligible_loss = 0;
};

/// Finds the ways to equip one subsystem. Every rule about a single subsystem lives here: unit
/// limits, stock, mixing and k-out-of-n. A configuration's priced cost is its loss plus its use of
/// each row at that row's price; branch and bound on it skips all but the cheap ones.
class Lister {
 public:
  Lister(const IntegerProblem& problem, const ListingLimits& limits, Watch& watch);

  /// Adds the undominated configurations whose priced cost is at most `cap`.
  void list(std::size_t subsystem, std::span<const double> prices, double cap, Menu& menu);

  /// The least priced cost, given that `known` can be had, and with the resource limits left to the
  /// prices. The last few improvements on the way are added.
  double cheapest(std::size_t subsystem, std::span<const double> prices, double known, Menu& menu);

  /// Adds a spread of configurations of one component each.
  void sample(std::size_t subsystem, Menu& menu);

 private:
  struct Partial {
    double bound;
    double price;
    double strength;
    double size;
  };

  void open(std::size_t subsystem);
  void search(std::size_t subsystem, std::span<const double> prices);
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
  const IntegerSubsystem* range_ = nullptr;
  std::vector<PricedComponent> components_;
  LinearBound bound_;
  std::vector<Amount> room_;
  std::vector<Amount> least_amount_;
  double least_price_ = 0;
  PricedComponent weakest_{};
  double strongest_ = 0;

  // The search in hand.
  bool improving_ = false;
  bool above_least_units_ = false;
  double cap_ = 0;
  double best_ = 0;
  std::size_t next_filter_ = 0;
  std::vector<Part> parts_;
  std::vector<Amount> uses_;  // After each of parts_, and before the first.
  Menu found_;
};

/// Every undominated configuration of every subsystem.
Menu list_all(const IntegerProblem& problem, const ListingLimits& limits, Watch& watch);

/// The same, or nothing if that takes long or gives more than a MILP solver can take.
std::optional<Menu> list_all_if_few(const IntegerProblem& problem, const ListingLimits& limits,
                                    Watch& watch);

}  // namespace rap
