#pragma once

#include <set>

#include <unordered_map>
#include "read/sheet/cells/values.hpp"
#include "read/sheet/rows/component_rows.hpp"

namespace rap::input {

/// Turns whichever figure a row has into the chance that one unit works.
class UnitFigures {
 public:
  /// Finds out whether the mission time and the units fit the columns, and gives both to `reading`.
  UnitFigures(const Rows& header, Survey& survey, const CatalogOptions& options, Reading& reading,
              Findings& findings);

  /// A pass of its own, as a subsystem's interval may stand on any of its rows.
  void find_test_intervals(ComponentRows rows);
  /// Gives the times that the figure comes from, if it does.
  std::optional<Reading::Times> read(const Rows& row, const Values& values, Subsystem& subsystem,
                                     Component& component);
  /// After the last row: what the figure is and where it came from. Adds its notes to the catalog.
  std::string finish();
  [[nodiscard]] bool has_used(std::size_t column) const { return used_.contains(column); }

 private:
  void convert_mission(const Rows& header, const std::string& mission_unit);
  void choose_time_unit();
  [[nodiscard]] std::size_t choose_column(const Rows& row, const Values& values);
  /// What one unit of time of column `from` is in that of column `to`.
  [[nodiscard]] double conversion(const Values& values, std::size_t from, std::size_t to);
  // These two are in the unit of `column`.
  [[nodiscard]] std::optional<double> mttr_for(const Values& values, std::size_t column);
  [[nodiscard]] std::optional<double> interval_for(const Values& values, std::size_t column,
                                                   const Subsystem& subsystem);
  Reading::Times read_lifetime(const Values& values, std::size_t column, Subsystem& subsystem,
                               Component& component);
  [[noreturn]] void ask_for_a_time(const Values& values, std::size_t column) const;
  std::optional<Reading::Times> read_pfd(const Values& values, std::size_t column,
                                         Subsystem& subsystem, Component& component);
  void doubt_multiplied_pfds();

  Survey& survey_;
  const Columns& columns_;
  Reading& reading_;
  Findings& findings_;
  std::optional<double> mission_time_;
  std::vector<double> missions_;      // Per column, in its unit.
  std::vector<double> to_time_unit_;  // Per column, what one of its unit is in the Reading's.
  bool usable_;
  bool with_repair_;
  bool has_structure_;
  std::set<std::string> with_bare_pfd_;  // The subsystems in which it is taken as a plain chance.
  std::unordered_map<std::string, double> intervals_;  // By subsystem, in their column's unit.
  std::set<std::size_t> used_;
  std::set<std::string> warnings_;
};

}  // namespace rap::input
