#include "read/sheet/cells/settings.hpp"

#include <algorithm>

#include "problem/scheme_rules.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

std::string text_of(int value) { return std::to_string(value); }
std::string text_of(Standby value) { return std::string(to_string(value)); }
std::string text_of(const Decimal& value) { return value.to_string(); }
std::string text_of(const Probability& value) { return value.to_string(); }
template <typename Value>
std::string text_of(const std::optional<Value>& value) {
  return value ? text_of(*value) : "";
}

Standby standby_in(const Values& values, std::size_t c) {
  if (const auto error = values.error_in(c)) throw InputError(*error);
  std::string key = name_key(values.text(c));
  if (key.size() > 7 && key.ends_with("standby")) key.resize(key.size() - 7);
  try {
    return parse_standby(key);
  } catch (const InputError& error) {
    values.fail(c, error.what());
  }
}

bool is_per_component(Role role) {
  return role == Role::stock || role == Role::capacity || role == Role::installed ||
         role == Role::quantity;
}

/// Whether it takes another setting of the subsystem to give it an effect.
bool may_lie_idle(Role role) {
  return role == Role::redundancy || role == Role::dormancy || role == Role::switch_reliability ||
         role == Role::crews || role == Role::capacity;
}

/// Nothing if no row says.
std::optional<int> units_installed(const Subsystem& subsystem) {
  std::optional<int> units;
  for (const Component& component : subsystem.components) {
    if (component.installed) units = units.value_or(0) + *component.installed;
  }
  return units;
}

}  // namespace

void SettingsReader::read(const Values& values, std::size_t c, Settings& settings,
                          Subsystem& subsystem, Component& component) {
  const Role role = survey_.columns.all[c].role;
  if (!may_lie_idle(role) && values.has(c)) used_.insert(role);
  if (!values.has(c)) {
    if (role == Role::quantity) values.fail(c, "the quantity is empty");
    if (role != Role::capacity &&
        !listed(" n/a na n.a. - -- --- – — ", lower_case(values.own_cell(c))) &&
        !values.own_cell(c).empty())
      findings_.warn(values.complaint(c, quote(values.own_cell(c)) + " is read as an empty cell"));
  } else if (role == Role::stock) {
    component.stock = values.count(c, 0, 1'000'000'000);
  } else if (role == Role::capacity) {
    component.capacity = values.amount(c);
  } else if (role == Role::installed) {
    component.installed = values.count(c, 0, kMaxUnits);
  } else if (values.has_own(c) || role == Role::quantity) {
    read_shared(values, c, settings, subsystem);
  }
}

void SettingsReader::read_shared(const Values& values, std::size_t c, Settings& settings,
                                 Subsystem& subsystem) {
  const Role role = survey_.columns.all[c].role;
  const bool repeats = settings.has(role);
  const auto agree = [&](auto& setting, const auto& value) {
    if (repeats && setting != value) {
      values.fail(c, fmt::format("{} here, but {} on an earlier row of the same subsystem",
                                 printable(values.text(c)), text_of(setting)));
    }
    setting = value;
  };
  settings.given |= std::uint64_t{1} << static_cast<int>(role);
  switch (role) {
    case Role::min_units:
      if (!options_.has_structure && values.amount(c) == 0)
        values.fail(c, "0 would leave the subsystem out, which needs a structure (--structure)");
      subsystem.essential = values.amount(c) > 0;
      return agree(subsystem.min_units, values.count(c, 0, kMaxUnits));
    case Role::max_units:
      return agree(subsystem.max_units, values.count(c, 1, kMaxUnits));
    case Role::redundancy:
      return read_redundancy(values, c, settings);
    case Role::standby:
      return agree(subsystem.standby, standby_in(values, c));
    case Role::dormancy:
      return agree(subsystem.dormancy, values.share(c));
    case Role::switch_reliability:
      return agree(subsystem.switch_reliability, values.probability(c));
    case Role::common_cause:
      return agree(subsystem.common_cause, values.share(c));
    case Role::crews:
      return agree(subsystem.crews, values.count(c, 1, kMaxUnits));
    case Role::demand:
      if (values.amount(c) == 0) values.fail(c, "must be above 0");
      return agree(subsystem.demand, values.amount(c));
    default:
      return agree(subsystem.required, values.count(c, 1, kMaxRequired));
  }
}

void SettingsReader::read_redundancy(const Values& values, std::size_t c, Settings& settings) {
  const std::optional<Redundancy> own = Redundancy::parse(values.text(c));
  const std::string cause = quote(values.text(c)) + " is not like 2oo3, 2 of 3, 3+1, N+1 or 2N";
  if (!own && !values.has_own(c)) values.fail(c, cause);
  if (!own) return findings_.warn(values.complaint(c, cause + ", and is not used"));
  if (settings.redundancy && settings.redundancy != own)
    return findings_.warn(values.complaint(
        c, quote(values.text(c)) + " is not used, as an earlier row of the subsystem has another"));
  settings.redundancy = own;
  // A value of --set is on every row.
  settings.row_with_redundancy = values.has_own(c) ? settings.lines.size() : 0;
  settings.rows_with_redundancy += values.has_own(c) ? 1 : static_cast<int>(settings.lines.size());
}

bool SettingsReader::apply_redundancy(const Settings& settings, Subsystem& subsystem) {
  if (!settings.redundancy) return false;
  const Redundancy& redundancy = *settings.redundancy;
  const std::size_t row = std::min(settings.row_with_redundancy, settings.lines.size() - 1);
  const auto warn = [&](const std::string& doubt) {
    findings_.warn(
        fmt::format("{}: {}", header_.place(settings.lines[row], Rows::kWholeRow), doubt));
  };
  if (subsystem.demand) {
    warn("the redundancy is not used, as the subsystem works to a demand");
    return false;
  }
  const std::optional<int> installed = units_installed(subsystem);
  const std::optional<int> required = settings.has(Role::required) ? subsystem.required
                                      : redundancy.required        ? redundancy.required
                                      : installed ? redundancy.required_for(*installed)
                                                  : 1;
  if (!required || redundancy.required.value_or(*required) != *required ||
      installed.value_or(redundancy.installed_for(*required)) !=
          redundancy.installed_for(*required)) {
    warn(
        "the redundancy is not used, as it does not fit the units that the other columns give as "
        "required or installed");
    return false;
  }
  subsystem.required = *required;
  used_.insert(Role::redundancy);
  if (installed) return true;
  if (!settings.has(Role::required) && !redundancy.required && !redundancy.is_simplex)
    warn(
        "N is taken as 1, as no column gives the units required or installed; give it as in --set "
        "required=1");
  if (settings.rows_with_redundancy > 1) {
    warn(
        "the redundancy stands on several rows, so it does not say which component is installed; "
        "give an 'installed' column");
  } else {
    subsystem.components[row].installed = std::min(redundancy.installed_for(*required), kMaxUnits);
  }
  return true;
}

void SettingsReader::settle_required(const Settings& settings, Subsystem& subsystem) {
  if (apply_redundancy(settings, subsystem) || settings.has(Role::required) || subsystem.demand)
    return;
  const auto column = survey_.columns.find(Role::installed);
  const int units = units_installed(subsystem).value_or(0);
  if (!findings_.catalog().parts_list || !column ||
      survey_.columns.all[*column].meaning.role != Role::quantity || units <= 1)
    return;
  if (survey_.columns.has(Role::required)) {
    findings_.warn(
        fmt::format("{}: 'required' has no value, so 1 of the {} units is taken to be enough; if "
                    "that is meant, use --set required=1",
                    header_.place(settings.lines[0], Rows::kWholeRow), units));
  } else {
    subsystem.required = units;
    used_.insert(Role::quantity);
  }
}

void SettingsReader::require_formulas(const Settings& settings, const Subsystem& subsystem) const {
  if (subsystem.standby == Standby::active && !subsystem.demand && !subsystem.test_interval &&
      !has_repair_chain(subsystem) && !has_a_range(subsystem))
    return;
  const auto require = [&](const Subsystem& own, std::size_t line) {
    try {
      require_a_formula(own, options_.demand_curve);
    } catch (const InputError& error) {
      reject("{}: {}", header_.place(line, Rows::kWholeRow), error.what());
    }
  };
  // One component at a time, to name its line. Whether repair goes on depends on them all.
  Subsystem alone = subsystem;
  if (options_.with_repair) alone.crews.reset();
  for (std::size_t j = 0; j < settings.lines.size(); ++j) {
    alone.components = {subsystem.components[j]};
    require(alone, settings.lines[j]);
  }
  if (options_.with_repair) require(subsystem, settings.lines.front());
}

void SettingsReader::finish(Settings& settings, Subsystem& subsystem) {
  const Values fallbacks(survey_, nullptr);
  for (std::size_t c = 0; c < survey_.columns.all.size() && !options_.defaults.empty(); ++c) {
    const Role role = survey_.columns.all[c].role;
    if (reads(role) && !is_per_component(role) && fallbacks.has(c) && !settings.has(role))
      read_shared(fallbacks, c, settings, subsystem);
  }
  if (peak_ && has_capacities(subsystem)) subsystem.demand = peak_;
  settle_required(settings, subsystem);
  if (survey_.columns.has(Role::tabulated_by)) subsystem.max_units = 1;
  if (std::max(subsystem.required, subsystem.min_units) > subsystem.max_units.value_or(kMaxUnits))
    reject("{}: max_units is below required or min_units",
           header_.place(settings.lines.back(), Rows::kWholeRow));
  if (subsystem.required > kMaxRequired)
    reject("{}: more than the limit of {} units are required",
           header_.place(settings.lines.back(), Rows::kWholeRow), kMaxRequired);
  const auto note = [&](Role role, bool given, bool used, std::string_view where) {
    if (given && used) used_.insert(role);
    if (given && !used)
      findings_.warn(
          fmt::format("{} is not used in the subsystems that {}", to_string(role), where));
  };
  if (subsystem.standby == Standby::warm) used_.insert(Role::dormancy);
  note(Role::dormancy, subsystem.dormancy.value_or(0) != 0, subsystem.standby == Standby::warm,
       "have no warm standby");
  note(Role::switch_reliability,
       subsystem.switch_reliability && subsystem.switch_reliability->fails() > 0,
       subsystem.standby != Standby::active, "have no standby spares");
  note(Role::capacity, has_capacities(subsystem), subsystem.demand.has_value(), "have no demand");
  const bool on_the_way = is_repaired_on_the_way(subsystem);
  const bool is_repaired =
      on_the_way ||
      std::ranges::count(subsystem.components, Component::Figure::repair, &Component::figure) > 0;
  note(Role::crews, subsystem.crews.has_value(), is_repaired, "have no repair time in use");
  if (!is_repaired) subsystem.crews.reset();
  if (on_the_way || subsystem.test_interval)
    subsystem.place = header_.place(settings.lines.front(), Rows::kWholeRow);
  require_formulas(settings, subsystem);
}

}  // namespace rap::input
