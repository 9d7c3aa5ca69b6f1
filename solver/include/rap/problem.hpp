#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "rap/catalog.hpp"
#include "rap/constraint.hpp"
#include "rap/structure.hpp"

namespace rap {

/// The most of one resource that the whole system may use.
struct Limit {
  std::string resource;
  Decimal value;
};

/// What a design must respect, beyond the catalog's own rules. Where both set a unit limit, the
/// tighter one holds.
struct Rules {
  std::vector<Limit> limits{};  ///< A resource without one is only reported.
  int min_units = 1;  ///< In every subsystem; 0 lets a structure leave any out, and 1 is no rule.
  std::optional<int> max_units{};
  bool mixing = true;  ///< Whether one subsystem may hold different components.
  std::vector<Constraint> constraints{};
  /// Adds the resource "units", of which every unit uses 1, unless the catalog has one of that
  /// name. A limit on "units" does so too.
  bool count_units = false;
  std::optional<Structure> structure{};  ///< Without one, the subsystems are in series.
  /// Every installed unit stays, and resources count only the units added. A copied block is
  /// installed at its fewest copies.
  bool keep_installed = false;
};

/// The reliability that a design gives the units of a component with a range.
struct Choice {
  std::size_t subsystem;
  std::size_t component;
  Probability reliability;
};

class Formula;

/// A catalog with its rules. Valid once constructed, immutable, and cheap to copy.
class Problem {
 public:
  /// Throws InputError with the rule that is broken.
  Problem(Catalog catalog, Rules rules);

  [[nodiscard]] const Catalog& catalog() const { return *catalog_; }
  [[nodiscard]] const std::vector<Subsystem>& subsystems() const { return catalog_->subsystems; }
  [[nodiscard]] const std::vector<Constraint>& constraints() const { return constraints_; }
  [[nodiscard]] const std::optional<Structure>& structure() const { return structure_; }
  /// Whether the system needs all its subsystems, and none may be left out.
  [[nodiscard]] bool is_series() const;
  [[nodiscard]] bool mixing() const { return mixing_; }
  [[nodiscard]] bool keeps_installed() const { return keeps_installed_; }
  /// The units of a component that every design has, and that use no resource.
  [[nodiscard]] int kept(const Component& component) const {
    return keeps_installed_ ? component.installed.value_or(0) : 0;
  }
  /// One entry per resource of the catalog.
  [[nodiscard]] const std::vector<std::optional<Decimal>>& limits() const { return limits_; }

  [[nodiscard]] bool has_formulas() const { return formulas_ != nullptr; }
  /// Null for a resource that adds up over the units. For the library's own use.
  [[nodiscard]] const Formula* formula(std::size_t resource) const;
  /// Whether some component has a range of reliability.
  [[nodiscard]] bool has_choices() const { return has_choices_; }

  /// This problem with those reliabilities, in which check() can rate a design that has them.
  [[nodiscard]] Problem with_choices(const std::vector<Choice>& choices) const;

  /// This problem with one limit changed or removed.
  [[nodiscard]] Problem with_limit(std::size_t resource, std::optional<Decimal> value) const;

  /// This problem as if its Rules had count_units.
  [[nodiscard]] Problem with_unit_count() const;

 private:
  struct Formulas;

  // The unit limits of the Rules, and `required`, are folded into each subsystem's own.
  std::shared_ptr<const Catalog> catalog_;
  std::vector<std::optional<Decimal>> limits_;
  std::vector<Constraint> constraints_;
  bool mixing_;
  std::optional<Structure> structure_;
  bool keeps_installed_;
  std::shared_ptr<const Formulas> formulas_;
  bool has_choices_ = false;
};

}  // namespace rap
