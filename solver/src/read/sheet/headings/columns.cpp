#include "read/sheet/headings/columns.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <utility>

#include "formula/formula.hpp"
#include "read/files/number_cell.hpp"
#include "read/sheet/headings/name_columns.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

/// It has its role only in the survey, if at all.
bool is_held_back(const Meaning& meaning) {
  return meaning.failures >= Failures::detected ||
         (meaning.closeness == Closeness::loose && !is_figure(meaning.role));
}

Column column_of(const std::string& cell, const CatalogOptions& options) {
  Column column{cell, parse_heading(half_width(cell)).name, meaning_of(cell), Role::undecided};
  for (const std::string& text : options.formulas) {
    const Formula formula(text);
    column.is_parameter |= formula.names(column.name);
    column.is_redefined |= is_called(column, formula.resource());
  }
  if ((column.is_parameter || column.is_redefined) && !is_figure(column.meaning.role) &&
      column.meaning.closeness > Closeness::plain)
    column.meaning = {};
  if (!is_held_back(column.meaning)) column.suggested = column.meaning.role;
  for (const std::string& resource : options.resources) {
    if (column.is_redefined || column.meaning.settled || is_descriptive(cell) ||
        !is_called(column, parse_heading(half_width(resource)).name))
      continue;
    column.is_also_resource = true;
    if (column.meaning.closeness > Closeness::qualified) column.suggested = Role::undecided;
    if (column.meaning.role != Role::resource && column.suggested != Role::capacity)
      column.meaning = {};
    column.chosen = true;
    if (name_key(resource) == name_key(parse_heading(cell).name))
      column.name = parse_heading(cell).name;
  }
  for (const auto& [name, role] : options.columns) {
    if (!is_called(column, name)) continue;
    column.meaning = meaning_given(role, cell);
    column.chosen = column.is_assigned = true;
  }
  column.role = !is_held_back(column.meaning)                   ? column.meaning.role
                : column.meaning.failures >= Failures::detected ? Role::text
                                                                : Role::undecided;
  column.is_parameter &= !is_name(column.role) && !(column.chosen && column.role == Role::text);
  column.is_also_resource &= column.role == Role::capacity;
  return column;
}

/// The one heading that is `name` with a unit or qualifiers, as "Unit cost EUR" is "cost". Nothing
/// if one is that name itself.
std::optional<std::size_t> heading_for(const std::string& name, const Rows& header) {
  const Names names(name);
  std::vector<std::size_t> found;
  for (std::size_t c = 0; c < header.cells().size(); ++c) {
    const std::string& cell = header.cells()[c];
    const std::string own = parse_heading(half_width(cell)).name;
    if (is_called({cell, own, {}, Role::undecided}, name)) return std::nullopt;
    const HeadingWords words(own);
    if (std::ranges::any_of(std::array{UnitKind::amount, UnitKind::time, UnitKind::rate},
                            [&](UnitKind kind) { return words.is(names, kind); }))
      found.push_back(c);
  }
  return found.size() == 1 ? std::optional(found[0]) : std::nullopt;
}

/// Lets flags name a column without its unit and qualifiers. Such a resource goes by the name that
/// the flag gives it, which is added to `renamed`.
CatalogOptions with_whole_headings(const Rows& header, const CatalogOptions& options,
                                   std::map<std::size_t, std::string>& renamed) {
  CatalogOptions own{.columns = options.columns, .resources = options.resources};
  own.formulas = options.formulas;
  for (auto& [name, role] : own.columns) {
    if (const auto c = heading_for(name, header)) name = header.cells()[*c];
  }
  for (std::string& name : own.resources) {
    const auto is_defined = [&](const std::string& text) {
      return name_key(Formula(text).resource()) == name_key(name);
    };
    const auto c = heading_for(name, header);
    if (!c || meaning_of(header.cells()[*c]).role != Role::undecided ||
        std::ranges::any_of(options.formulas, is_defined))
      continue;
    renamed[*c] = lower_case(std::exchange(name, header.cells()[*c]));
  }
  return own;
}

/// Makes a single column of names, whatever its heading, that of the components.
void name_components(std::vector<Column>& columns) {
  if (std::ranges::count(columns, Role::component, &Column::role) > 0) return;
  const auto names = std::ranges::find(columns, Role::subsystem, &Column::role);
  if (names != columns.end() && names->in_sheet) names->role = Role::component;
}

/// Gives each value of --set to its column, which it adds if the sheet has none.
void add_fallbacks(Columns& table, const CatalogOptions& options) {
  std::vector<Column>& columns = table.all;
  auto settings = options.defaults;
  if (table.is_fleet && !sets(options, Role::subsystem))
    settings.emplace_back("subsystem", "fleet");
  if (table.is_fleet && !table.find_count() && !sets(options, Role::installed) &&
      !sets(options, Role::quantity))
    settings.emplace_back("installed", "1");
  for (const auto& setting : settings) {
    const std::string& name = setting.first;
    Column given = column_of(name, options);
    if (given.role == Role::subsystem) name_components(columns);
    auto found = std::ranges::find_if(columns, [&](const Column& own) {
      return !is_name(own.role) && is_called(own, given.name);
    });
    if (found == columns.end() && given.role < Role::resource) {
      found = std::ranges::find_if(columns, [&](const Column& own) {
        return own.role == given.role && own.meaning.closeness <= Closeness::qualified;
      });
    }
    const Role role = found == columns.end() ? given.role : found->role;
    if (role == Role::component || role == Role::tabulated_by || role == Role::text ||
        role == Role::unnamed)
      reject("--set {}: that column cannot be set", quote(name));
    if (found == columns.end() && !given.chosen && !given.is_parameter &&
        (role == Role::undecided || given.meaning.closeness == Closeness::loose))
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

/// Where a row has several figures. One that only a test reveals comes first wherever tests or
/// repairs are spoken of, as any other would be the hopeful reading.
void rank_figures(Columns& columns, const CatalogOptions& options) {
  const bool is_maintained = (columns.has(Role::test_interval) || columns.has_repair()) &&
                             (!options.mission_time || options.with_repair);
  for (Column& column : columns.all) {
    const Meaning& meaning = column.meaning;
    const int order = meaning.failures == Failures::dangerous ? 1 : 0;
    if (column.is_assigned) {
      column.precedence = -3;
    } else if (meaning.is_hidden()) {
      const int loose = meaning.closeness == Closeness::loose ? 8 : 6;
      column.precedence = (is_maintained ? -2 : loose) + order;
    } else if (!meaning.settled) {
      const auto closeness = static_cast<int>(std::max(meaning.closeness, Closeness::plain));
      column.precedence = 2 * closeness - (column.role == Role::reliability ? 1 : 0);
    }
  }
}

/// For a heading that is probably a slip for a settled one, a question to the user.
std::optional<std::string> question_about(const Column& column) {
  if (column.role != Role::undecided || column.chosen || column.is_parameter ||
      is_unmodelled(column.name))
    return std::nullopt;
  const Reserved* nearest = nearest_to(column.name);
  if (nearest == nullptr || !nearest->is_settled()) return std::nullopt;
  return fmt::format(
      "column {} looks like '{}', but may mean something else; if it is {}, use {}, and otherwise "
      "{} or {}",
      quote(column.name), nearest->name, nearest->sense, column_flag(column, nearest->name),
      column_flag(column, "resource"), column_flag(column, "ignore"));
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
        findings.warn(fmt::format(
            "{} in a formula is the design's, and not the column of that name; if that is meant, "
            "use --column '{}=ignore', and otherwise rename the column",
            name, name));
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
    } else if (parse_number_cell(cell) ||
               (columns[c].role == Role::capacity && parse_quantity(cell)) ||
               row.kind(c) == CellKind::fault || cell.starts_with('#')) {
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

bool Column::may_be_a_count() const {
  return meaning.role == Role::quantity || listed(" units n number nos ", name_key(name));
}

bool sets(const CatalogOptions& options, Role role) {
  return std::ranges::any_of(options.defaults,
                             [&](const auto& own) { return meaning_of(own.first).role == role; });
}

std::string column_flag(const Column& column, std::string_view role) {
  return "--column " + shell_word(fmt::format("{}={}", column.heading, role));
}

bool is_called(const Column& column, std::string_view name) {
  const std::string key = name_key(printable(half_width(name)));
  return key == name_key(column.name) || key == name_key(printable(half_width(column.heading)));
}

Likeness likeness_to_header(const Rows& row, const CatalogOptions& options) {
  std::set<Role> settled_names;
  bool names = false;
  bool figures = std::ranges::any_of(options.defaults, [](const auto& setting) {
    return is_figure(meaning_of(setting.first).role);
  });
  bool is_somewhat = false;
  for (const std::string& cell : row.cells()) {
    if (cell.empty() || (options.columns.empty() && parse_double(cell))) continue;
    const Meaning meaning = column_of(cell, options).meaning;
    is_somewhat |= is_figure(meaning.role) || is_name(meaning.role);
    if (meaning.closeness == Closeness::loose ||
        (is_name(meaning.role) && meaning.closeness > Closeness::plain))
      continue;
    if (is_name(meaning.role) && meaning.settled) settled_names.insert(meaning.role);
    names |= is_name(meaning.role);
    figures |= is_figure(meaning.role);
  }
  // Names alone, as in a design, do not make a workbook's sheet the catalog.
  if (settled_names.size() == 2 && (figures || row.delimiter() != 0)) return Likeness::certain;
  return names && figures ? Likeness::enough : is_somewhat ? Likeness::some : Likeness::none;
}

std::optional<std::size_t> Columns::find(Role role) const {
  const auto found = std::ranges::find(all, role, &Column::role);
  return found == all.end() ? std::nullopt
                            : std::optional(static_cast<std::size_t>(found - all.begin()));
}

bool Columns::has_figure() const { return std::ranges::any_of(all, is_figure, &Column::role); }

std::string lack_of(const Rows& header, std::string_view what,
                    const std::vector<std::string>& flags) {
  constexpr std::size_t kMostOffered = 6;
  const std::span offered(flags.data(), std::min(flags.size(), kMostOffered));
  return fmt::format("{}: the header has no {}; its headings are {}{}{}", header.where(), what,
                     headings_of(header),
                     flags.empty() ? "" : ". If one of them is that, say so with ",
                     join(offered, " or "));
}

Columns read_columns(const Rows& header, const CatalogOptions& options, Findings& findings) {
  Columns columns{{}, header.fork()};
  std::map<std::size_t, std::string> renamed;
  const CatalogOptions named = with_whole_headings(header, options, renamed);
  std::map<std::pair<std::string, Failures>, std::size_t> seen;
  for (const std::string& cell : header.cells()) {
    const std::size_t c = columns.all.size();
    const bool is_faulty = header.kind(c) == CellKind::fault;
    if (is_faulty)
      findings.warn(fmt::format("{}: {}, so its column is ignored", header.where(c), cell));
    Column& column = columns.all.emplace_back(column_of(is_faulty ? "#" : cell, named));
    if (renamed.contains(c)) column.name = renamed[c];
    std::optional<std::string> question = question_about(column);
    if (column.role != Role::unnamed && column.role != Role::text && !is_descriptive(cell)) {
      const auto [first, is_new] =
          seen.try_emplace({name_key(parse_heading(cell).name), column.meaning.failures}, c);
      const Column& other = columns.all[first->second];
      if (!is_new) {
        question =
            fmt::format("two columns are named {}; {}", quote(column.name),
                        is_called(other, cell) || is_called(column, other.heading)
                            ? "rename one"
                            : fmt::format("keep one with {} or {}", column_flag(column, "ignore"),
                                          column_flag(other, "ignore")));
      }
    }
    if (!question) continue;
    findings.lack(fmt::format("{}: {}", header.where(c), *question));
    column.role = Role::text;
    findings.catalog().ignored_columns[column.name] = "its heading is in doubt";
  }
  for (const auto& assignment : named.columns) {
    const auto is_it = [&](const Column& column) { return is_called(column, assignment.first); };
    if (assignment != kIgnoreTheRest && std::ranges::none_of(columns.all, is_it)) {
      findings.lack(fmt::format("{}: --column names {}, but the headings are {}", header.where(),
                                quote(assignment.first), headings_of(header)));
    }
  }
  choose_names(header, columns, options, findings);
  if (std::unique_ptr<Rows> below = header.fork(); (columns.has_names() || columns.is_fleet) &&
                                                   below->next() &&
                                                   is_units_row(*below, columns.all))
    columns.start = std::move(below);
  add_fallbacks(columns, options);
  rank_figures(columns, options);
  require_parameters(columns.all, options, findings);
  if (columns.start->line() != header.line()) {
    findings.attempt([&] { take_units(*columns.start, columns.all); });
    findings.skip(columns.start->line(), "it gives the columns' units");
  }
  return columns;
}

}  // namespace rap::input
