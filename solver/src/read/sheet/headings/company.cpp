#include "read/sheet/headings/company.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/text.hpp"

namespace rap::input {
namespace {

bool is_last_resort(const Column& column) {
  return column.meaning.closeness == Closeness::last_resort;
}

struct Sheetwide {
  const Columns& columns;
  const Tally& tally;
  const CatalogOptions& options;
  bool parts_list;

  [[nodiscard]] bool is_full(Role role) const {
    const auto c = columns.find(role);
    return c && tally.censuses[*c].numbers == tally.rows;
  }
  [[nodiscard]] bool has_numbers(Role role) const {
    const auto c = columns.find(role);
    return c && tally.censuses[*c].numbers + tally.censuses[*c].errors > 0;
  }
  [[nodiscard]] bool has_rates() const {
    return has_numbers(Role::mtbf) || has_numbers(Role::failure_rate);
  }
  [[nodiscard]] bool has_lives() const { return has_rates() || has_numbers(Role::weibull_scale); }
  [[nodiscard]] bool has_figure(bool (*is_it)(const Meaning&)) const {
    return std::ranges::any_of(columns.all, [&](const Column& column) {
      return is_figure(column.role) && is_it(column.meaning);
    });
  }
  [[nodiscard]] bool has_hidden_failures() const {
    return has_figure([](const Meaning& own) { return own.is_hidden(); });
  }
  /// Under a structure a tested subsystem may be refused, so there the user must ask for it.
  [[nodiscard]] bool has_pfd_to_average(const Column& interval) const {
    return has_figure([](const Meaning& own) { return own.is_pfd; }) &&
           (interval.chosen || !options.has_structure);
  }
  /// "Load" is a demand only beside a sure capacity in a like unit.
  [[nodiscard]] bool is_a_sure_pair(const Column& demand) const {
    return !is_last_resort(demand) || std::ranges::any_of(columns.all, [&](const Column& own) {
      return own.role == Role::capacity && (columns.is_fleet || !is_last_resort(own)) &&
             power_between(demand.meaning.unit, own.meaning.unit).has_value();
    });
  }
  /// A figure that differs from row to row of a subsystem is each unit's own: a resource.
  [[nodiscard]] bool is_per_unit(const Column& column, const Census& census) const {
    return census.differs && census.numbers == tally.rows && !column.chosen;
  }

  [[nodiscard]] bool suits_numbers(const Column& column, const Census& census) const {
    switch (column.role) {
      case Role::mttr:
      case Role::repair_rate:
        return options.with_repair ? has_lives() : !options.mission_time && has_rates();
      case Role::test_interval:
        return !options.mission_time && !options.with_repair &&
               (has_lives() || has_pfd_to_average(column)) &&
               (!columns.has(Role::mttr) || !is_per_unit(column, census) || has_hidden_failures());
      case Role::common_cause:
        return column.meaning.closeness != Closeness::last_resort ||
               columns.has(Role::test_interval);
      case Role::mission_time:
        return !options.mission_time && !census.differs && !columns.has(Role::test_interval) &&
               (options.with_repair || !columns.has_repair()) &&
               std::ranges::any_of(columns.all, is_timed, &Column::role);
      case Role::dormancy:
      case Role::switch_reliability:
        return columns.has(Role::standby) || options.standby != Standby::active;
      case Role::crews:
        return columns.has_repair() && !is_per_unit(column, census) &&
               (column.chosen || (census.words == 0 && !census.has_fractions));
      case Role::demand:
        return !options.demand_curve && has_numbers(Role::capacity) && is_a_sure_pair(column) &&
               !(is_per_unit(column, census) && is_full(Role::capacity));
      default:
        return true;
    }
  }

  [[nodiscard]] bool suits_figure(const Column& column, const Census& census) const {
    if (column.chosen) return true;
    if (is_companion(column.role))
      return columns.has(column.role == Role::weibull_shape ? Role::weibull_scale
                                                            : Role::min_reliability);
    const bool is_plain = column.meaning.closeness <= Closeness::plain;
    const bool is_set = std::ranges::any_of(columns.all, [](const Column& own) {
      return is_figure(own.role) && !own.fallback.empty();
    });
    if (is_set && column.meaning.closeness == Closeness::loose) return false;
    return census.leads > 0 ||
           ((is_plain || census.is_empty()) && (tally.lacks_a_figure || tally.rows == 0)) ||
           (column.meaning.settled && census.is_empty());
  }

  [[nodiscard]] bool suits(const Column& column, const Census& census) const {
    const bool numeric = census.numbers + census.errors > 0 || column.chosen;
    if (is_figure(column.role)) return suits_figure(column, census);
    if (column.meaning.settled || column.role == Role::tabulated_by) return true;
    switch (column.role) {
      case Role::quantity:
        return (numeric || column.meaning.closeness <= Closeness::plain) &&
               (parts_list || !columns.all[columns.find(Role::subsystem).value_or(0)].in_sheet);
      case Role::installed:
        return column.chosen || (numeric && census.words == 0 && !census.has_fractions &&
                                 census.years < census.numbers + census.errors);
      case Role::redundancy:
      case Role::standby:
        return census.fitting_words + census.errors > 0 || column.chosen ||
               (column.role == Role::redundancy && census.has_a_sure_voting);
      case Role::capacity:
        return (numeric || column.meaning.closeness == Closeness::reserved) &&
               (columns.has(Role::demand) || options.demand_curve);
      default:
        return numeric && suits_numbers(column, census);
    }
  }
};

void give_way_to_curve(Column& column, Findings& findings) {
  column.role = Role::text;
  findings.catalog().ignored_columns[column.name] = "--demand-curve takes its place";
  if (!column.fallback.empty())
    return findings.lack("give only one of --set demand and --demand-curve");
  findings.tell(fmt::format("column {} is not used, as --demand-curve takes its place",
                            quote(column.heading)));
}

/// Cells such as `2oo3` need no heading, and β beside a Weibull scale is its shape.
void take_roles_from_context(Columns& columns, const Tally& tally) {
  for (std::size_t c = 0; c < columns.all.size(); ++c) {
    Column& column = columns.all[c];
    const Census& census = tally.censuses[c];
    if (column.chosen || column.is_parameter || is_name(column.role) ||
        column.role == Role::tabulated_by)
      continue;
    if (column.role != Role::redundancy && census.has_a_sure_voting &&
        2 * census.votings > census.words + census.numbers)
      column.meaning = {column.role = Role::redundancy, false, "", Closeness::qualified};
    if (column.role == Role::common_cause && is_last_resort(column) &&
        columns.has(Role::weibull_scale) && !columns.has(Role::weibull_shape))
      column.meaning.role = column.role = Role::weibull_shape;
  }
}

/// Of the columns for one setting, the closest keeps it. Vague ones that tie all lose it.
void keep_closest(Columns& columns, Role role) {
  const auto distance = [](const Column& column) {
    return column.is_assigned ? -1 : static_cast<int>(column.meaning.closeness);
  };
  std::vector<Column*> rivals;
  for (Column& column : columns.all) {
    if (column.role == role && column.fallback.empty()) rivals.push_back(&column);
  }
  if (rivals.empty()) return;
  const bool is_set = std::ranges::count(columns.all, role, &Column::role) > std::ssize(rivals);
  const auto of = [&](const Column* column) { return distance(*column); };
  const int least = of(std::ranges::min(rivals, {}, of));
  const bool is_vague =
      least > static_cast<int>(Closeness::plain) && std::ranges::count(rivals, least, of) > 1;
  for (Column* column : rivals) {
    if (is_set || is_vague || of(column) > least) column->role = Role::undecided;
  }
}

/// Says why, if the units differ.
int power_to_capacities(const std::string& needed, const Column& capacity, bool of_a_curve,
                        Findings& findings) {
  const std::string& given = capacity.meaning.unit;
  const bool is_relative = needed.find('%') != std::string::npos || listed(" pu p.u. ", needed);
  if (needed.empty() || name_key(needed) == name_key(given) || (given.empty() && !is_relative))
    return 0;
  const std::optional<int> power = power_between(needed, given);
  if (power && capacity.heading.find("mW") == std::string::npos) {
    findings.tell(
        fmt::format("the demand is converted from {} to {}", quote(needed), quote(given)));
    return *power;
  }
  findings.warn(fmt::format(
      "the demand is in {} and the capacities are {}, but they are compared as they stand; {}",
      quote(needed), given.empty() ? "in no unit" : "in " + quote(given),
      of_a_curve ? "scale it with a factor in --curve-demand" : "give both in one unit"));
  return 0;
}

}  // namespace

void require_company(Columns& columns, const Tally& tally, const CatalogOptions& options,
                     Findings& findings) {
  take_roles_from_context(columns, tally);
  const Sheetwide sheet{columns, tally, options, findings.catalog().parts_list};
  // In the order of the table, as each role depends only on earlier ones.
  for (const Reserved& reserved : reserved_columns()) {
    if (is_name(reserved.role)) continue;
    for (std::size_t c = 0; c < columns.all.size(); ++c) {
      Column& column = columns.all[c];
      if (column.role != reserved.role || sheet.suits(column, tally.censuses[c])) continue;
      if (column.role == Role::demand && options.demand_curve && !is_last_resort(column)) {
        give_way_to_curve(column, findings);
        continue;
      }
      column.role = column.in_sheet ? Role::undecided : Role::text;
      if (!column.fallback.empty()) {
        findings.lack(fmt::format(
            "--set {} has no use: {}", column.name,
            reserved.company.advice.empty() ? "it needs a parts list" : reserved.company.advice));
      }
    }
    if (!is_figure(reserved.role) || is_companion(reserved.role))
      keep_closest(columns, reserved.role);
  }
  // A quantity is what is needed, unless something else says that.
  if (const auto quantity = columns.find(Role::quantity);
      quantity && (!sheet.parts_list || columns.has(Role::required) ||
                   columns.has(Role::redundancy) || columns.has(Role::capacity)))
    columns.all[*quantity].role = Role::installed;
}

void settle_demand(Columns& columns, const Tally& tally, const CatalogOptions& options,
                   Findings& findings) {
  const auto headed = [&](Role role) -> std::optional<std::size_t> {
    const auto found = std::ranges::find(columns.all, role, &Column::suggested);
    const auto c = static_cast<std::size_t>(found - columns.all.begin());
    const bool counts = c < columns.all.size() && tally.censuses[c].numbers > 0 &&
                        !(found->is_assigned && found->role == Role::text);
    return counts ? std::optional(c) : std::nullopt;
  };
  const auto demand = columns.find(Role::demand);
  const auto capacity = columns.find(Role::capacity);
  const std::optional<DemandCurve>& curve = options.demand_curve;
  if (!capacity || (!demand && !curve)) {
    const auto needed = headed(Role::demand);
    const auto given = headed(Role::capacity);
    if (curve || !needed || !given) return;
    const Column& column = columns.all[*needed];
    const bool differs = tally.censuses[*needed].differs;
    if (differs && is_last_resort(column)) return;
    return findings.warn(fmt::format(
        "THE DEMAND IS NOT ENFORCED, so a design may fall short of it: {}; if there is none to "
        "meet, use "
        "{}",
        differs ? "it differs between the rows of a subsystem, and is read as what each unit uses"
        : column.chosen || columns.all[*given].chosen
            ? "a flag makes 'demand' or 'capacity' an ordinary column"
            : fmt::format("to enforce it, use {}", column_flag(column, "demand")),
        column_flag(columns.all[*given], "ignore")));
  }
  const std::string& needed = demand ? columns.all[*demand].meaning.unit : curve.value().unit;
  const int power = power_to_capacities(needed, columns.all[*capacity], !demand, findings);
  (demand ? columns.all[*demand].power : columns.power_of_curve) = power;
  if (findings.catalog().parts_list && (!demand || !columns.all[*demand].in_sheet) &&
      tally.rows > 1 && !options.parts_list)
    findings.warn(fmt::format(
        "each row must meet the demand on its own; if they share it, add --set subsystem=plant{}, "
        "and if not, --parts-list",
        columns.find_count() ? "" : " --set installed=1"));
}

}  // namespace rap::input
