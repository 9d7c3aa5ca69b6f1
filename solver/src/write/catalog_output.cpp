#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "rap/output.hpp"
#include "support/csv.hpp"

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

std::vector<CatalogColumn> rule_columns() {
  const auto count = [](std::optional<int> value) { return value ? std::to_string(*value) : ""; };
  return {{"required", [=](const Subsystem& s, const Component&) { return count(s.required); }},
          {"min_units", [=](const Subsystem& s, const Component&) { return count(s.min_units); }},
          {"max_units", [=](const Subsystem& s, const Component&) { return count(s.max_units); }},
          {"stock", [=](const Subsystem&, const Component& c) { return count(c.stock); }}};
}

std::vector<CatalogColumn> scheme_columns() {
  return {
      {"standby",
       [](const Subsystem& s, const Component&) {
         return std::string(s.standby == Standby::active ? "" : to_string(s.standby));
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

}  // namespace
}  // namespace output

std::string to_csv(const Catalog& catalog) {
  using namespace output;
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
  add(figure_columns());
  for (std::size_t r = 0; r < catalog.resources.size(); ++r) {
    columns.push_back(
        {guard_formula(catalog.resources[r]), [r](const Subsystem&, const Component& c) {
           return std::ranges::count(c.unknown_amounts, r) > 0 ? "" : c.amounts[r].to_string();
         }});
  }
  if (anywhere([](const Subsystem& s, const Component& c) {
        return s.required != 1 || s.min_units != 1 || s.max_units || c.stock;
      })) {
    add(rule_columns());
  }
  add(scheme_columns());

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

}  // namespace rap
