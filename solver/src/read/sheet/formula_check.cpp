#include "read/sheet/formula_check.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formula/formula.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

void check_formula(const std::string& text, const CatalogOptions& options, const Columns& columns,
                   Findings& findings) {
  const Formula formula(text);
  const std::string& name = formula.resource();
  const std::string flag = "--amount " + quote(text);
  const auto column_called = [&](std::string_view own) {
    const auto found = std::ranges::find_if(columns.all, [&](const Column& column) {
      return column.in_sheet && is_called(column, own);
    });
    return found == columns.all.end() ? nullptr : &*found;
  };
  const Column* column = column_called(name);
  if (const std::size_t last = name.find_last_of(".[/");
      column == nullptr && last != std::string::npos) {
    // As in "pump.premium.cost" and "cost[pump]".
    for (const std::string& part :
         {name.substr(last + 1), name.substr(0, name.find_first_of(".[/"))}) {
      const Column* meant = column_called(part);
      if (meant == nullptr || is_name(meant->role)) continue;
      return findings.lack(fmt::format(
          "{} would change no {}: a formula gives a resource for all rows. To change one row's, "
          "edit its cell",
          flag, quote(meant->heading)));
    }
  }
  if (column != nullptr && column->role < Role::resource && column->role != Role::capacity) {
    return findings.warn(fmt::format(
        "{} adds a resource of that name, and leaves column {} as it is; to change that, edit the "
        "sheet",
        flag, quote(column->heading)));
  }
  if (formula.uses(Formula::Operation::count)) return;
  const bool names_an_amount = std::ranges::any_of(columns.all, [&](const Column& own) {
    return own.meaning.role == Role::resource && formula.names(own.name);
  });
  const std::string body(trim(text.substr(text.find('=') + 1)));
  const auto times = [&](std::string_view factor) {
    return "--amount " + shell_word(fmt::format("{} = {} * ({})", name, factor, body));
  };
  if (column != nullptr || names_an_amount || meaning_of(name).role == Role::resource) {
    return findings.warn(fmt::format(
        "{} has no n, so a row uses that much however many units it has; if it is one unit's "
        "amount, use {} in its place, and if it is paid once for the row, {}",
        flag, times("n"), times("n^0")));
  }
  const bool is_constant = !formula.uses(Formula::Operation::parameter) &&
                           !formula.uses(Formula::Operation::reliability);
  if (!is_constant || std::ranges::count(options.resources, name_key(name), name_key) > 0) return;
  findings.warn(
      fmt::format("{} adds a resource, the same for every row, and changes no column; to change a "
                  "row's amount, "
                  "edit its cell, and if a new resource is meant, use {} in its place",
                  flag, times("n^0")));
}

}  // namespace

void check_formulas(const CatalogOptions& options, const Columns& columns, Findings& findings) {
  for (const std::string& text : options.formulas) check_formula(text, options, columns, findings);
}

}  // namespace rap::input
