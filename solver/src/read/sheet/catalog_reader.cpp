#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <utility>

#include "formula/formula.hpp"
#include "problem/scheme_rules.hpp"
#include "read/sheet/cells/settings.hpp"
#include "read/sheet/cells/unit_figures.hpp"
#include "read/sheet/formula_check.hpp"
#include "read/sheet/headings/advice.hpp"
#include "read/sheet/rows/component_rows.hpp"
#include "read/sheet/rows/outliers.hpp"
#include "read/sheet/rows/remarks.hpp"
#include "read/sheet/rows/table.hpp"
#include "support/files.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {
namespace input {
namespace {

Reading::Column described(const Column& column, const Catalog& catalog) {
  Reading::Column own{column.in_sheet ? column.heading : "", std::string(to_string(column.role)),
                      "", ""};
  if (column.role <= Role::parameter && !is_name(column.role)) own.unit = column.meaning.unit;
  if (const Reserved* reserved = reserved_for(column.role)) {
    own.meaning =
        std::string(reserved->sense) + (column.is_also_resource ? ", and a resource" : "");
  } else if (std::ranges::count(catalog.unmodelled_columns, column.name) > 0 &&
             column.role == Role::resource) {
    own.role = to_string(Role::text);
    own.meaning = "it is not modelled";
  } else if (column.role == Role::parameter) {
    own.meaning = "a formula names it";
  } else if (column.role == Role::resource) {
    own.meaning = "an amount that adds up over the units";
  } else {
    const auto reason = catalog.ignored_columns.find(column.name);
    own.meaning = reason == catalog.ignored_columns.end() ? "it has no heading" : reason->second;
  }
  if (!column.fallback.empty())
    own.meaning += fmt::format("; {} from --set{}", quote(column.fallback),
                               column.in_sheet ? " where it is empty" : "");
  return own;
}

class CatalogBuilder {
 public:
  CatalogBuilder(const Rows& header, const CatalogOptions& options, Reading& reading,
                 Findings& findings)
      : header_(header),
        options_(options),
        reading_(reading),
        catalog_(reading.catalog),
        findings_(findings),
        survey_(survey_catalog(header, options, findings)),
        figures_(header, survey_, options, reading, findings),
        settings_reader_(header, survey_, options, findings) {}

  void build() {
    if (survey_.columns.has(Role::test_interval))
      figures_.find_test_intervals(
          {header_, survey_.columns, catalog_.parts_list, survey_.kept_lines});
    ComponentRows rows(header_, survey_.columns, catalog_.parts_list,
                       std::move(survey_.kept_lines));
    while (!findings_.has_enough() && rows.next()) findings_.attempt([&] { add(rows); });
    if (settings_.empty() && !findings_.has_faults())
      findings_.lack(header_.where() + ": no components follow the header");
    for (std::size_t i = 0; i < settings_.size() && !findings_.has_enough(); ++i)
      findings_.attempt([&] { settings_reader_.finish(settings_[i], catalog_.subsystems[i]); });
    for (const std::size_t c : survey_.unused_fallbacks) {
      if (!findings_.has_faults())
        findings_.warn(
            fmt::format("--set {} is not used, as no row needs it", survey_.columns.all[c].name));
    }
    if (options_.demand_curve) take_curve(*options_.demand_curve);
    warn_of_outliers();
    check_formulas(options_, survey_.columns, findings_);
    doubt_stacked_rows(survey_.columns, catalog_);
    describe();
    account_for_columns();
  }

  void add_remarks(Grid& grid) const {
    for (const bool is_fault : {true, false}) {
      for (const std::string& message : findings_.each(is_fault))
        add_remark(grid, message, is_fault, header_, survey_.columns);
    }
  }

 private:
  void add(const ComponentRows& rows) {
    const std::size_t i = subsystem_index(rows);
    const Values values(survey_, &rows.row());
    Component component{std::string(rows.component()), {}, {}};
    component.amounts.reserve(catalog_.resources.size());
    std::optional<Reading::Times> times;
    findings_.attempt(
        [&] { times = figures_.read(rows.row(), values, catalog_.subsystems[i], component); });
    for (std::size_t c = 0; c < survey_.columns.all.size(); ++c) {
      const Column& column = survey_.columns.all[c];
      findings_.attempt([&] {
        if (column.is_resource()) read_amount(values, c, component);
        if (column.is_parameter) read_parameter(values, c, component);
        if (SettingsReader::reads(column.role))
          settings_reader_.read(values, c, settings_[i], catalog_.subsystems[i], component);
      });
    }
    if (!insert(rows.row(), i, std::move(component)) || !times) return;
    times->subsystem = i;
    times->component = settings_[i].lines.size() - 1;
    reading_.times.push_back(*times);
  }

  std::size_t subsystem_index(const ComponentRows& rows) {
    const auto [entry, is_new] =
        subsystems_.try_emplace(lower_case(rows.subsystem()), settings_.size());
    if (is_new) {
      catalog_.subsystems.push_back(
          {.name = rows.subsystem(), .components = {}, .standby = options_.standby});
      settings_.emplace_back();
    } else if (catalog_.parts_list) {
      rows.row().fail(fmt::format(
          "{} is also on line {}; in a parts list, merge the rows or rename one{}",
          quote(rows.subsystem()), settings_[entry->second].lines.front(), other_readings()));
    }
    if (const std::string& name = catalog_.subsystems[entry->second].name;
        name != rows.subsystem()) {
      rows.row().fail(
          fmt::format("subsystem {} differs from {} only in case; spell them alike, or rename one",
                      quote(rows.subsystem()), quote(name)));
    }
    return entry->second;
  }

  /// Only the first such complaint has it.
  std::string other_readings() {
    return options_.parts_list || std::exchange(has_advised_, true)
               ? ""
               : on_repeated_names(survey_.columns, survey_.censuses, catalog_.parts_list);
  }

  static void read_parameter(const Values& values, std::size_t c, Component& component) {
    Decimal& value = component.parameters.emplace_back();
    if (!values.has(c))
      values.fail(c, "a formula names this column, so it needs a number on every row");
    value = values.number(c);
  }

  void read_amount(const Values& values, std::size_t c, Component& component) {
    const std::size_t r = component.amounts.size();
    component.amounts.emplace_back();
    const std::optional<std::string> error = values.error_in(c);
    if (values.has(c) && !error) {
      const int units = values.units_behind(c);
      component.amounts[r] =
          units == 1 ? values.amount(c) : to_15_digits(values.amount(c).to_double() / units);
      return;
    }
    component.unknown_amounts.push_back(r);
    if (error) findings_.warn(*error + ", so the amount is unknown");
    if (catalog_.gaps.contains(catalog_.resources[r])) return;
    const std::string_view cell = values.own_cell(c);
    catalog_.gaps[catalog_.resources[r]] = error.value_or(
        values.complaint(c, cell.empty() ? "the amount is empty; write 0 if none is used"
                                         : quote(cell) + " is not a number"));
  }

  /// That of the component so named, or else the next. The first few are searched, which is
  /// quicker.
  std::size_t place_for(std::size_t i, const std::string& name) {
    constexpr std::size_t kMostSearched = 8;
    const std::vector<Component>& components = catalog_.subsystems[i].components;
    for (std::size_t j = 0; j < kMostSearched; ++j) {
      if (j == components.size() || components[j].name == name) return j;
    }
    return later_components_.try_emplace(fmt::format("{} {}", i, name), components.size())
        .first->second;
  }

  /// Tells whether it is new.
  bool insert(const Rows& row, std::size_t i, Component component) {
    std::vector<Component>& components = catalog_.subsystems[i].components;
    const std::size_t j = place_for(i, component.name);
    if (j == components.size()) {
      ++rows_;
      components.push_back(std::move(component));
      settings_[i].lines.push_back(row.line());
      return true;
    }
    // An exact repeat is harmless, unless its stock or its installed units might be meant to add
    // up.
    if (components[j] != component || component.stock || component.installed.value_or(0) > 0) {
      row.fail(fmt::format(
          "component {} of subsystem {} is also on line {}; merge the rows, or rename one{}",
          quote(component.name), quote(catalog_.subsystems[i].name), settings_[i].lines[j],
          other_readings()));
    }
    findings_.skip(row.line(), fmt::format("it repeats line {}", settings_[i].lines[j]));
    return false;
  }

  void take_curve(const DemandCurve& curve) {
    if (!findings_.has_faults() && std::ranges::none_of(catalog_.subsystems, has_capacities))
      findings_.lack(lack_of(header_, "'capacity' column with numbers, which --demand-curve needs",
                             flags_toward(Role::capacity, survey_.columns, survey_.censuses)));
    for (const std::string& note : curve.warnings)
      std::ranges::count(curve.doubts, note) > 0 ? findings_.warn(note) : findings_.tell(note);
    catalog_.demand_curve =
        in_steps(curve, survey_.columns.power_of_curve, catalog_.subsystems, findings_);
  }

  [[nodiscard]] Catalog::Column::Use use_of(std::size_t c) const {
    using Use = Catalog::Column::Use;
    const Role role = survey_.columns.all[c].role;
    if (is_name(role) || role == Role::tabulated_by) return Use::always;
    if (!(SettingsReader::reads(role) ? settings_reader_.has_used(role) : figures_.has_used(c)))
      return Use::through_resources;
    const bool tells_required =
        settings_reader_.has_used(Role::redundancy) || settings_reader_.has_used(Role::quantity);
    return role == Role::installed && !tells_required ? Use::as_installed : Use::always;
  }

  void account_for_columns() {
    for (std::size_t c = 0; c < survey_.columns.all.size(); ++c) {
      const Column& column = survey_.columns.all[c];
      if (survey_.columns.is_outside(c)) continue;
      Catalog::Column& own =
          catalog_.columns.emplace_back(Catalog::Column{column.heading, use_of(c)});
      if (column.is_resource()) own.resources.push_back(column.name);
      for (const std::string& text : options_.formulas) {
        if (const Formula formula(text); column.is_parameter && formula.names(column.name))
          own.resources.push_back(formula.resource());
      }
    }
    if (!options_.demand_curve) return;
    for (const std::string& heading : options_.demand_curve->unused_columns)
      catalog_.columns.push_back({heading});
  }

  void warn_of_outliers() {
    std::vector<std::size_t> lines;
    for (const Settings& settings : settings_)
      lines.insert(lines.end(), settings.lines.begin(), settings.lines.end());
    std::vector<double> amounts;
    for (std::size_t c = 0, r = 0; c < survey_.columns.all.size(); ++c) {
      const Column& column = survey_.columns.all[c];
      if (!column.is_resource()) continue;
      amounts.clear();
      for (const Subsystem& subsystem : catalog_.subsystems) {
        for (const Component& component : subsystem.components) {
          const Decimal& amount = component.amounts[r];
          amounts.push_back(static_cast<double>(amount.mantissa()) *
                            std::pow(10, amount.exponent()));
        }
      }
      ++r;
      const std::optional<std::size_t> odd = find_outlier(amounts);
      if (!odd || std::ranges::count(catalog_.unmodelled_columns, column.name) > 0) continue;
      findings_.warn(
          fmt::format("{}: {}: {:.10g} is some thousand times off the column's other amounts; "
                      "check its unit, and its comma or point",
                      header_.place(lines[*odd], c), column.name, amounts[*odd]));
    }
  }

  void describe() {
    const auto counted = [](std::size_t count, std::string_view noun) {
      return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
    };
    const std::string figure = figures_.finish();
    catalog_.reading =
        catalog_.parts_list
            ? fmt::format("{}, one for each row, all needed; {}",
                          counted(settings_.size(), "subsystem"), figure)
            : fmt::format("{}, with {} as alternatives; {}", counted(settings_.size(), "subsystem"),
                          counted(rows_, "row"), figure);
    if (const auto& curve = catalog_.demand_curve) {
      catalog_.reading +=
          fmt::format("; the demand has {}, up to {}", counted(curve->levels.size(), "level"),
                      curve->peak().demand.to_string());
    }
    for (const Column& column : survey_.columns.all) {
      reading_.columns.push_back(described(column, catalog_));
      if (column.role == Role::redundancy)
        catalog_.reading +=
            fmt::format("; the units required and installed are from {}", quote(column.heading));
      if (column.role == Role::tabulated_by)
        catalog_.reading +=
            fmt::format("; a design takes one row of each subsystem, by {}", quote(column.heading));
      if (column.role == Role::installed && column.meaning.role == Role::quantity)
        catalog_.reading += fmt::format("; {} counts the units installed", quote(column.heading));
    }
  }

  const Rows& header_;
  const CatalogOptions& options_;
  Reading& reading_;
  Catalog& catalog_;
  Findings& findings_;
  Survey survey_;
  UnitFigures figures_;
  SettingsReader settings_reader_;
  std::unordered_map<std::string, std::size_t> subsystems_;
  std::unordered_map<std::string, std::size_t> later_components_;
  std::size_t rows_ = 0;
  std::vector<Settings> settings_;
  bool has_advised_ = false;
};

Reading inspect(std::string bytes, const std::string& source, const CatalogOptions& options,
                Grid* grid) {
  if (options.mission_time &&
      !(*options.mission_time > 0 && std::isfinite(*options.mission_time))) {
    reject("the mission time must be above 0");
  }
  Reading reading;
  Findings findings(reading);
  const Table table(std::move(bytes), source,
                    {"catalog", [&](const Rows& row) { return likeness_to_header(row, options); },
                     options.sheet, options.range},
                    findings, grid);
  CatalogBuilder builder(table.header(), options, reading, findings);
  builder.build();
  if (grid != nullptr) builder.add_remarks(*grid);
  findings.finish();
  return reading;
}

}  // namespace
}  // namespace input

Reading inspect_catalog(std::string bytes, const std::string& source,
                        const CatalogOptions& options) {
  return input::inspect(std::move(bytes), source, options, nullptr);
}

Reading inspect_catalog(std::string bytes, const std::string& source, const CatalogOptions& options,
                        Grid& grid) {
  return input::inspect(std::move(bytes), source, options, &grid);
}

Catalog parse_catalog(std::string bytes, const std::string& source, const CatalogOptions& options) {
  Reading reading = inspect_catalog(std::move(bytes), source, options);
  if (!reading.missing.empty()) throw InputError(join(reading.missing, "\n"));
  return std::move(reading.catalog);
}

Catalog read_catalog(const std::filesystem::path& file, const CatalogOptions& options) {
  return parse_catalog(read_file(file), source_name(file), options);
}

}  // namespace rap
