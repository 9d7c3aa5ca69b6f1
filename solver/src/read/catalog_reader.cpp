#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "rap/catalog.hpp"
#include "read/catalog_survey.hpp"
#include "support/encoding.hpp"
#include "support/files.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {
namespace input {
namespace {

std::string times_power_of_ten(const std::string& number, int power) {
  if (power == 0) return number;
  const std::size_t e = number.find_first_of("eE");
  if (e != std::string::npos) power += std::stoi(number.substr(e + 1));
  return fmt::format("{}e{}", number.substr(0, e), power);
}

/// The rules for a whole subsystem that its rows give.
struct UnitRules {
  std::optional<int> required;
  std::optional<int> min_units;
  std::optional<int> max_units;
};

class CatalogBuilder {
 public:
  CatalogBuilder(const CsvReader& header, const CatalogOptions& options, Catalog& catalog)
      : catalog_(catalog),
        survey_(survey_catalog(header, catalog)),
        mission_time_(options.mission_time) {
    const bool timed = std::ranges::any_of(survey_.columns, [](const Column& column) {
      return column.role == Role::failure_rate || column.role == Role::mtbf;
    });
    if (mission_time_ && !timed) {
      header.fail("a mission time is given, but there is no failure_rate or mtbf column to use it");
    }
  }

  void add(const ComponentRows& rows) {
    const std::size_t i = subsystem_index(rows);
    Component component{std::string(rows.component()), {}, {}};
    component.amounts.reserve(catalog_.resources.size());
    int reliabilities = 0;
    for (std::size_t c = 0; c < survey_.columns.size(); ++c) {
      const Column& column = survey_.columns[c];
      try {
        reliabilities += read_cell(column, rows.row().cell(c), component, rules_[i]) ? 1 : 0;
      } catch (const InputError& error) {
        rows.row().fail(fmt::format("{}: {}", column.name, error.what()));
      }
    }
    if (reliabilities == 0) rows.row().fail("the reliability (or failure_rate, or mtbf) is empty");
    if (reliabilities > 1) rows.row().fail("give only one of reliability, failure_rate and mtbf");
    apply_rules(rows.row(), rules_[i], catalog_.subsystems[i]);
    insert(rows.row(), i, std::move(component));
  }

 private:
  std::size_t subsystem_index(const ComponentRows& rows) {
    const auto [entry, is_new] =
        subsystems_.try_emplace(lower_case(rows.subsystem()), rules_.size());
    if (is_new) {
      catalog_.subsystems.push_back({rows.subsystem(), {}});
      rules_.emplace_back();
    }
    if (const std::string& name = catalog_.subsystems[entry->second].name;
        name != rows.subsystem()) {
      rows.row().fail(
          fmt::format("subsystem {} differs from {} only in case; spell them alike, or "
                      "rename one",
                      quote(rows.subsystem()), quote(name)));
    }
    return entry->second;
  }

  /// Returns whether the cell gave the reliability.
  bool read_cell(const Column& column, std::string_view cell, Component& component,
                 UnitRules& rules) const {
    if (cell.empty()) {
      if (column.role == Role::resource) reject("the amount is empty; write 0 if none is used");
      return false;
    }
    switch (column.role) {
      case Role::reliability:
        component.reliability = read_reliability(column, cell);
        return true;
      case Role::failure_rate:
      case Role::mtbf:
        component.reliability = read_lifetime(column, cell);
        return true;
      case Role::resource:
        component.amounts.push_back(read_amount(column, cell));
        break;
      case Role::stock:
        component.stock = read_count(column, cell, 0, 1'000'000'000);
        break;
      case Role::required:
        agree(rules.required, read_count(column, cell, 1, kMaxRequired));
        break;
      case Role::min_units:
        agree(rules.min_units, read_count(column, cell, 1, kMaxUnits));
        break;
      case Role::max_units:
        agree(rules.max_units, read_count(column, cell, 1, kMaxUnits));
        break;
      default:
        break;
    }
    return false;
  }

  [[nodiscard]] std::string read_number(const Column& column, std::string_view cell) const {
    const std::optional<NumberCell> number = parse_number_cell(cell);
    if (!number || (!number->currency.empty() && column.role != Role::resource)) {
      reject("{} is not a number", quote(cell));
    }
    const std::optional<std::string> text = survey_.marks.resolve(*number);
    if (!text) {
      reject("{} could be {} or {}; use one decimal mark throughout, and no thousands separator",
             quote(cell), number->with_point.value_or(""), number->with_comma.value_or(""));
    }
    const bool percent = number->percent && column.power != -2;
    return times_power_of_ten(*text, column.power - (percent ? 2 : 0));
  }

  [[nodiscard]] Probability read_reliability(const Column& column, std::string_view cell) const {
    const Probability reliability = Probability::parse(read_number(column, cell));
    if (column.power == -2 && !cell.ends_with('%') && reliability.works() > 0 &&
        reliability.works() <= 0.01) {
      reject(
          "{} under a heading in percent could be a fraction or a percentage; add a % sign, or "
          "take it out of the heading",
          quote(cell));
    }
    return reliability;
  }

  [[nodiscard]] Decimal read_amount(const Column& column, std::string_view cell) const {
    const Decimal amount = Decimal::parse(read_number(column, cell));
    if (amount < 0) reject("{} is negative", quote(cell));
    return amount;
  }

  [[nodiscard]] Probability read_lifetime(const Column& column, std::string_view cell) const {
    if (!mission_time_) reject("this column needs a mission time (--mission-time)");
    const double value = read_amount(column, cell).to_double();
    if (column.role == Role::failure_rate)
      return Probability::from_exposure(value * *mission_time_);
    if (value == 0) reject("must be above 0");
    return Probability::from_exposure(*mission_time_ / value);
  }

  [[nodiscard]] int read_count(const Column& column, std::string_view cell, int least,
                               int most) const {
    const Decimal count = read_amount(column, cell);
    if (count.exponent() < 0 || count < least || count > most) {
      reject("{} is not a whole number from {} to {}", quote(cell), least, most);
    }
    return static_cast<int>(count.to_double());
  }

  static void agree(std::optional<int>& rule, int value) {
    if (rule.value_or(value) != value) {
      reject("{} here, but {} on an earlier row of the same subsystem", value, rule.value_or(0));
    }
    rule = value;
  }

  static void apply_rules(const CsvReader& row, const UnitRules& rules, Subsystem& subsystem) {
    subsystem.required = rules.required.value_or(1);
    subsystem.min_units = rules.min_units.value_or(1);
    subsystem.max_units = rules.max_units;
    if (std::max(subsystem.required, subsystem.min_units) > rules.max_units.value_or(kMaxUnits)) {
      row.fail("max_units is below required or min_units");
    }
  }

  void insert(const CsvReader& row, std::size_t i, Component component) {
    std::vector<Component>& components = catalog_.subsystems[i].components;
    const auto [entry, is_new] = components_.try_emplace(fmt::format("{} {}", i, component.name),
                                                         Place{components.size(), row.line()});
    if (is_new) {
      components.push_back(std::move(component));
      return;
    }
    // An exact repeat is harmless, unless its stock might be meant to add up.
    const Component& earlier = components[entry->second.index];
    if (earlier.reliability != component.reliability || earlier.amounts != component.amounts ||
        earlier.stock || component.stock) {
      row.fail(fmt::format(
          "component {} of subsystem {} is also on line {}; merge the rows, or rename one",
          quote(component.name), quote(catalog_.subsystems[i].name), entry->second.line));
    }
  }

  struct Place {
    std::size_t index;
    std::size_t line;
  };

  Catalog& catalog_;
  Survey survey_;
  std::optional<double> mission_time_;
  std::unordered_map<std::string, std::size_t> subsystems_;
  std::unordered_map<std::string, Place> components_;
  std::vector<UnitRules> rules_;
};

}  // namespace
}  // namespace input

Catalog parse_catalog(std::string bytes, const std::string& source, const CatalogOptions& options) {
  if (options.mission_time &&
      !(*options.mission_time > 0 && std::isfinite(*options.mission_time))) {
    reject("the mission time must be above 0");
  }
  Catalog catalog;
  const std::string text = decode(std::move(bytes), source, catalog.notes);
  const CsvReader header = find_header(text, source, {"subsystem", "component"});
  input::CatalogBuilder builder(header, options, catalog);
  for (input::ComponentRows rows(header); rows.next();) builder.add(rows);
  if (catalog.subsystems.empty()) header.fail("no components follow the header");
  return catalog;
}

Catalog read_catalog(const std::filesystem::path& file, const CatalogOptions& options) {
  return parse_catalog(read_file(file), source_name(file), options);
}

}  // namespace rap
