#include "read/catalog_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <set>

#include "support/text.hpp"

namespace rap::input {
namespace {

struct Reserved {
  std::string_view name;
  Role role;
  /// Other names, as keys between spaces, by which a user may well have meant this column.
  std::string_view lookalikes;
};

constexpr auto kReserved = std::to_array<Reserved>({
    {"subsystem", Role::subsystem, ""},
    {"component", Role::component, ""},
    {"reliability", Role::reliability, ""},
    {"failure_rate", Role::failure_rate, " lambda failrate "},
    {"mtbf", Role::mtbf, " mttf "},
    {"required", Role::required, " k needed requiredunits unitsrequired minworking "},
    {"min_units", Role::min_units,
     " min minimum minimumunits unitsmin minqty mincount minquantity "},
    {"max_units", Role::max_units,
     " max maximum maximumunits unitsmax maxqty maxcount maxquantity "},
    {"stock", Role::stock, " instock available inventory onhand stocklevel stockqty "},
});
constexpr std::string_view kResourceNames = " cost weight volume price mass power area ";
constexpr std::string_view kTextNames =
    " supplier vendor manufacturer description note notes comment comments remarks id sku model "
    "partnumber partno partno. no no. # date ";

bool listed(std::string_view list, const std::string& key) {
  return list.find(" " + key + " ") != std::string_view::npos;
}

/// Insertions, deletions, changes and swaps of neighbours.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> old(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

Role role_of(const CsvReader& header, const std::string& name) {
  const std::string key = name_key(name);
  const Reserved* nearest = nullptr;
  std::size_t least_distance = key.size();
  for (const Reserved& reserved : kReserved) {
    const std::string reserved_key = name_key(reserved.name);
    if (key == reserved_key) return reserved.role;
    if (key.size() > 2 * reserved_key.size() + 8) continue;
    const std::size_t distance =
        listed(reserved.lookalikes, key) ? 0 : edit_distance(key, reserved_key);
    // "Component ID" beside "Component" is no slip, as the header already has the latter.
    const bool names_rows = reserved.role == Role::subsystem || reserved.role == Role::component;
    if (!names_rows && distance <= (reserved_key.size() > 5 ? 2U : 1U) &&
        distance < least_distance) {
      nearest = &reserved;
      least_distance = distance;
    }
  }
  if (nearest != nullptr) {
    header.fail(fmt::format("column {} looks like '{}'; spell it so, or give it a different name",
                            quote(name), nearest->name));
  }
  if (listed(kTextNames, key)) return Role::text;
  return listed(kResourceNames, key) ? Role::resource : Role::undecided;
}

int power_of(const CsvReader& header, Role role, const Heading& heading) {
  std::string unit = name_key(heading.unit);
  if (role == Role::reliability)
    return unit.find('%') != std::string::npos || unit == "percent" ? -2 : 0;
  if ((role != Role::failure_rate && role != Role::mtbf) || unit.empty()) return 0;
  if (role == Role::failure_rate) {
    if (unit == "fit") return -9;
    if (listed(" fpmh permillionhours ", unit)) return -6;
    for (const std::string_view per : {"failures", "1/", "/", "per"}) {
      if (unit.starts_with(per)) unit.erase(0, per.size());
    }
  }
  if (!listed(" s sec second seconds min minute minutes h hr hrs hour hours d day days week weeks "
              "month months a y yr yrs year years cycle cycles km ",
              unit)) {
    header.fail(
        fmt::format("the unit {} of column {} is not a plain unit of time; convert the "
                    "column to the unit of the mission time",
                    quote(heading.unit), quote(heading.name)));
  }
  return 0;
}

}  // namespace

std::vector<Column> read_columns(const CsvReader& header) {
  std::vector<Column> columns;
  std::set<std::string> keys;
  for (const std::string& cell : header.cells()) {
    const Heading heading = parse_heading(cell);
    const Role role = heading.name.empty() ? Role::unnamed : role_of(header, heading.name);
    if (role != Role::unnamed && role != Role::text &&
        !keys.insert(name_key(heading.name)).second) {
      header.fail(fmt::format("two columns are named {}", quote(heading.name)));
    }
    columns.push_back({role, heading.name, power_of(header, role, heading)});
  }
  if (std::ranges::none_of(columns, [](const Column& column) {
        return column.role == Role::reliability || column.role == Role::failure_rate ||
               column.role == Role::mtbf;
      })) {
    header.fail("the header has no 'reliability' column, nor 'failure_rate' or 'mtbf'");
  }
  return columns;
}

}  // namespace rap::input
