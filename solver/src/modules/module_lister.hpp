#pragma once

#include <functional>
#include <optional>

#include "configurations/lister.hpp"

namespace rap {

/// A Lister for the modules of the top-level series, so that the search sees each as one subsystem.
class ModuleLister {
 public:
  ModuleLister(const IntegerProblem& problem, const ListingLimits& limits, Watch& watch)
      : problem_(problem), limits_(limits), watch_(watch), lister_(problem, limits, watch) {}

  /// If the module is the whole system and the limits have a system_loss, it adds only ever better
  /// designs, so that the last is the best.
  void list(std::size_t m, std::span<const double> prices, double cap, Menu& menu);
  /// For a system that is one compound module, by its limits alone. Now and then, and however it
  /// ends, it reports ever better designs and a lower bound on the loss of all others.
  void find_best(const std::function<void(const Menu&, double)>& report);
  /// For a compound module, it returns a lower bound on the least priced cost.
  double cheapest(std::size_t m, std::span<const double> prices, double known, Menu& menu);
  void sample(std::size_t m, Menu& menu);

 private:
  const IntegerProblem& problem_;
  ListingLimits limits_;
  Watch& watch_;
  Lister lister_;
};

/// Every undominated configuration of every module.
Menu list_all(const IntegerProblem& problem, const ListingLimits& limits, Watch& watch);

/// The same, or nothing if that takes long or gives more than a MILP solver can take.
std::optional<Menu> list_all_if_few(const IntegerProblem& problem, const ListingLimits& limits,
                                    Watch& watch);

}  // namespace rap
