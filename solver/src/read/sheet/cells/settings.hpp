#pragma once

#include "read/sheet/cells/redundancy.hpp"
#include "read/sheet/cells/values.hpp"
#include "read/sheet/curve/steps.hpp"

namespace rap::input {

/// What the rows of one subsystem have said of it.
struct Settings {
  std::uint64_t given = 0;         ///< One bit for each role.
  std::vector<std::size_t> lines;  ///< Of its components.
  std::optional<Redundancy> redundancy;
  std::size_t row_with_redundancy = 0;
  int rows_with_redundancy = 0;

  [[nodiscard]] bool has(Role role) const { return (given >> static_cast<int>(role) & 1) != 0; }
};

/// Reads the columns that say how a subsystem works and how many units it has.
class SettingsReader {
 public:
  SettingsReader(const Rows& header, Survey& survey, const CatalogOptions& options,
                 Findings& findings)
      : header_(header), survey_(survey), options_(options), findings_(findings) {
    if (options.demand_curve)
      peak_ = times_ten_to(survey.columns.power_of_curve, options.demand_curve->peak().demand);
  }

  static bool reads(Role role) { return role >= Role::required && role < Role::resource; }
  /// Throws InputError on a bad cell, or one that contradicts an earlier row.
  void read(const Values& values, std::size_t c, Settings& settings, Subsystem& subsystem,
            Component& component);
  /// A subsystem's settings may stand on any of its rows, so they are judged together at the end.
  void finish(Settings& settings, Subsystem& subsystem);
  /// Whether the column of that role has had an effect on some subsystem.
  [[nodiscard]] bool has_used(Role role) const { return used_.contains(role); }

 private:
  void read_shared(const Values& values, std::size_t c, Settings& settings, Subsystem& subsystem);
  void read_redundancy(const Values& values, std::size_t c, Settings& settings);
  /// Tells whether it settled the units required.
  bool apply_redundancy(const Settings& settings, Subsystem& subsystem);
  void settle_required(const Settings& settings, Subsystem& subsystem);
  void require_formulas(const Settings& settings, const Subsystem& subsystem) const;

  const Rows& header_;
  Survey& survey_;
  const CatalogOptions& options_;
  Findings& findings_;
  std::optional<Decimal> peak_;
  std::set<Role> used_;
};

}  // namespace rap::input
