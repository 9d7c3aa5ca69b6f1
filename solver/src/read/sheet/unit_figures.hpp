#pragma once

#include <set>

#include "read/sheet/values.hpp"

namespace rap::input {

/// Turns whichever figure a row has into the chance that one unit works.
class UnitFigures {
 public:
  /// Throws InputError if the mission time or the units do not fit the columns.
  UnitFigures(const Rows& header, const Columns& columns, const CatalogOptions& options,
              Catalog& catalog);

  void read(const Values& values, Component& component);
  /// After the last row: what the figure is and where it came from. Adds its notes to the catalog.
  std::string finish();

 private:
  void convert_mission(const Rows& header);
  [[nodiscard]] std::size_t choose_column(const Values& values);
  [[nodiscard]] double mttr_for(const Values& values, std::size_t column);
  void read_lifetime(const Values& values, std::size_t column, Component& component);

  const Columns& columns_;
  const CatalogOptions& options_;
  Catalog& catalog_;
  std::vector<double> missions_;  // Per column, in its unit.
  std::set<std::size_t> used_;
  std::set<std::string> warnings_;
};

}  // namespace rap::input
