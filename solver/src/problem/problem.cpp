#include "rap/problem.hpp"

#include <algorithm>
#include <utility>

#include "problem/amounts.hpp"
#include "problem/installed.hpp"
#include "problem/layout.hpp"
#include "problem/scheme_rules.hpp"
#include "support/checkpoint.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {
namespace {

void require_distinct(std::vector<std::string_view>& names, std::string_view kind) {
  std::ranges::sort(names);
  if (const auto twice = std::ranges::adjacent_find(names); twice != names.end()) {
    reject("two {} are named {}", kind, quote(*twice));
  }
}

std::string prefix_for(const Subsystem& subsystem) {
  return subsystem.place.empty() ? "" : subsystem.place + ": ";
}

void validate_component(const Catalog& catalog, const Subsystem& subsystem,
                        const Component& component) {
  const auto where = [&] {
    return fmt::format("component {} of subsystem {}", quote(component.name),
                       quote(subsystem.name));
  };
  if (component.amounts.size() != catalog.resources.size()) {
    reject("{} has {} amounts for {} resources", where(), component.amounts.size(),
           catalog.resources.size());
  }
  for (std::size_t r = 0; r < component.amounts.size(); ++r) {
    if (component.amounts[r].mantissa() < 0) {
      reject("{} has a negative {}", where(), catalog.resources[r]);
    }
  }
  if (component.parameters.size() != catalog.parameters.size())
    reject("{} has {} values for {} parameters", where(), component.parameters.size(),
           catalog.parameters.size());
  if (component.stock.value_or(0) < 0) reject("{} has a negative stock", where());
  if (const int installed = component.installed.value_or(0); installed < 0 || installed > kMaxUnits)
    reject("{} must have from 0 to {} units installed", where(), kMaxUnits);
}

void fold_unit_limits(Subsystem& subsystem, const Rules& rules) {
  if (subsystem.required < 1 || subsystem.required > kMaxRequired) {
    reject("subsystem {} must require between 1 and {} units", quote(subsystem.name), kMaxRequired);
  }
  const bool may_be_left_out = rules.structure && !subsystem.essential &&
                               subsystem.min_units <= 1 && rules.min_units <= 1 &&
                               (subsystem.min_units == 0 || rules.min_units == 0);
  const int least = std::max({subsystem.min_units, subsystem.required, rules.min_units});
  subsystem.min_units = may_be_left_out ? 0 : least;
  if (rules.max_units) {
    subsystem.max_units =
        std::min(*rules.max_units, subsystem.max_units.value_or(*rules.max_units));
  }
  const int most = std::min(subsystem.max_units.value_or(kMaxUnits), kMaxUnits);
  if (most < least) {
    reject("subsystem {} needs at least {} units but may hold at most {}", quote(subsystem.name),
           least, most);
  }
}

void validate_catalog(const Catalog& catalog) {
  if (catalog.subsystems.empty() || catalog.subsystems.size() > kMaxSubsystems) {
    reject("a catalog needs between 1 and {} subsystems", kMaxSubsystems);
  }
  if (catalog.resources.size() > kMaxResources) {
    reject("a catalog may have at most {} resources", kMaxResources);
  }
  std::vector<std::string_view> names(catalog.resources.begin(), catalog.resources.end());
  require_distinct(names, "resources");
  for (const Subsystem& subsystem : catalog.subsystems) {
    if (subsystem.components.empty() || subsystem.components.size() > kMaxOptions) {
      reject("subsystem {} needs between 1 and {} components", quote(subsystem.name), kMaxOptions);
    }
    checkpoint();
    names.clear();
    for (const Component& component : subsystem.components) {
      validate_component(catalog, subsystem, component);
      names.emplace_back(component.name);
    }
    require_distinct(names, "components of one subsystem");
    try {
      require_a_formula(subsystem, catalog.demand_curve);
    } catch (const InputError& error) {
      reject("{}{}", prefix_for(subsystem), error.what());
    }
  }
  names.clear();
  for (const Subsystem& subsystem : catalog.subsystems) names.emplace_back(subsystem.name);
  require_distinct(names, "subsystems");
}

void validate_constraints(const Catalog& catalog, const std::vector<Constraint>& constraints) {
  if (constraints.size() > kMaxConstraints) {
    reject("a problem may have at most {} constraints", kMaxConstraints);
  }
  for (const Constraint& constraint : constraints) {
    for (const Constraint::Term& term : constraint.terms) {
      if (term.subsystem >= catalog.subsystems.size() ||
          term.component >= catalog.subsystems[term.subsystem].components.size()) {
        reject("constraint {} counts a component that the catalog lacks", quote(constraint.text));
      }
    }
  }
}

/// Sorts the levels, drops those that never come, and sets the demands to the peak.
void apply_demand_curve(DemandCurve& curve, std::vector<Subsystem>& subsystems) {
  for (const DemandCurve::Level& level : curve.levels) {
    if (level.demand < 0 || level.duration < 0)
      reject("the demand curve has a negative demand or duration");
  }
  std::erase_if(curve.levels, [](const DemandCurve::Level& level) { return level.duration == 0; });
  std::ranges::stable_sort(curve.levels, {}, &DemandCurve::Level::demand);
  if (std::ranges::none_of(subsystems, has_capacities))
    reject("a demand curve needs a subsystem with capacities");
  const Decimal peak = curve.peak().demand;
  for (Subsystem& subsystem : subsystems)
    subsystem.demand = has_capacities(subsystem) ? std::optional(peak) : std::nullopt;
}

/// Their figures multiply, but are no chances that could stand in for each other at one moment.
void require_single_points(const Catalog& catalog, const Layout& layout) {
  std::vector<bool> is_single_point;
  for (std::size_t i = 0; i < catalog.subsystems.size(); ++i) {
    const Subsystem& subsystem = catalog.subsystems[i];
    if (!subsystem.test_interval && !is_repaired_on_the_way(subsystem)) continue;
    if (is_single_point.empty()) is_single_point = layout.single_points_of_failure();
    if (is_single_point[i]) continue;
    reject(
        "{}subsystem {}: {} has no formula unless the subsystem is a single point of failure, and "
        "the structure lets the system work without it",
        prefix_for(subsystem), quote(subsystem.name),
        subsystem.test_interval ? "test_interval" : "--with-repair");
  }
}

void validate_limit(std::string_view resource, const Decimal& value) {
  if (value < 0) reject("the limit on {} is negative", quote(resource));
}

constexpr std::string_view kUnits = "units";

void count_units(Catalog& catalog) {
  if (std::ranges::count(catalog.resources, kUnits, name_key) > 0) return;
  catalog.resources.emplace_back(kUnits);
  for (Subsystem& subsystem : catalog.subsystems) {
    for (Component& component : subsystem.components) component.amounts.emplace_back(1);
  }
}

}  // namespace

struct Problem::Formulas {
  std::vector<std::optional<Formula>> by_resource;
};

Problem::Problem(Catalog catalog, Rules rules)
    : constraints_(std::move(rules.constraints)),
      mixing_(rules.mixing),
      structure_(rules.structure),
      keeps_installed_(rules.keep_installed) {
  if (catalog.demand_curve) apply_demand_curve(*catalog.demand_curve, catalog.subsystems);
  validate_catalog(catalog);
  validate_constraints(catalog, constraints_);
  if (!catalog.formulas.empty())
    formulas_ = std::make_shared<const Formulas>(Formulas{adopt_formulas(catalog)});
  has_choices_ = std::ranges::any_of(catalog.subsystems, has_a_range);
  if (catalog.demand_curve) require_fixed_reliabilities(*this, "--demand-curve");
  if (rules.min_units < (structure_ ? 0 : 1))
    reject("the least number of units must be 1 or more, or 0 under a structure");
  if (structure_ && !std::ranges::equal(structure_->layout().subsystems, catalog.subsystems, {}, {},
                                        &Subsystem::name)) {
    reject("the structure was read for another catalog");
  }
  if (structure_) require_single_points(catalog, structure_->layout());
  for (Subsystem& subsystem : catalog.subsystems) fold_unit_limits(subsystem, rules);
  if (keeps_installed_) prepare_to_keep(catalog, rules);
  const auto limits_units = [](const Limit& limit) { return name_key(limit.resource) == kUnits; };
  if (rules.count_units || std::ranges::any_of(rules.limits, limits_units)) count_units(catalog);
  limits_.resize(catalog.resources.size());
  for (const Limit& limit : rules.limits) {
    std::optional<Decimal>& slot = limits_[catalog.resource_index(limit.resource)];
    if (slot) reject("{} has two limits", quote(limit.resource));
    validate_limit(limit.resource, limit.value);
    slot = limit.value;
  }
  catalog_ = std::make_shared<const Catalog>(std::move(catalog));
}

bool Problem::is_series() const {
  return !structure_ || (structure_->is_series() &&
                         std::ranges::count(subsystems(), 0, &Subsystem::min_units) == 0);
}

const Formula* Problem::formula(std::size_t resource) const {
  if (!formulas_ || resource >= formulas_->by_resource.size()) return nullptr;
  const std::optional<Formula>& own = formulas_->by_resource[resource];
  return own ? &*own : nullptr;
}

Problem Problem::with_choices(const std::vector<Choice>& choices) const {
  if (choices.empty()) return *this;
  Catalog catalog = *catalog_;
  for (const auto& [subsystem, component, reliability] : choices)
    catalog.subsystems.at(subsystem).components.at(component).reliability = reliability;
  Problem changed = *this;
  changed.catalog_ = std::make_shared<const Catalog>(std::move(catalog));
  return changed;
}

Problem Problem::with_limit(std::size_t resource, std::optional<Decimal> value) const {
  if (value) validate_limit(catalog_->resources.at(resource), *value);
  if (value) static_cast<void>(catalog_->resource_index(catalog_->resources[resource]));
  Problem changed = *this;
  changed.limits_.at(resource) = value;
  return changed;
}

Problem Problem::with_unit_count() const {
  Catalog catalog = *catalog_;
  count_units(catalog);
  Problem changed = *this;
  changed.limits_.resize(catalog.resources.size());
  changed.catalog_ = std::make_shared<const Catalog>(std::move(catalog));
  return changed;
}

}  // namespace rap
