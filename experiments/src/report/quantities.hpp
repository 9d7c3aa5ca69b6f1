#pragma once

#include <optional>
#include <vector>

#include "report/rows.hpp"

namespace rap::experiment {

/// Whose figures: the paper's printed rows, or our runs.
enum class Source { paper, ours };

enum class Quantity {
  reliability,
  improvement,  ///< Over the rival, at the precision to which the rival is printed.
  distance,     ///< Below the proved optimum.
  gap,
  seconds,
};

std::optional<double> value_of(const Row& row, Quantity quantity, Source source);

struct Spread {
  double min;
  double mean;
  double max;
};

/// Over the rows that have the quantity; nothing if none has.
std::optional<Spread> spread_of(const std::vector<Row>& rows, Quantity quantity, Source source);

/// The rows whose improvement has this sign.
std::vector<Row> with_improvement(const std::vector<Row>& rows, int sign, Source source);

}  // namespace rap::experiment
