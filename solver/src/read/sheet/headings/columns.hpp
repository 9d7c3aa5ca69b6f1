#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rap/catalog.hpp"
#include "read/files/rows.hpp"
#include "read/sheet/findings.hpp"
#include "read/sheet/headings/headings.hpp"

namespace rap::input {

struct Column {
  std::string heading;               ///< As written.
  std::string name;                  ///< In lower case, without its unit.
  Meaning meaning;                   ///< What the heading suggests, or the user has said.
  Role role;                         ///< What it is read as.
  bool chosen = false;               ///< By the user, so that its role needs no note.
  Unit unit{};                       ///< Set by the survey, with the final role.
  Role suggested = Role::undecided;  ///< By the heading alone.
  bool is_also_resource = false;     ///< A capacity that is limited or minimised.
  std::string fallback{};            ///< From --set, for the rows that have no value.
  bool in_sheet = true;              ///< Otherwise --set alone gives it.
  bool is_parameter = false;         ///< A formula names it, whatever else it is.
  bool is_redefined = false;         ///< A formula gives the resource of its name.
  bool is_assigned = false;          ///< --column gives its role.
  int precedence = 0;                ///< Of the figures on a row, the one with the lowest is read.
  int power = 0;                     ///< Of ten, which takes a demand to the capacities' unit.

  [[nodiscard]] bool is_resource() const { return role == Role::resource || is_also_resource; }
  /// Whether its heading is one like "Units" or "Number of pumps".
  [[nodiscard]] bool may_be_a_count() const;
};

/// Whether --set gives that role a value.
bool sets(const CatalogOptions& options, Role role);
/// The flag that gives a column a role, ready to paste.
std::string column_flag(const Column& column, std::string_view role);
/// Whether a flag that has this name means the column.
bool is_called(const Column& column, std::string_view name);

/// With this --column, those that rap cannot place raise no doubt.
inline const std::pair<std::string, std::string> kIgnoreTheRest{"*", "ignore"};

enum class Likeness { none, some, enough, certain };
/// Enough is a column of names and one of figures.
Likeness likeness_to_header(const Rows& row, const CatalogOptions& options);

struct Columns {
  std::vector<Column> all;
  std::unique_ptr<Rows> start;  ///< On the header, or on the row of units below it.
  bool is_fleet = false;        ///< It has sizes and counts but no names, and is one subsystem.
  int power_of_curve = 0;       ///< As Column::power, for the levels of a demand curve.

  [[nodiscard]] std::optional<std::size_t> find(Role role) const;
  [[nodiscard]] bool has(Role role) const { return find(role).has_value(); }
  [[nodiscard]] bool has_figure() const;
  [[nodiscard]] bool has_names() const { return has(Role::subsystem) || has(Role::component); }
  /// The column that says how many units a row stands for.
  [[nodiscard]] std::optional<std::size_t> find_count() const {
    return has(Role::quantity) ? find(Role::quantity) : find(Role::installed);
  }
  [[nodiscard]] bool has_repair() const { return has(Role::mttr) || has(Role::repair_rate); }
  /// Empty for a column that the sheet itself lacks.
  [[nodiscard]] std::string_view cell(const Rows& row, std::size_t column) const {
    return all[column].in_sheet ? row.cell(column) : "";
  }
  /// Whether a cell has no heading.
  [[nodiscard]] bool is_outside(std::size_t column) const {
    return column >= all.size() || !all[column].in_sheet || all[column].role == Role::unnamed;
  }
};

/// The names get their final roles here; other columns that need company wait for the survey.
/// Finds the columns that are repeated or probably mistyped.
Columns read_columns(const Rows& header, const CatalogOptions& options, Findings& findings);

/// A complaint, with the headings that there are, and some flags that would mend it.
std::string lack_of(const Rows& header, std::string_view what,
                    const std::vector<std::string>& flags);

}  // namespace rap::input
