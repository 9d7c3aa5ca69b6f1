#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_map>

#include "problem/scheme_rules.hpp"
#include "rap/catalog.hpp"
#include "read/sheet/component_rows.hpp"
#include "read/sheet/table.hpp"
#include "read/sheet/unit_figures.hpp"
#include "support/files.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {
namespace input {
namespace {

/// What the rows of one subsystem have said of it.
struct Settings {
  std::uint32_t given = 0;         // One bit for each role.
  std::vector<std::size_t> lines;  // Of its components.

  [[nodiscard]] bool has(Role role) const { return (given >> static_cast<int>(role) & 1) != 0; }
};

class CatalogBuilder {
 public:
  CatalogBuilder(const Rows& header, const CatalogOptions& options, Catalog& catalog)
      : header_(header),
        options_(options),
        catalog_(catalog),
        survey_(survey_catalog(header, options, catalog)),
        figures_(header, survey_.columns, options, catalog) {
    if (survey_.columns.has(Role::quantity) && survey_.columns.has(Role::required)) {
      header.fail(
          "in a parts list the quantity is what is required, so set one of the two columns aside "
          "with --column HEADING=ignore");
    }
  }

  void build() {
    for (ComponentRows rows(header_, survey_.columns, catalog_.parts_list); rows.next();) add(rows);
    if (catalog_.subsystems.empty()) header_.fail("no components follow the header");
    std::set<std::string> unused;
    for (std::size_t i = 0; i < settings_.size(); ++i)
      finish(catalog_.subsystems[i], settings_[i], unused);
    for (const std::string& warning : unused) warn(catalog_, warning);
    const auto counted = [](std::size_t count, std::string_view noun) {
      return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
    };
    const std::string figure = figures_.finish();
    catalog_.reading =
        catalog_.parts_list
            ? fmt::format("{}, one for each row, all needed; {}",
                          counted(settings_.size(), "subsystem"), figure)
            : fmt::format("{}, with {} as alternatives; {}", counted(settings_.size(), "subsystem"),
                          counted(components_.size(), "row"), figure);
  }

 private:
  void add(const ComponentRows& rows) {
    const std::size_t i = subsystem_index(rows);
    const Values values(survey_, rows.row());
    Component component{std::string(rows.component()), {}, {}};
    component.amounts.reserve(catalog_.resources.size());
    figures_.read(values, component);
    for (std::size_t c = 0; c < survey_.columns.all.size(); ++c) {
      const Role role = survey_.columns.all[c].role;
      if (role == Role::resource) {
        read_amount(values, c, component);
      } else if (role == Role::quantity && !values.has(c)) {
        values.fail(c, "the quantity is empty");
      } else if (role >= Role::required && role < Role::resource && !rows.row().cell(c).empty() &&
                 (role <= Role::stock || values.has(c))) {
        read_setting(values, c, i, component);
      }
    }
    const Subsystem& subsystem = catalog_.subsystems[i];
    if (std::max(subsystem.required, subsystem.min_units) >
        subsystem.max_units.value_or(kMaxUnits)) {
      rows.row().fail("max_units is below required or min_units");
    }
    insert(rows.row(), i, std::move(component));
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
          "{} is also on line {}; in a parts list, merge the rows or rename one. If rows are "
          "alternatives, they need two columns of names (--column HEADING=component)",
          quote(rows.subsystem()), settings_[entry->second].lines.front()));
    }
    if (const std::string& name = catalog_.subsystems[entry->second].name;
        name != rows.subsystem()) {
      rows.row().fail(
          fmt::format("subsystem {} differs from {} only in case; spell them alike, or rename one",
                      quote(rows.subsystem()), quote(name)));
    }
    return entry->second;
  }

  void read_amount(const Values& values, std::size_t c, Component& component) {
    if (values.has(c)) {
      component.amounts.push_back(values.amount(c));
      return;
    }
    const std::string& name = catalog_.resources[component.amounts.size()];
    const std::string_view cell = values.row().cell(c);
    if (!catalog_.gaps.contains(name)) {
      catalog_.gaps[name] =
          values.complaint(c, cell.empty() ? "the amount is empty; write 0 if none is used"
                                           : quote(cell) + " is not a number");
    }
    component.unknown_amounts.push_back(component.amounts.size());
    component.amounts.emplace_back();
  }

  void read_setting(const Values& values, std::size_t c, std::size_t i, Component& component) {
    const Role role = survey_.columns.all[c].role;
    Subsystem& subsystem = catalog_.subsystems[i];
    const auto agree = [&](auto& setting, const auto& value) {
      if (settings_[i].has(role) && setting != value) {
        values.fail(c, fmt::format("{} here, but {} on an earlier row of the same subsystem",
                                   printable(values.row().cell(c)), text_of(setting)));
      }
      setting = value;
      settings_[i].given |= 1U << static_cast<int>(role);
    };
    switch (role) {
      case Role::stock:
        component.stock = values.count(c, 0, 1'000'000'000);
        return;
      case Role::capacity:
        component.capacity = values.amount(c);
        return;
      case Role::min_units:
        if (!options_.has_structure && values.amount(c) == 0)
          values.fail(c, "0 would leave the subsystem out, which needs a structure (--structure)");
        subsystem.essential = values.amount(c) > 0;
        return agree(subsystem.min_units, values.count(c, 0, kMaxUnits));
      case Role::max_units:
        return agree(subsystem.max_units, values.count(c, 1, kMaxUnits));
      case Role::standby:
        return agree(subsystem.standby, standby_in(values, c));
      case Role::dormancy:
        return agree(subsystem.dormancy, values.share(c));
      case Role::switch_reliability:
        return agree(subsystem.switch_reliability, values.probability(c));
      case Role::common_cause:
        return agree(subsystem.common_cause, values.share(c));
      case Role::demand:
        if (values.amount(c) == 0) values.fail(c, "must be above 0");
        return agree(subsystem.demand, values.amount(c));
      default:
        return agree(subsystem.required, values.count(c, 1, kMaxRequired));
    }
  }

  static std::string text_of(int value) { return std::to_string(value); }
  static std::string text_of(Standby value) { return std::string(to_string(value)); }
  static std::string text_of(const Decimal& value) { return value.to_string(); }
  static std::string text_of(const Probability& value) { return value.to_string(); }
  template <typename Value>
  static std::string text_of(const std::optional<Value>& value) {
    return value ? text_of(*value) : "";
  }

  static Standby standby_in(const Values& values, std::size_t c) {
    std::string key = name_key(values.row().cell(c));
    if (key.size() > 7 && key.ends_with("standby")) key.resize(key.size() - 7);
    try {
      return parse_standby(key);
    } catch (const InputError& error) {
      values.fail(c, error.what());
    }
  }

  void insert(const Rows& row, std::size_t i, Component component) {
    std::vector<Component>& components = catalog_.subsystems[i].components;
    const auto [entry, is_new] =
        components_.try_emplace(fmt::format("{} {}", i, component.name), components.size());
    if (is_new) {
      components.push_back(std::move(component));
      settings_[i].lines.push_back(row.line());
      return;
    }
    // An exact repeat is harmless, unless its stock might be meant to add up.
    if (components[entry->second] != component || component.stock) {
      row.fail(fmt::format(
          "component {} of subsystem {} is also on line {}; merge the rows, or rename one",
          quote(component.name), quote(catalog_.subsystems[i].name),
          settings_[i].lines[entry->second]));
    }
  }

  /// A subsystem's settings may stand on any of its rows, so they are judged together at the end.
  void finish(const Subsystem& subsystem, const Settings& settings,
              std::set<std::string>& unused) const {
    const auto note = [&](bool given, bool used, std::string_view name, std::string_view where) {
      if (given && !used)
        unused.insert(fmt::format("{} is not used in the subsystems that {}", name, where));
    };
    note(subsystem.dormancy.value_or(0) != 0, subsystem.standby == Standby::warm, "dormancy",
         "have no warm standby");
    note(subsystem.switch_reliability && subsystem.switch_reliability->fails() > 0,
         subsystem.standby != Standby::active, "switch", "have no standby spares");
    note(std::ranges::any_of(subsystem.components,
                             [](const Component& c) { return c.capacity.has_value(); }),
         subsystem.demand.has_value(), "capacity", "have no demand");
    if (subsystem.standby == Standby::active && !subsystem.demand) return;
    Subsystem alone = subsystem;
    for (std::size_t j = 0; j < settings.lines.size(); ++j) {
      alone.components = {subsystem.components[j]};
      try {
        require_a_formula(alone);
      } catch (const InputError& error) {
        reject("{}: {}", header_.place(settings.lines[j], Rows::kWholeRow), error.what());
      }
    }
  }

  const Rows& header_;
  const CatalogOptions& options_;
  Catalog& catalog_;
  Survey survey_;
  UnitFigures figures_;
  std::unordered_map<std::string, std::size_t> subsystems_;
  std::unordered_map<std::string, std::size_t> components_;
  std::vector<Settings> settings_;
};

}  // namespace
}  // namespace input

Catalog parse_catalog(std::string bytes, const std::string& source, const CatalogOptions& options) {
  if (options.mission_time &&
      !(*options.mission_time > 0 && std::isfinite(*options.mission_time))) {
    reject("the mission time must be above 0");
  }
  Catalog catalog;
  const input::Table table(std::move(bytes), source, options, catalog);
  input::CatalogBuilder(table.header(), options, catalog).build();
  return catalog;
}

Catalog read_catalog(const std::filesystem::path& file, const CatalogOptions& options) {
  return parse_catalog(read_file(file), source_name(file), options);
}

}  // namespace rap
