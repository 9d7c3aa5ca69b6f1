#include "read/sheet/headings/columns.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "formula/formula.hpp"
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
  column.suggested = column.meaning.role;
  for (const std::string& text : options.formulas) {
    const Formula formula(text);
    column.is_parameter |= formula.names(column.name);
    column.is_redefined |= is_called(column, formula.resource());
  }
  for (const std::string& resource : options.resources) {
    if (column.is_redefined || column.meaning.settled || column.meaning.role == Role::text ||
        !is_called(column, parse_heading(half_width(resource)).name))
      continue;
    column.is_also_resource = true;
    if (column.meaning.role != Role::resource && column.meaning.role != Role::capacity)
      column.meaning = {};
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
  column.is_parameter &= !is_name(column.role) && !(column.chosen && column.role == Role::text);
  column.is_also_resource &= column.role == Role::capacity;
  return column;
}

/// Makes a single column of names, whatever its heading, that of the components.
void name_components(std::vector<Column>& columns) {
  if (std::ranges::count(columns, Role::component, &Column::role) > 0) return;
  const auto names = std::ranges::find(columns, Role::subsystem, &Column::role);
  if (names != columns.end() && names->in_sheet) names->role = Role::component;
}

/// Gives each value of --set to its column, which it adds if the sheet has none.
void add_fallbacks(std::vector<Column>& columns, const CatalogOptions& options) {
  for (const auto& setting : options.defaults) {
    const std::string& name = setting.first;
    Column given = column_of(name, options);
    if (given.role == Role::subsystem) name_components(columns);
    auto found = std::ranges::find_if(columns, [&](const Column& own) {
      return !is_name(own.role) && is_called(own, given.name);
    });
    if (found == columns.end() && given.role < Role::resource)
      found = std::ranges::find(columns, given.role, &Column::role);
    const Role role = found == columns.end() ? given.role : found->role;
    if (role == Role::component || role == Role::text || role == Role::unnamed)
      reject("--set {}: that column cannot be set", quote(name));
    if (found == columns.end() && role == Role::undecided && !given.chosen && !given.is_parameter)
      reject(
          "--set {}: it is neither a role, such as mttr or demand, nor a column or a limited "
          "resource",
          quote(name));
    if (is_gap(setting.second)) reject("--set {}: it needs a value", quote(name));
    const bool adds = found == columns.end();
    Column& column = adds ? columns.emplace_back(given) : *found;
    if (!column.fallback.empty()) reject("--set {} is given twice", quote(name));
    const bool passes_unit =
        !adds && !given.meaning.unit.empty() && parse_number_cell(setting.second);
    column.fallback = passes_unit ? setting.second + " " + given.meaning.unit : setting.second;
    column.in_sheet = !adds;
    column.chosen = true;
  }
}

/// A heading such as FOR or AFR gives way to any other figure, and is else taken with a warning.
void choose_figures(std::vector<Column>& columns, Findings& findings) {
  const auto is_last_resort = [](const Column& column) {
    return column.meaning.last_resort && !column.chosen;
  };
  bool has_figure = std::ranges::any_of(columns, [&](const Column& column) {
    return is_figure(column.role) && !is_companion(column.role) && column.in_sheet &&
           !is_last_resort(column);
  });
  for (Column& column : columns) {
    if (!is_last_resort(column)) continue;
    if (std::exchange(has_figure, true)) {
      column.role = Role::undecided;
    } else {
      findings.warn(fmt::format("column {} is read as {}{}", quote(column.heading),
                                reserved_for(column.role)->sense,
                                column.meaning.unit.ends_with("/year") ? ", per year" : ""));
    }
  }
}

void require_parameters(std::vector<Column>& columns, const CatalogOptions& options,
                        Findings& findings) {
  std::vector<std::string> names;
  for (Column& column : columns) {
    if (column.is_parameter && column.role == Role::text) column.role = Role::undecided;
    if (!is_name(column.role) && column.role != Role::text && column.role != Role::unnamed)
      names.push_back(column.name);
  }
  for (const std::string& text : options.formulas) {
    Formula formula(text);
    findings.attempt([&] { formula.bind(names); });
    for (const auto& [name, operation] :
         {std::pair{"n", Formula::Operation::count}, {"r", Formula::Operation::reliability}}) {
      if (formula.uses(operation) && std::ranges::count(names, name) > 0)
        findings.warn(
            fmt::format("{} in a formula is the design's, and not the column of that name", name));
    }
  }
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
    if (is_gap(cell) || cell == columns[c].heading || cell == "1" || !columns[c].in_sheet) continue;
    if (is_name(columns[c].role)) {
      if (!listed(" unit units unit: units: [unit] [units] (unit) (units) uom [-] (-) [] text "
                  "[text] name ",
                  lower_case(cell)))
        return false;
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
    if (is_gap(unit) || unit == "1" || row.cell(c) == columns[c].heading || !columns[c].in_sheet)
      continue;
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
  bool figures = std::ranges::any_of(options.defaults, [](const auto& setting) {
    return is_figure(meaning_of(parse_heading(setting.first)).role);
  });
  const bool figure_is_set = figures;
  for (const std::string& cell : row.cells()) {
    if (cell.empty()) continue;
    const Meaning meaning = column_of(cell, options).meaning;
    if (is_name(meaning.role) && meaning.settled) settled_names.insert(meaning.role);
    names |= is_name(meaning.role);
    figures |= is_figure(meaning.role);
  }
  // Names alone, as in a design, do not make a workbook's sheet the catalog.
  if (settled_names.size() == 2 && (figures || row.delimiter() != 0)) return Likeness::certain;
  return names && figures                    ? Likeness::enough
         : names || figures != figure_is_set ? Likeness::some
                                             : Likeness::none;
}

std::optional<std::size_t> Columns::find(Role role) const {
  const auto found = std::ranges::find(all, role, &Column::role);
  return found == all.end() ? std::nullopt
                            : std::optional(static_cast<std::size_t>(found - all.begin()));
}

bool Columns::has_figure() const { return std::ranges::any_of(all, is_figure, &Column::role); }

std::string lack_of(const Rows& header, std::string_view what, std::string_view role) {
  return fmt::format(
      "{}: the header has no {}; its headings are {}. If one of them is that, say so with "
      "--column HEADING={}",
      header.where(), what, headings_of(header), role);
}

Columns read_columns(const Rows& header, const CatalogOptions& options, Findings& findings) {
  Columns columns{{}, header.fork()};
  std::set<std::string> keys;
  for (const std::string& cell : header.cells()) {
    const std::size_t c = columns.all.size();
    const bool is_faulty = header.kind(c) == CellKind::fault;
    if (is_faulty)
      findings.warn(fmt::format("{}: {}, so its column is ignored", header.where(c), cell));
    Column& column = columns.all.emplace_back(column_of(is_faulty ? "#" : cell, options));
    std::optional<std::string> doubt;
    if (column.role == Role::undecided && !column.chosen && !column.is_parameter)
      doubt = doubt_about(column.name);
    if (column.role != Role::unnamed && column.role != Role::text &&
        !keys.insert(name_key(parse_heading(cell).name)).second)
      doubt = fmt::format("two columns are named {}", quote(column.name));
    if (!doubt) continue;
    findings.lack(fmt::format("{}: {}", header.where(c), *doubt));
    column.role = Role::text;
    findings.catalog().ignored_columns[column.name] = "its heading is in doubt";
  }
  for (const auto& assignment : options.columns) {
    if (std::ranges::none_of(columns.all, [&](const Column& column) {
          return is_called(column, assignment.first);
        })) {
      findings.lack(fmt::format("{}: --column names {}, but the headings are {}", header.where(),
                                quote(assignment.first), headings_of(header)));
    }
  }
  for (const Role role : {Role::subsystem, Role::component})
    findings.attempt([&] { choose_names(header, columns.all, role); });
  if (!columns.has(Role::subsystem) && !columns.has(Role::component))
    findings.lack(lack_of(header, "'component' column", "component"));
  add_fallbacks(columns.all, options);
  choose_figures(columns.all, findings);
  require_parameters(columns.all, options, findings);
  if (!columns.has_figure()) {
    findings.lack(
        lack_of(header, "'reliability' column, nor a failure rate, MTBF, availability or the like",
                "ROLE"));
  }
  if (std::unique_ptr<Rows> below = header.fork();
      (columns.has(Role::subsystem) || columns.has(Role::component)) && below->next() &&
      is_units_row(*below, columns.all)) {
    findings.attempt([&] { take_units(*below, columns.all); });
    findings.skip(below->line(), "it gives the columns' units");
    columns.start = std::move(below);
  }
  return columns;
}

}  // namespace rap::input
