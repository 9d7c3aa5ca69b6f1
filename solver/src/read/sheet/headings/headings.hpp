#pragma once

// What a heading says on its own, before the other columns or any cell is looked at.

#include <optional>
#include <string>

#include "read/sheet/headings/grammar.hpp"
#include "read/sheet/headings/reserved_columns.hpp"
#include "read/sheet/headings/units.hpp"
#include "support/csv.hpp"

namespace rap::input {

/// How surely a heading has its role. Of two columns for one role, the closer takes it.
enum class Closeness : std::uint8_t {
  reserved,     ///< It is the role's own name.
  plain,        ///< A name and a unit.
  qualified,    ///< With known qualifiers too.
  last_resort,  ///< Its name often means something else.
  loose,        ///< It has words that the grammar does not know.
};

/// Which of a unit's failures a rate counts.
enum class Failures : std::uint8_t { all, undetected, dangerous, detected, safe };

/// What a number is for, on a row with a quantity.
enum class Basis : std::uint8_t { unsaid, unit, row };

struct Meaning {
  Role role = Role::undecided;
  /// It has this role in any sheet. Any other needs the right company.
  bool settled = false;
  std::string unit{};  ///< As written.
  Closeness closeness = Closeness::plain;
  Failures failures = Failures::all;
  bool is_pfd = false;  ///< A chance of failing on demand, which may be a mean over time.
  Basis basis = Basis::unsaid;

  /// Whether some of the failures show only in a proof test.
  [[nodiscard]] bool is_hidden() const {
    return failures == Failures::undetected || failures == Failures::dangerous;
  }
};

Meaning meaning_of(std::string_view heading);

/// Of a column to which --column gives `role`, such as "mtbf (h)". What that leaves unsaid comes
/// from the heading. Throws InputError if it is no role.
Meaning meaning_given(const std::string& role, std::string_view heading);

UnitKind unit_kind(Role role);

/// Nothing if the text is no unit for the role.
std::optional<Unit> unit_for(Role role, std::string_view text);

/// Whether this may follow a number in a cell: a unit of time where the role has one, and otherwise
/// a word such as "kg", but no multiple such as "k".
bool is_unit_of(Role role, std::string_view text);

/// Whether a heading such as "Notes" says that its cells are not to be read.
bool is_descriptive(std::string_view heading);

/// Whether it is a term of reliability work, such as "SFF", that no model here has a use for.
bool is_unmodelled(std::string_view name);

/// The column that a heading is within a slip or two of the pen of, or by which a user may, or may
/// not, have meant it.
const Reserved* nearest_to(std::string_view heading);

}  // namespace rap::input
