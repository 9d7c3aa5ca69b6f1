#pragma once

// The one table of the columns that a catalog can have. The reader, `rap read` and the manual's
// table all come from it.

#include <span>
#include <string_view>

namespace rap::input {

enum class Role {
  subsystem,
  component,
  // A unit's figure, from here to `weibull_shape`.
  reliability,
  failure_rate,
  mtbf,
  unreliability,
  availability,
  unavailability,
  min_reliability,
  max_reliability,
  weibull_scale,
  weibull_shape,
  mttr,
  repair_rate,
  test_interval,
  mission_time,
  tabulated_by,
  required,
  min_units,
  max_units,
  stock,
  quantity,
  installed,
  redundancy,
  standby,
  dormancy,
  switch_reliability,
  common_cause,
  crews,
  demand,
  capacity,
  resource,
  parameter,  ///< Only of formulas.
  text,
  undecided,  ///< A resource or text, as its cells will show.
  unnamed,
};

inline bool is_name(Role role) { return role <= Role::component; }
inline bool is_figure(Role role) {
  return role >= Role::reliability && role <= Role::weibull_shape;
}

/// Whether it only completes the figure of another column.
inline bool is_companion(Role role) {
  return role == Role::weibull_shape || role == Role::max_reliability;
}

/// Whether its figure needs a mission time.
inline bool is_timed(Role role) {
  return role == Role::failure_rate || role == Role::mtbf || role == Role::weibull_scale;
}

inline bool is_rate(Role role) { return role == Role::failure_rate || role == Role::repair_rate; }

/// Whether its cells have a unit of time.
inline bool is_in_time(Role role) {
  return is_timed(role) || (role >= Role::mttr && role <= Role::mission_time);
}

/// When a heading takes its role. One with no condition is settled: it always does.
struct Company {
  std::string_view condition;  ///< For the manual.
  std::string_view advice;     ///< For the user whose column does not meet it.
};

/// Its names are apart by commas, and are read by the grammar of headings. Its other lists have a
/// space before and after each word.
struct Reserved {
  std::string_view name;
  Role role;
  std::string_view names;
  std::string_view sense;
  Company company;
  /// Words that leave the sense of these names as it is, beyond those that do so for any.
  std::string_view qualifiers = " ";
  /// Names that often mean something else, and so give way to any other.
  std::string_view last_resorts{};
  /// For the settled ones: headings by which a user may, or may not, have meant this column.
  std::string_view lookalikes = " ";

  [[nodiscard]] bool is_settled() const { return company.condition.empty(); }
};

std::span<const Reserved> reserved_columns();
/// Null for a role that has no reserved heading.
const Reserved* reserved_for(Role role);
/// The word by which --column gives it.
std::string_view to_string(Role role);

}  // namespace rap::input
