#pragma once

#include <string>
#include <vector>

#include "support/csv.hpp"

namespace rap::input {

enum class Role {
  subsystem,
  component,
  reliability,
  failure_rate,
  mtbf,
  required,
  min_units,
  max_units,
  stock,
  resource,
  text,
  undecided,  ///< A resource or text, as its cells will show.
  unnamed,
};

struct Column {
  Role role;
  std::string name;
  /// Its numbers are in units of 10^power: -2 under "(%)", -9 under "(FIT)".
  int power = 0;
};

/// What each cell of a catalog's header stands for. Throws InputError on a column that is repeated,
/// looks mistyped, or has a unit that would be misread.
std::vector<Column> read_columns(const CsvReader& header);

}  // namespace rap::input
