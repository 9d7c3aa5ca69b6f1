#pragma once

#include <optional>
#include <vector>

#include "rap/problem.hpp"
#include "support/watch.hpp"

namespace rap::certificate {

/// The designs with more units than those of the case before it, and prices that bound them well.
struct Case {
  std::optional<long> most_units;
  /// In -ln R: for one of each limited resource, of each constraint's sum, and for one unit.
  std::vector<double> prices;
};

/// None if no design works, or if they take long to find.
std::vector<Case> find_hints(const Problem& problem, Watch& watch);

}  // namespace rap::certificate
