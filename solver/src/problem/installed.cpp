#include "problem/installed.hpp"

#include <algorithm>

#include "problem/layout.hpp"
#include "problem/scheme_rules.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {
namespace {

Design installed_units(const Catalog& catalog) {
  Design units;
  bool told = catalog.parts_list;
  for (const Subsystem& subsystem : catalog.subsystems) {
    std::vector<int>& counts = units.emplace_back();
    for (const Component& component : subsystem.components) {
      if (catalog.parts_list && subsystem.demand && !component.installed)
        reject("{} has a demand and no quantity, so it needs a design", quote(subsystem.name));
      counts.push_back(component.installed.value_or(catalog.parts_list ? subsystem.required : 0));
      if (component.range && counts.back() > 0)
        reject(
            "the installed units of {} have no one reliability; give them a row of their own, "
            "or evaluate a design that has it",
            quote(subsystem.name));
      told |= component.installed.has_value();
    }
  }
  if (!told) {
    reject(
        "the catalog's rows are alternatives, so it needs a design or an 'installed' column; if "
        "every row is needed, use --parts-list, and if one unit of each is installed and they "
        "stand "
        "in for each other, --set installed=1");
  }
  return units;
}

void require_room_for(const Subsystem& subsystem, int instances, bool mixing) {
  const auto refuse = [&](const std::string& why) {
    reject("the installed units of subsystem {} cannot all stay: {}", quote(subsystem.name), why);
  };
  int units = 0;
  int kinds = 0;
  for (const Component& component : subsystem.components) {
    const int own = component.installed.value_or(0);
    if (component.stock && own * instances > *component.stock) {
      refuse(fmt::format("{} has {}, and a stock of {}, which counts those too",
                         quote(component.name), own * instances, *component.stock));
    }
    units += own;
    kinds += own > 0 ? 1 : 0;
  }
  if (const int most = std::min(subsystem.max_units.value_or(kMaxUnits), kMaxUnits); units > most)
    refuse(fmt::format("there are {}, and it may hold at most {} in all", units, most));
  if (const std::string bar = bar_to_mixing(subsystem); kinds > 1 && !bar.empty())
    refuse(fmt::format("they are mixed, for which {} has no formula", bar));
  if (kinds > 1 && !mixing) refuse("they are mixed, which --no-mixing forbids");
}

}  // namespace

void prepare_to_keep(Catalog& catalog, const Rules& rules) {
  const Design units = installed_units(catalog);
  const Layout* layout = rules.structure ? &rules.structure->layout() : nullptr;
  for (std::size_t i = 0; i < units.size(); ++i) {
    Subsystem& subsystem = catalog.subsystems[i];
    for (std::size_t j = 0; j < units[i].size(); ++j)
      subsystem.components[j].installed = units[i][j];
    require_room_for(subsystem, layout != nullptr ? layout->instances(i, layout->least_copies) : 1,
                     rules.mixing);
  }
}

Design installed_design(const Problem& problem) {
  Design design = empty_design(problem);
  std::ranges::move(installed_units(problem.catalog()), design.begin());
  return design;
}

}  // namespace rap
