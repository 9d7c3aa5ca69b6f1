#include "read/sheet/headings/company.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/text.hpp"

namespace rap::input {
namespace {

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
        return !options.mission_time && !options.with_repair && has_lives() &&
               !(columns.has(Role::mttr) && is_per_unit(column, census));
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
        return !options.demand_curve && has_numbers(Role::capacity) &&
               !(is_per_unit(column, census) && is_full(Role::capacity));
      default:
        return true;
    }
  }

  [[nodiscard]] bool suits(const Column& column, const Census& census) const {
    const bool numeric = census.numbers + census.errors > 0 || column.chosen;
    if (is_figure(column.role)) return column.chosen || tally.lacks_settled_figure;
    switch (column.role) {
      case Role::quantity:
        return parts_list || !columns.all[columns.find(Role::subsystem).value_or(0)].in_sheet;
      case Role::installed:
        return column.chosen || (numeric && census.words == 0 && !census.has_fractions &&
                                 census.years < census.numbers + census.errors);
      case Role::redundancy:
      case Role::standby:
        return census.fitting_words + census.errors > 0 || column.chosen;
      case Role::capacity:
        return columns.has(Role::demand) || options.demand_curve;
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
  findings.warn(fmt::format("column {} is not used, as --demand-curve takes its place",
                            quote(column.heading)));
}

}  // namespace

void require_company(Columns& columns, const Tally& tally, const CatalogOptions& options,
                     Findings& findings) {
  const Sheetwide sheet{columns, tally, options, findings.catalog().parts_list};
  // In the order of the table, as each role depends only on earlier ones.
  for (const Reserved& reserved : reserved_columns()) {
    for (std::size_t c = 0; c < columns.all.size() && !is_name(reserved.role); ++c) {
      Column& column = columns.all[c];
      if (column.role != reserved.role || column.meaning.settled ||
          sheet.suits(column, tally.censuses[c]))
        continue;
      if (column.role == Role::demand && options.demand_curve) {
        give_way_to_curve(column, findings);
        continue;
      }
      column.role = column.in_sheet ? Role::undecided : Role::text;
      if (!column.fallback.empty())
        findings.lack(fmt::format("--set {} has no use: {}", column.name, reserved.company.advice));
    }
  }
  // A quantity is what is needed, unless something else says that.
  if (const auto quantity = columns.find(Role::quantity);
      quantity && (!sheet.parts_list || columns.has(Role::required) ||
                   columns.has(Role::redundancy) || columns.has(Role::capacity)))
    columns.all[*quantity].role = Role::installed;
}

void note_demand(const Columns& columns, const Tally& tally, const CatalogOptions& options,
                 Findings& findings) {
  const auto headed = [&](Role role) -> const Census* {
    const auto found = std::ranges::find(columns.all, role, &Column::suggested);
    const auto c = static_cast<std::size_t>(found - columns.all.begin());
    return c < columns.all.size() && tally.censuses[c].numbers > 0 ? &tally.censuses[c] : nullptr;
  };
  const auto demand = columns.find(Role::demand);
  const auto capacity = columns.find(Role::capacity);
  const std::optional<DemandCurve>& curve = options.demand_curve;
  if (!capacity || (!demand && !curve)) {
    if (curve || headed(Role::demand) == nullptr || headed(Role::capacity) == nullptr) return;
    return findings.warn(fmt::format(
        "THE DEMAND IS NOT ENFORCED, so a design may fall short of it: {}",
        headed(Role::demand)->differs
            ? "it differs between the rows of a subsystem, and is read as what each unit uses"
            : "a flag makes 'demand' or 'capacity' an ordinary column"));
  }
  const std::string& needed = demand ? columns.all[*demand].meaning.unit : curve.value().unit;
  const std::string& given = columns.all[*capacity].meaning.unit;
  if (!needed.empty() && !given.empty() && name_key(needed) != name_key(given))
    findings.warn(fmt::format(
        "the demand is in {} and the capacities are in {}, but they are compared as they stand",
        quote(needed), quote(given)));
  if (findings.catalog().parts_list && (!demand || !columns.all[*demand].in_sheet) &&
      tally.rows > 1)
    findings.warn(
        "each row must meet the demand on its own; if they share it, add --set subsystem=NAME");
}

}  // namespace rap::input
