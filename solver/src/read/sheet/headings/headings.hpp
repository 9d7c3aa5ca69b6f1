#pragma once

// What a heading says on its own, before the other columns or any cell is looked at.

#include <optional>
#include <string>

#include "read/sheet/headings/reserved_columns.hpp"
#include "read/sheet/headings/units.hpp"
#include "support/csv.hpp"

namespace rap::input {

struct Meaning {
  Role role = Role::undecided;
  /// It has this role in any sheet. Any other needs the right company.
  bool settled = false;
  std::string unit{};        ///< As written, in brackets or as a suffix.
  bool last_resort = false;  ///< It has this role only if no other column has a figure.
};

Meaning meaning_of(const Heading& heading);

/// Nothing if the text is no unit for the role.
std::optional<Unit> unit_for(Role role, std::string_view text);

/// Whether this may follow a number in a cell: a unit of time where the role has one, and otherwise
/// a word such as "kg", but no multiple such as "k".
bool is_unit_of(Role role, std::string_view text);

/// For a heading that is probably a slip for a settled one, a question to the user.
std::optional<std::string> doubt_about(const std::string& name);

/// For a column that is not used in the sense that reliability work gives its heading: what to do.
std::optional<std::string> advice_on(const std::string& name, Role meaning);

}  // namespace rap::input
