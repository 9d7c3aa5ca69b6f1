#include "problem/amounts.hpp"

#include <algorithm>

#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {

std::vector<std::optional<Formula>> adopt_formulas(Catalog& catalog) {
  std::vector<std::optional<Formula>> formulas(catalog.resources.size());
  for (const std::string& text : catalog.formulas) {
    Formula formula(text);
    formula.bind(catalog.parameters);
    const auto r = static_cast<std::size_t>(
        std::ranges::find(catalog.resources, name_key(formula.resource()), name_key) -
        catalog.resources.begin());
    if (r == kMaxResources) reject("a catalog may have at most {} resources", kMaxResources);
    if (r == formulas.size()) {
      catalog.resources.push_back(formula.resource());
      formulas.emplace_back();
    }
    if (formulas[r]) reject("--amount gives {} twice", quote(formula.resource()));
    formulas[r] = std::move(formula);
    catalog.gaps.erase(catalog.resources[r]);
    for (Subsystem& subsystem : catalog.subsystems) {
      for (Component& component : subsystem.components) {
        component.amounts.resize(formulas.size());
        component.amounts[r] = 0;
        std::erase(component.unknown_amounts, r);
      }
    }
  }
  return formulas;
}

Between amount_of(const Formula& formula, const Subsystem& subsystem, const Component& component,
                  int count, const Probability& reliability, long bits) {
  if (count == 0) return {};
  return exact_value(formula, {component.parameters, count, reliability}, bits, [&] {
    const bool varies = formula.uses(Formula::Operation::reliability);
    return fmt::format("for {} of subsystem {}, at n = {}{}", quote(component.name),
                       quote(subsystem.name), count,
                       varies ? " and r = " + reliability.to_string() : "");
  });
}

void require_fixed_reliabilities(const Problem& problem, std::string_view question) {
  if (!problem.has_choices()) return;
  reject(
      "{} cannot be combined with min_reliability and max_reliability, which serve the best design "
      "and --target",
      question);
}

}  // namespace rap
