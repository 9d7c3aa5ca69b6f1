#include "read/sheet/columns.hpp"

#include <algorithm>
#include <set>

#include "read/files/number_cell.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

bool is_called(const Column& column, std::string_view name) {
  const std::string key = name_key(half_width(name));
  return key == name_key(column.name) || key == name_key(half_width(column.heading));
}

Meaning parse_role(const std::string& text, const Heading& heading) {
  const Heading role = parse_heading(text);
  if (role.name == "resource" || role.name == "ignore")
    return {role.name == "ignore" ? Role::text : Role::resource};
  Meaning meaning = meaning_of(role);
  if (meaning.role >= Role::resource) {
    std::vector<std::string> roles;
    roles.reserve(static_cast<std::size_t>(Role::resource));
    for (int k = 0; k < static_cast<int>(Role::resource); ++k)
      roles.emplace_back(to_string(static_cast<Role>(k)));
    reject("--column: {} is no role; the roles are {}, resource and ignore", quote(text),
           join(roles, ", "));
  }
  if (meaning.unit.empty())
    meaning.unit =
        meaning_of(heading).role == meaning.role ? meaning_of(heading).unit : heading.unit;
  return meaning;
}

Column column_of(const std::string& cell, const CatalogOptions& options) {
  const Heading heading = parse_heading(half_width(cell));
  Column column{cell, heading.name, meaning_of(heading), Role::undecided};
  for (const std::string& resource : options.resources) {
    if (column.meaning.settled || column.meaning.role == Role::text ||
        !is_called(column, parse_heading(half_width(resource)).name))
      continue;
    if (column.meaning.role != Role::resource) column.meaning = {};
    column.chosen = true;
    if (name_key(resource) == name_key(parse_heading(cell).name))
      column.name = parse_heading(cell).name;
  }
  for (const auto& [name, role] : options.columns) {
    if (!is_called(column, name)) continue;
    column.meaning = parse_role(role, heading);
    column.chosen = true;
  }
  column.role = column.meaning.role;
  return column;
}

std::string headings_of(const Rows& header) {
  constexpr std::size_t kMostShown = 40;
  std::vector<std::string> headings;
  for (const std::string& cell : header.cells()) {
    if (!cell.empty() && headings.size() < kMostShown) headings.push_back(quote(cell));
  }
  return join(headings, ", ");
}

/// Leaves at most one column with a name's role. A synonym gives way to the reserved heading, and
/// a column that numbers the rows to one that names them.
void choose_names(const Rows& header, std::vector<Column>& columns, Role role) {
  const std::unique_ptr<Rows> first = header.fork();
  first->next();
  const auto rank = [&](std::size_t c) {
    if (columns[c].role != role) return 0;
    return columns[c].chosen                   ? 4
           : columns[c].meaning.settled        ? 3
           : parse_number_cell(first->cell(c)) ? 1
                                               : 2;
  };
  std::size_t best = 0;
  for (std::size_t c = 0; c < columns.size(); ++c) best = rank(c) > rank(best) ? c : best;
  for (std::size_t c = 0; c < columns.size(); ++c) {
    if (c == best || rank(c) == 0) continue;
    if (rank(c) == rank(best)) {
      header.fail(
          fmt::format("{} and {} could both name the {}; say which is which with --column "
                      "HEADING=subsystem, =component or =ignore",
                      quote(columns[best].heading), quote(columns[c].heading), to_string(role)));
    }
    const bool released = std::ranges::count_if(columns, [](const Column& other) {
                            return is_name(other.meaning.role) && other.meaning.settled;
                          }) == 2;
    columns[c].role = released ? Role::undecided : Role::text;
  }
}

bool is_units_row(const Rows& row, const std::vector<Column>& columns) {
  bool has_unit = false;
  for (std::size_t c = 0; c < std::min(row.cells().size(), columns.size()); ++c) {
    const std::string_view cell = row.cell(c);
    if (is_gap(cell) || cell == columns[c].heading) continue;
    if (is_name(columns[c].role)) {
      if (!listed(" unit units [-] (-) text name ", lower_case(cell))) return false;
    } else if (parse_number_cell(cell) || row.kind(c) == CellKind::fault || cell.starts_with('#')) {
      return false;
    } else {
      has_unit = true;
    }
  }
  return has_unit;
}

void take_units(const Rows& row, std::vector<Column>& columns) {
  for (std::size_t c = 0; c < columns.size(); ++c) {
    std::string unit = lower_case(half_width(row.cell(c)));
    if (is_gap(unit) || row.cell(c) == columns[c].heading) continue;
    if (unit.size() > 2 && (unit.ends_with(')') || unit.ends_with(']')) &&
        (unit.starts_with('(') || unit.starts_with('['))) {
      unit = unit.substr(1, unit.size() - 2);
    }
    Meaning& meaning = columns[c].meaning;
    if (!meaning.unit.empty() &&
        unit_for(meaning.role, unit) != unit_for(meaning.role, meaning.unit)) {
      row.fail(fmt::format("the unit {} is not that of the heading {}", quote(unit),
                           quote(columns[c].heading)),
               c);
    }
    meaning.unit = unit;
  }
}

}  // namespace

Likeness likeness_to_header(const Rows& row, const CatalogOptions& options) {
  std::set<Role> settled_names;
  bool names = false;
  bool figures = false;
  for (const std::string& cell : row.cells()) {
    if (cell.empty()) continue;
    const Meaning meaning = column_of(cell, options).meaning;
    if (is_name(meaning.role) && meaning.settled) settled_names.insert(meaning.role);
    names |= is_name(meaning.role);
    figures |= is_figure(meaning.role);
  }
  // Names alone, as in a design, do not make a workbook's sheet the catalog.
  if (settled_names.size() == 2 && (figures || row.delimiter() != 0)) return Likeness::certain;
  return names && figures ? Likeness::enough : names || figures ? Likeness::some : Likeness::none;
}

std::optional<std::size_t> Columns::find(Role role) const {
  const auto found = std::ranges::find(all, role, &Column::role);
  return found == all.end() ? std::nullopt
                            : std::optional(static_cast<std::size_t>(found - all.begin()));
}

void fail_for_lack(const Rows& header, std::string_view what, std::string_view role) {
  header.fail(
      fmt::format("the header has no {}; its headings are {}. If one of them is that, say so with "
                  "--column HEADING={}",
                  what, headings_of(header), role));
}

Columns read_columns(const Rows& header, const CatalogOptions& options) {
  Columns columns{{}, header.fork()};
  std::set<std::string> keys;
  for (const std::string& cell : header.cells()) {
    const std::size_t c = columns.all.size();
    if (header.kind(c) == CellKind::fault) header.fail(cell, c);
    const Column& column = columns.all.emplace_back(column_of(cell, options));
    if (column.role == Role::undecided && !column.chosen) {
      if (const auto doubt = doubt_about(column.name)) header.fail(*doubt, c);
    }
    if (column.role != Role::unnamed && column.role != Role::text &&
        !keys.insert(name_key(parse_heading(cell).name)).second) {
      header.fail(fmt::format("two columns are named {}", quote(column.name)), c);
    }
  }
  for (const auto& assignment : options.columns) {
    if (std::ranges::none_of(columns.all, [&](const Column& column) {
          return is_called(column, assignment.first);
        })) {
      header.fail(fmt::format("--column names {}, but the headings are {}", quote(assignment.first),
                              headings_of(header)));
    }
  }
  choose_names(header, columns.all, Role::subsystem);
  choose_names(header, columns.all, Role::component);
  if (!columns.has(Role::subsystem) && !columns.has(Role::component))
    fail_for_lack(header, "'component' column", "component");
  if (std::ranges::none_of(columns.all, is_figure, &Column::role)) {
    fail_for_lack(
        header, "'reliability' column, nor a failure rate, MTBF, availability or the like", "ROLE");
  }
  if (std::unique_ptr<Rows> below = header.fork();
      below->next() && is_units_row(*below, columns.all)) {
    take_units(*below, columns.all);
    columns.start = std::move(below);
  }
  return columns;
}

}  // namespace rap::input
