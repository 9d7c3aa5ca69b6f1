#include "read/sheet/headings/name_columns.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "read/files/number_cell.hpp"
#include "read/sheet/cells/redundancy.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

/// Each question is a pass over the rows that ends as soon as it is settled. A row that cannot be
/// read ends it too, and the survey says why.
template <typename Visit>
void visit_rows(const Rows& header, const Visit& goes_on) {
  try {
    for (const auto row = header.fork(); row->next();) {
      if (row->cells().size() > 1 && row->cells() != header.cells() && !goes_on(*row)) return;
    }
  } catch (const InputError&) {
    return;
  }
}

/// Whether the names of some row come again, and with another cell in the column `differing`, if
/// there is one. An empty name is that of the row above.
bool names_repeat(const Rows& header, const std::vector<std::size_t>& names,
                  std::optional<std::size_t> differing = std::nullopt) {
  std::unordered_map<std::size_t, std::size_t> seen;  // By hash, so that no name is stored.
  std::vector<std::string> last(names.size());
  bool repeats = false;
  visit_rows(header, [&](const Rows& row) {
    if (differing && !parse_quantity(row.cell(*differing))) return true;
    for (std::size_t k = 0; k < names.size(); ++k) {
      if (!row.cell(names[k]).empty()) last[k] = row.cell(names[k]);
    }
    const std::size_t mark =
        differing ? std::hash<std::string_view>{}(row.cell(*differing)) : row.line();
    repeats =
        seen.try_emplace(std::hash<std::string>{}(join(last, "\n")), mark).first->second != mark;
    return !repeats;
  });
  return repeats;
}

/// A few rows may have no number, as a row of units or a total does.
bool numbers_the_rows(const Rows& header, std::size_t c) {
  double last = -1;
  std::size_t numbered = 0;
  std::size_t others = 0;
  visit_rows(header, [&](const Rows& row) {
    const std::optional<double> number = parse_double(row.cell(c));
    if (!number) return ++others <= 2;
    numbered = *number > last && (numbered > 0 || *number <= 10) ? numbered + 1 : 0;
    last = *number;
    return numbered > 0;
  });
  return numbered > 0 && others <= 2 && others <= numbered;
}

/// Whether each row that is numbered has a word of its own in that column.
bool names_each_row(const Rows& header, std::size_t numbers, std::size_t c) {
  std::unordered_set<std::size_t> seen;
  bool names = true;
  visit_rows(header, [&](const Rows& row) {
    const std::string_view cell = row.cell(c);
    names = !parse_double(row.cell(numbers)) ||
            (!is_gap(cell) && !parse_number_cell(cell) && !Redundancy::is_unmistakable(cell) &&
             seen.insert(std::hash<std::string>{}(lower_case(cell))).second);
    return names;
  });
  return names;
}

void set_aside(Column& column) {
  column.meaning = {is_descriptive(column.heading) ? Role::text : Role::undecided};
  column.role = column.meaning.role;
}

bool is_plain_name(const Column& column) {
  return is_name(column.role) && column.meaning.closeness <= Closeness::plain;
}

/// "Group name" beside "Part" is needed only if the parts' names do not tell the rows apart, and
/// `2oo3` under "Group" is no name.
void drop_needless_names(const Rows& header, std::vector<Column>& columns) {
  const std::unique_ptr<Rows> first = header.fork();
  first->next();
  for (std::size_t c = 0; c < columns.size(); ++c) {
    Column& column = columns[c];
    if (!is_name(column.role) || column.chosen || column.meaning.settled) continue;
    const auto other = std::ranges::find_if(columns, [&](const Column& own) {
      return &own != &column &&
             (is_plain_name(own) ||
              (is_name(own.role) && own.role != column.role &&
               own.meaning.closeness == Closeness::qualified && !is_plain_name(column)));
    });
    if (other == columns.end() ||
        (is_plain_name(column) && !Redundancy::is_unmistakable(first->cell(c))))
      continue;
    if (column.meaning.closeness == Closeness::last_resort ||
        !names_repeat(header, {static_cast<std::size_t>(other - columns.begin())}))
      set_aside(column);
  }
}

/// A synonym gives way to the reserved heading, and a column of numbers to one of words.
void keep_one(const Rows& header, std::vector<Column>& columns, Role role) {
  const std::unique_ptr<Rows> first = header.fork();
  first->next();
  const auto rank = [&](std::size_t c) {
    const Column& column = columns[c];
    if (column.role != role) return 0;
    if (column.chosen || column.meaning.settled) return column.chosen ? 12 : 11;
    return (parse_number_cell(first->cell(c)) ? 5 : 10) -
           static_cast<int>(column.meaning.closeness);
  };
  std::size_t best = 0;
  for (std::size_t c = 0; c < columns.size(); ++c) best = rank(c) > rank(best) ? c : best;
  const bool has_both = std::ranges::count_if(columns, [](const Column& other) {
                          return is_name(other.meaning.role) && other.meaning.settled;
                        }) == 2;
  for (std::size_t c = 0; c < columns.size(); ++c) {
    if (c == best || rank(c) == 0) continue;
    if (rank(c) == rank(best)) {
      const Column& left = columns[best];
      header.fail(fmt::format(
          "{} and {} could both name the {}; keep one with {} or {}, or if the first groups "
          "alternatives that the second names, use {} {}",
          quote(left.heading), quote(columns[c].heading), to_string(role),
          column_flag(columns[c], "ignore"), column_flag(left, "ignore"),
          column_flag(left, "subsystem"), column_flag(columns[c], "component")));
    }
    columns[c].role = has_both ? Role::undecided : Role::text;
  }
}

/// Gives the role of a column of row numbers to one that has names. Under a structure the numbers
/// stay, as it may refer to them.
void prefer_names_to_numbers(const Rows& header, Columns& columns) {
  const std::optional<std::size_t> numbers = columns.find(Role::component);
  if (!numbers || columns.all[*numbers].chosen || columns.all[*numbers].meaning.settled ||
      !numbers_the_rows(header, *numbers))
    return;
  static const Names kDescriptions("description, designation, model, type, name");
  const auto rank = [&](const Column& column) {
    if (column.chosen || column.is_parameter) return 0;
    const bool is_free = column.role == Role::undecided || column.role == Role::text;
    if (is_free && HeadingWords(column.heading).parse(kDescriptions, UnitKind::none)) return 3;
    return column.role == Role::subsystem ? 2 : column.meaning.role == Role::undecided ? 1 : 0;
  };
  constexpr int kMostTried = 8;
  for (int wanted = 3, tried = 0; wanted > 0; --wanted) {
    for (std::size_t c = 0; c < columns.all.size() && tried < kMostTried; ++c) {
      Column& column = columns.all[c];
      if (rank(column) != wanted || (++tried, !names_each_row(header, *numbers, c))) continue;
      columns.all[*numbers].role = Role::text;
      if (column.role != Role::subsystem) column.meaning = {column.role = Role::component};
      return;
    }
  }
}

/// With a row for each count, a single column of names is that of the subsystems.
void recognise_table_by_count(const Rows& header, Columns& columns) {
  std::vector<std::size_t> names;
  for (const Role role : {Role::subsystem, Role::component}) {
    if (const auto c = columns.find(role)) names.push_back(*c);
  }
  const bool is_given = std::ranges::any_of(columns.all, [](const Column& column) {
    return column.role == Role::tabulated_by && column.chosen;
  });
  bool is_found = false;
  for (std::size_t c = 0; c < columns.all.size(); ++c) {
    Column& column = columns.all[c];
    if (column.role != Role::tabulated_by) continue;
    if (is_found || names.empty() || !(is_given ? column.chosen : names_repeat(header, names, c))) {
      column.role = Role::undecided;
      continue;
    }
    is_found = true;
    if (names.size() == 1) columns.all[names[0]].role = Role::subsystem;
  }
}

/// It has sizes, and counts or else a demand.
bool is_fleet(Columns& columns, const CatalogOptions& options) {
  if (!columns.has(Role::capacity)) return false;
  if (columns.has(Role::quantity) || columns.has(Role::installed)) return true;
  const auto count = std::ranges::find_if(columns.all, [](const Column& column) {
    return column.role == Role::undecided && column.may_be_a_count();
  });
  if (count == columns.all.end()) return options.demand_curve || sets(options, Role::demand);
  count->meaning = {count->role = Role::quantity};
  return true;
}

}  // namespace

void choose_names(const Rows& header, Columns& columns, const CatalogOptions& options,
                  Findings& findings) {
  drop_needless_names(header, columns.all);
  for (const Role role : {Role::subsystem, Role::component})
    findings.attempt([&] { keep_one(header, columns.all, role); });
  if (!options.has_structure) prefer_names_to_numbers(header, columns);
  recognise_table_by_count(header, columns);
  columns.is_fleet = !columns.has_names() && is_fleet(columns, options);
}

}  // namespace rap::input
