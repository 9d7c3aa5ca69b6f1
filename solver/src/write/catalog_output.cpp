#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>

#include "rap/error.hpp"
#include "rap/output.hpp"
#include "rap/reading.hpp"
#include "support/csv.hpp"
#include "support/text.hpp"

namespace rap {
namespace output {
namespace {

struct CatalogColumn {
  std::string heading;
  std::function<std::string(const Subsystem&, const Component&)> cell;
  bool always = true;  // Otherwise only if some cell is filled.
};

bool needs_life(const Subsystem& subsystem, const Component& component) {
  return subsystem.standby != Standby::active && component.life &&
         (component.life->shape != 1 || component.reliability.works() == 0) &&
         component.life->exposure > 0;
}

template <typename Value>
std::string text_if(const std::optional<Value>& value) {
  return value ? value->to_string() : "";
}

std::vector<CatalogColumn> figure_columns() {
  using Figure = Component::Figure;
  const auto of = [](Figure figure, bool fails) {
    return [=](const Subsystem& s, const Component& c) {
      if (c.figure != figure || needs_life(s, c)) return std::string();
      if (figure != Figure::repair) return c.reliability.to_string();
      // An MTBF cannot be 0, but this one reads back as a unit that is never up.
      if (c.reliability.works() == 0) return std::string(fails ? "1e200" : "1e-200");
      return fmt::format("{}", fails ? c.reliability.fails() : c.reliability.works());
    };
  };
  const auto life = [](bool shape) {
    return [=](const Subsystem& s, const Component& c) {
      const Life unit = c.life.value_or(Life{});
      return needs_life(s, c)
                 ? fmt::format("{}", shape ? unit.shape : std::pow(unit.exposure, -1 / unit.shape))
                 : "";
    };
  };
  return {{"reliability", of(Figure::mission, false), false},
          {"availability", of(Figure::availability, false), false},
          {"mtbf", of(Figure::repair, false), false},
          {"mttr", of(Figure::repair, true), false},
          {"weibull_scale", life(false), false},
          {"weibull_shape", life(true), false}};
}

/// With rates, lives and repair times as the sheet gave them.
std::vector<CatalogColumn> figure_columns(const Reading& reading,
                                          const std::map<const Component*, Reading::Times>& times) {
  const auto chance = [&](Component::Figure figure) {
    return [&times, figure](const Subsystem&, const Component& c) {
      return c.figure == figure && !times.contains(&c) ? c.reliability.to_string() : "";
    };
  };
  const auto digits = [](std::optional<double> value) {
    return value ? fmt::format("{:.15g}", *value) : "";
  };
  const auto time = [&](std::optional<double> Reading::Times::*field) {
    return [&times, digits, field](const Subsystem&, const Component& c) {
      return times.contains(&c) ? digits(times.at(&c).*field) : "";
    };
  };
  const std::string unit = reading.time_unit.empty() ? "" : " (" + reading.time_unit + ")";
  const std::optional<double> mission = times.empty() ? std::nullopt : reading.mission_time;
  return {{"reliability", chance(Component::Figure::mission), false},
          {"availability", chance(Component::Figure::availability), false},
          {"failure_rate" + (unit.empty() ? "" : " (1/" + unit.substr(2)),
           time(&Reading::Times::failure_rate), false},
          {"mtbf" + unit, time(&Reading::Times::mtbf), false},
          {"mttr" + unit, time(&Reading::Times::mttr), false},
          {"weibull_scale" + unit, time(&Reading::Times::weibull_scale), false},
          {"weibull_shape", time(&Reading::Times::weibull_shape), false},
          {"mission_time" + unit,
           [=](const Subsystem&, const Component&) { return digits(mission); }, false}};
}

std::string count_if_any(std::optional<int> value) { return value ? std::to_string(*value) : ""; }

std::vector<CatalogColumn> rule_columns() {
  return {
      {"required", [](const Subsystem& s, const Component&) { return count_if_any(s.required); }},
      {"min_units",
       [](const Subsystem& s, const Component&) {
         // A 1 that is written out makes the subsystem essential.
         return s.essential || s.min_units != 1 ? count_if_any(s.min_units) : "";
       },
       false},
      {"max_units", [](const Subsystem& s, const Component&) { return count_if_any(s.max_units); },
       false},
      {"stock", [](const Subsystem&, const Component& c) { return count_if_any(c.stock); }, false}};
}

std::vector<CatalogColumn> scheme_columns(bool has_standby) {
  return {
      {"standby",
       [=](const Subsystem& s, const Component&) {
         return std::string(has_standby ? to_string(s.standby) : "");
       },
       false},
      {"dormancy",
       [](const Subsystem& s, const Component&) {
         return s.standby == Standby::warm ? text_if(s.dormancy) : "";
       },
       false},
      {"switch",
       [](const Subsystem& s, const Component&) {
         return s.standby == Standby::active ? "" : text_if(s.switch_reliability);
       },
       false},
      {"common_cause",
       [](const Subsystem& s, const Component&) {
         return s.common_cause == 0 ? "" : s.common_cause.to_string();
       },
       false},
      {"demand", [](const Subsystem& s, const Component&) { return text_if(s.demand); }, false},
      {"capacity",
       [](const Subsystem& s, const Component& c) { return s.demand ? text_if(c.capacity) : ""; },
       false}};
}

std::string catalog_csv(const Catalog& catalog, const std::vector<CatalogColumn>& figures) {
  const auto anywhere = [&](const auto& test) {
    return std::ranges::any_of(catalog.subsystems, [&](const Subsystem& s) {
      return std::ranges::any_of(s.components, [&](const Component& c) { return test(s, c); });
    });
  };
  std::vector<CatalogColumn> columns{
      {"subsystem", [](const Subsystem& s, const Component&) { return guard_formula(s.name); }},
      {"component", [](const Subsystem&, const Component& c) { return guard_formula(c.name); }}};
  const auto add = [&](const std::vector<CatalogColumn>& more) {
    for (const CatalogColumn& column : more) {
      const auto is_filled = [&](const Subsystem& s, const Component& c) {
        return !column.cell(s, c).empty();
      };
      if (column.always || anywhere(is_filled)) columns.push_back(column);
    }
  };
  add(figures);
  for (std::size_t r = 0; r < catalog.resources.size(); ++r) {
    if (std::ranges::count(catalog.unmodelled_columns, catalog.resources[r]) > 0) continue;
    columns.push_back(
        {guard_formula(catalog.resources[r]), [r](const Subsystem&, const Component& c) {
           return std::ranges::count(c.unknown_amounts, r) > 0 ? "" : c.amounts[r].to_string();
         }});
  }
  if (anywhere([](const Subsystem& s, const Component& c) {
        return s.required != 1 || s.min_units != 1 || s.essential || s.max_units || c.stock;
      })) {
    add(rule_columns());
  }
  // The rows of a parts list are installed as they are required, unless it says otherwise.
  add({{"installed",
        [&](const Subsystem& s, const Component& c) {
          return count_if_any(c.installed || !catalog.parts_list || s.demand ? c.installed
                                                                             : s.required);
        },
        false}});
  std::vector<CatalogColumn> schemes = scheme_columns(
      anywhere([](const Subsystem& s, const Component&) { return s.standby != Standby::active; }));
  // A capacity that is a resource too is written once.
  std::erase_if(schemes, [&](const CatalogColumn& column) {
    return std::ranges::count(catalog.resources, column.heading) > 0 &&
           column.heading == "capacity";
  });
  add(schemes);

  std::vector<std::string> cells(columns.size());
  std::ranges::transform(columns, cells.begin(), &CatalogColumn::heading);
  std::string text = csv_row(cells);
  for (const Subsystem& subsystem : catalog.subsystems) {
    for (const Component& component : subsystem.components) {
      for (std::size_t c = 0; c < cells.size(); ++c)
        cells[c] = columns[c].cell(subsystem, component);
      text += csv_row(cells);
    }
  }
  return text;
}

}  // namespace
}  // namespace output

std::string to_csv(const Catalog& catalog) {
  return output::catalog_csv(catalog, output::figure_columns());
}

std::string to_csv(const Reading& reading) {
  if (!reading.missing.empty()) throw InputError(join(reading.missing, "\n"));
  std::map<const Component*, Reading::Times> times;
  for (const Reading::Times& own : reading.times)
    times[&reading.catalog.subsystems.at(own.subsystem).components.at(own.component)] = own;
  return output::catalog_csv(reading.catalog, output::figure_columns(reading, times));
}

}  // namespace rap
