#pragma once

#include "exact/choice/design.hpp"

namespace rap::exact {

struct ChoiceOutcome {
  /// `bounded` if the digits of a double cannot close the gap; `infeasible` if no design works.
  Status status = Status::optimal;
  std::optional<ChosenDesign> best{};
  double lower_bound = 0;
};

/// The design of least loss, over every count and every real reliability. With a `goal`, it is
/// proved only to a thousandth of its distance from that.
ChoiceOutcome search_choices(const IntegerProblem& problem, Watch& watch,
                             std::optional<double> goal = std::nullopt);

}  // namespace rap::exact
