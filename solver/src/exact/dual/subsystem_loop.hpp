#pragma once

#include <functional>

#include "modules/module_lister.hpp"

namespace rap::exact {

/// Runs a listing job over every subsystem, on two threads when there is enough to do.
class SubsystemLoop {
 public:
  using Job = std::function<void(ModuleLister& lister, std::size_t subsystem, Menu& found)>;

  SubsystemLoop(const IntegerProblem& problem, const ListingLimits& limits, Watch& watch)
      : problem_(problem), limits_(limits), watch_(watch), lister_(problem, limits, watch) {}

  /// What the job found, with every subsystem in it. The same with or without the second thread.
  /// It is quickest with about `expected` configurations for each.
  Menu run(const Job& job, std::size_t expected = 2);

 private:
  const IntegerProblem& problem_;
  ListingLimits limits_;
  Watch& watch_;
  ModuleLister lister_;
};

}  // namespace rap::exact
