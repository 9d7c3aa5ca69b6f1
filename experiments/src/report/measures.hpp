#pragma once

#include <functional>
#include <string>
#include <vector>

#include "report/quantities.hpp"

namespace rap::experiment {

/// What a claim's statistic comes to: a number, or failing that a name.
struct Finding {
  std::optional<double> number;
  std::string text{};  ///< The name, or a remark on the number.
};

/// A statistic that the paper makes claims about.
struct Measure {
  std::string description;
  std::function<Finding(const std::vector<Row>& rows, Source source)> find;
  /// It reflects the solver and the machine, so our runs cannot test the paper's figure.
  bool timed = false;
};

/// The measure named in a row of published/claims.csv.
const Measure& measure_of(const Fields& claim);

}  // namespace rap::experiment
