#pragma once

#include <set>

#include "read/sheet/values.hpp"

namespace rap::input {

/// Turns whichever figure a row has into the chance that one unit works.
class UnitFigures {
 public:
  /// Finds out whether the mission time and the units fit the columns, and gives both to `reading`.
  UnitFigures(const Rows& header, Survey& survey, const CatalogOptions& options, Reading& reading,
              Findings& findings);

  /// Gives the times that the figure comes from, if it does.
  std::optional<Reading::Times> read(const Rows& row, const Values& values, Component& component);
  /// After the last row: what the figure is and where it came from. Adds its notes to the catalog.
  std::string finish();

 private:
  void convert_mission(const Rows& header, const std::string& mission_unit);
  void choose_time_unit();
  [[nodiscard]] std::size_t choose_column(const Rows& row, const Values& values);
  [[nodiscard]] double mttr_for(const Values& values, std::size_t column);
  Reading::Times read_lifetime(const Values& values, std::size_t column, Component& component);

  const Columns& columns_;
  Reading& reading_;
  Findings& findings_;
  std::optional<double> mission_time_;
  std::vector<double> missions_;      // Per column, in its unit.
  std::vector<double> to_time_unit_;  // Per column, what one of its unit is in the Reading's.
  bool usable_;
  std::set<std::size_t> used_;
  std::set<std::string> warnings_;
};

}  // namespace rap::input
