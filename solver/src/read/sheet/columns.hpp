#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rap/catalog.hpp"
#include "read/files/rows.hpp"
#include "read/sheet/headings.hpp"

namespace rap::input {

struct Column {
  std::string heading;  ///< As written.
  std::string name;     ///< In lower case, without its unit.
  Meaning meaning;      ///< What the heading suggests, or the user has said.
  Role role;            ///< What it is read as.
  bool chosen = false;  ///< By the user, so that its role needs no note.
  Unit unit{};          ///< Set by the survey, with the final role.
};

enum class Likeness { none, some, enough, certain };
/// Enough is a column of names and one of figures.
Likeness likeness_to_header(const Rows& row, const CatalogOptions& options);

struct Columns {
  std::vector<Column> all;
  std::unique_ptr<Rows> start;  ///< On the header, or on the row of units below it.

  [[nodiscard]] std::optional<std::size_t> find(Role role) const;
  [[nodiscard]] bool has(Role role) const { return find(role).has_value(); }
};

/// The names get their final roles here; other columns that need company wait for the survey.
/// Throws InputError on a column that is missing, repeated or probably mistyped.
Columns read_columns(const Rows& header, const CatalogOptions& options);

/// Throws InputError with the headings that there are.
[[noreturn]] void fail_for_lack(const Rows& header, std::string_view what, std::string_view role);

}  // namespace rap::input
