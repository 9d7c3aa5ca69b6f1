#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>

#include "formula/formula.hpp"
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
  const Life life = component.life.value_or(Life{});
  return life.repairs == 0 && life.exposure > 0 && life.shape != 1 &&
         (subsystem.standby != Standby::active || subsystem.test_interval);
}

/// One that its reliability cannot stand in for.
bool needs_rate(const Subsystem& subsystem, const Component& component) {
  return component.life && !needs_life(subsystem, component) &&
         (subsystem.test_interval || component.life->repairs > 0 ||
          (subsystem.standby != Standby::active && component.reliability.works() == 0));
}

template <typename Value>
std::string text_if(const std::optional<Value>& value) {
  return value ? value->to_string() : "";
}

/// Times are in test intervals where there is one, and else in missions.
std::vector<CatalogColumn> figure_columns() {
  using Figure = Component::Figure;
  const auto column = [](const char* heading, auto applies, auto value) {
    return CatalogColumn{heading,
                         [=](const Subsystem& s, const Component& c) {
                           return applies(s, c)
                                      ? fmt::format("{}", value(c, c.life.value_or(Life{}),
                                                                s.test_interval.value_or(1)))
                                      : "";
                         },
                         false};
  };
  const auto is = [](Figure figure) {
    return [=](const Subsystem& s, const Component& c) {
      return c.figure == figure && !c.range && !needs_life(s, c) && !needs_rate(s, c);
    };
  };
  const auto is_repaired = [](const Subsystem&, const Component& c) {
    return c.figure == Figure::repair || c.life.value_or(Life{}).repairs > 0;
  };
  const auto chance = [](const Component& c, Life, double) { return c.reliability.to_string(); };
  // An MTBF cannot be 0, but this one reads back as a unit that is never up.
  const auto cycle = [](const Component& c, bool down) {
    const double works = c.reliability.works();
    if (works == 0) return down ? 1e200 : 1e-200;
    const double rate = c.failure_rate.value_or(0);
    return (down ? c.reliability.fails() : works) / (rate > 0 ? rate * works : 1);
  };
  return {column("reliability", is(Figure::mission), chance),
          column("availability", is(Figure::availability), chance),
          column("failure_rate", needs_rate,
                 [](const Component&, Life life, double span) { return life.exposure / span; }),
          column("mtbf", is(Figure::repair),
                 [=](const Component& c, Life, double) { return cycle(c, false); }),
          column("mttr", is_repaired,
                 [=](const Component& c, Life life, double) {
                   return c.life ? 1 / life.repairs : cycle(c, true);
                 }),
          column("weibull_scale", needs_life,
                 [](const Component&, Life life, double span) {
                   return span * std::pow(life.exposure, -1 / life.shape);
                 }),
          column("weibull_shape", needs_life,
                 [](const Component&, Life life, double) { return life.shape; })};
}

std::string unit_in_brackets(const Reading& reading) {
  return reading.catalog.time_unit.empty() ? "" : " (" + reading.catalog.time_unit + ")";
}

/// With rates, lives and repair times as the sheet gave them.
std::vector<CatalogColumn> figure_columns(const Reading& reading,
                                          const std::map<const Component*, Reading::Times>& times) {
  const auto chance = [&](Component::Figure figure) {
    return [&times, figure](const Subsystem&, const Component& c) {
      return c.figure == figure && !c.range && !times.contains(&c) ? c.reliability.to_string() : "";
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
  const std::string unit = unit_in_brackets(reading);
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

std::vector<CatalogColumn> scheme_columns(bool has_standby, bool has_curve,
                                          const std::string& unit) {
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
      {"crews", [](const Subsystem& s, const Component&) { return count_if_any(s.crews); }, false},
      {"test_interval" + unit,
       [](const Subsystem& s, const Component&) {
         return s.test_interval ? fmt::format("{:.15g}", *s.test_interval) : "";
       },
       false},
      {"demand",
       [=](const Subsystem& s, const Component&) { return has_curve ? "" : text_if(s.demand); },
       false},
      {"capacity",
       [](const Subsystem& s, const Component& c) { return s.demand ? text_if(c.capacity) : ""; },
       false}};
}

std::vector<CatalogColumn> resource_columns(const Catalog& catalog) {
  std::vector<CatalogColumn> columns;
  for (std::size_t r = 0; r < catalog.resources.size(); ++r) {
    const auto defines_it = [&](const std::string& text) {
      return name_key(Formula(text).resource()) == name_key(catalog.resources[r]);
    };
    if (std::ranges::count(catalog.unmodelled_columns, catalog.resources[r]) > 0 ||
        std::ranges::any_of(catalog.formulas, defines_it))
      continue;
    columns.push_back(
        {guard_formula(catalog.resources[r]), [r](const Subsystem&, const Component& c) {
           return std::ranges::count(c.unknown_amounts, r) > 0 ? "" : c.amounts[r].to_string();
         }});
  }
  return columns;
}

std::string catalog_csv(const Catalog& catalog, const std::vector<CatalogColumn>& figures,
                        const std::string& unit = "") {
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
  add({{"min_reliability",
        [](const Subsystem&, const Component& c) {
          return c.range ? c.range->least.to_string() : "";
        },
        false},
       {"max_reliability",
        [](const Subsystem&, const Component& c) {
          return c.range ? c.range->most.to_string() : "";
        },
        false}});
  add(resource_columns(catalog));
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
      anywhere([](const Subsystem& s, const Component&) { return s.standby != Standby::active; }),
      catalog.demand_curve.has_value(), unit);
  // A capacity that is a resource too is written once.
  std::erase_if(schemes, [&](const CatalogColumn& column) {
    return std::ranges::count(catalog.resources, column.heading) > 0 &&
           column.heading == "capacity";
  });
  add(schemes);
  for (std::size_t p = 0; p < catalog.parameters.size(); ++p) {
    const auto is_it = [&](const CatalogColumn& column) {
      return name_key(parse_heading(column.heading).name) == name_key(catalog.parameters[p]);
    };
    if (std::ranges::any_of(columns, is_it)) continue;
    columns.push_back(
        {guard_formula(catalog.parameters[p]),
         [p](const Subsystem&, const Component& c) { return c.parameters[p].to_string(); }});
  }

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
  return output::catalog_csv(reading.catalog, output::figure_columns(reading, times),
                             output::unit_in_brackets(reading));
}

}  // namespace rap
