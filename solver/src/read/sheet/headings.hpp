#pragma once

// What a heading says on its own, before the other columns or any cell is looked at.

#include <optional>
#include <string>

#include "read/sheet/units.hpp"
#include "support/csv.hpp"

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
  weibull_scale,
  weibull_shape,
  mttr,
  required,
  min_units,
  max_units,
  stock,
  quantity,
  standby,
  dormancy,
  switch_reliability,
  common_cause,
  demand,
  capacity,
  resource,
  text,
  undecided,  ///< A resource or text, as its cells will show.
  unnamed,
};

inline bool is_name(Role role) { return role <= Role::component; }
inline bool is_figure(Role role) {
  return role >= Role::reliability && role <= Role::weibull_shape;
}

/// Whether its figure needs a mission time.
inline bool is_timed(Role role) {
  return role == Role::failure_rate || role == Role::mtbf || role == Role::weibull_scale;
}

/// The reserved heading.
std::string_view to_string(Role role);

struct Meaning {
  Role role = Role::undecided;
  /// It has this role in any sheet. Any other needs the right company.
  bool settled = false;
  std::string unit{};  ///< As written, in brackets or as a suffix.
};

Meaning meaning_of(const Heading& heading);

/// Nothing if the text is no unit for the role.
std::optional<Unit> unit_for(Role role, std::string_view text);

/// For a heading that is probably a slip for a settled one, a question to the user.
std::optional<std::string> doubt_about(const std::string& name);

/// For a column that is not used in the sense that reliability work gives its heading: what to do.
std::optional<std::string> advice_on(const std::string& name, Role meaning);

}  // namespace rap::input
