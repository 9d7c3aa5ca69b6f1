#include "read/sheet/rows/total_check.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/text.hpp"

namespace rap::input {
namespace {

/// Whether the system's figure takes more than its rows in series, so that no total can be
/// foreseen.
bool has_a_scheme(const Columns& columns) {
  return std::ranges::any_of(columns.all, [](const Column& column) {
    return column.role == Role::required ||
           (column.role >= Role::installed && column.role < Role::resource);
  });
}

/// How the total differs from our reading, and what to do. Empty if it does not.
std::string objection(const Agreement& total, const Column& column, const Columns& columns,
                      bool parts_list, bool has_rivals) {
  const bool per_row = column.meaning.basis == Basis::row;
  const std::string role(to_string(column.role));
  if (column.meaning.basis == Basis::unit) return "";
  if (column.role == Role::capacity) {
    return total.once_each && !total.with_quantities
               ? "counts each row once, but each is multiplied by its count; if a capacity is that "
                 "of all the row's units, divide it by their count"
               : "";
  }
  if (!parts_list) {
    const bool is_series = (total.with_quantities || total.once_each) && !total.in_parallel;
    return has_rivals && is_series && is_figure(column.role) && !columns.has(Role::capacity)
               ? "is that of all the rows in series, but they are read as alternatives; if every "
                 "row is needed, use --parts-list"
               : "";
  }
  if (per_row ? total.once_each : total.with_quantities) return "";
  if (total.once_each && columns.find_count()) {
    if (HeadingWords(column.heading).has(" unit each ")) return "";
    return fmt::format(
        "counts each row once, but each is multiplied by its quantity; if the figures already "
        "include the quantity, use {}, and if each is one unit's, {}",
        column_flag(column, role + " per row"), column_flag(column, role + " per unit"));
  }
  if (!is_figure(column.role) || has_a_scheme(columns)) return "";
  if (total.in_parallel) {
    return fmt::format(
        "is that of the rows in parallel, but they are read as all needed; if one unit is enough, "
        "use --set subsystem=system{}",
        columns.find_count() ? "" : " --set installed=1");
  }
  return fmt::format("does not agree with the rows, which in series give {:.6g}; check them",
                     total.expected);
}

}  // namespace

void check_total(const TotalRow& total, const Columns& columns, const std::vector<Census>& censuses,
                 bool has_rivals, Findings& findings) {
  const bool parts_list = findings.catalog().parts_list;
  if (total.range.empty() && !parts_list) return;
  for (const Agreement& agreement : total.agreements) {
    const Column& column = columns.all[agreement.column];
    const bool is_checked =
        is_figure(column.role)
            ? censuses[agreement.column].other_unit.empty()
            : column.role == Role::capacity || (column.role == Role::resource && column.chosen);
    const std::string text =
        is_checked ? objection(agreement, column, columns, parts_list, has_rivals) : "";
    if (text.empty()) continue;
    const bool offers_both = text.ends_with("per unit'");
    findings.warn(fmt::format("{}: the total of {}, {}, {}{}", total.place, quote(column.heading),
                              printable(agreement.shown), text,
                              offers_both || total.range.empty()
                                  ? ""
                                  : "; if the total is of no account, use " + total.range));
  }
}

}  // namespace rap::input
