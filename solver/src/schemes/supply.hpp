#pragma once

// What k-out-of-n, capacities and common causes share: running units that supply a demand.

#include <cstdint>

#include "schemes/scheme.hpp"

namespace rap::schemes {

/// A probability with both of its sides to full precision.
struct Odds {
  long double works = 1;
  long double fails = 0;
};

/// The units of one component.
struct Supplier {
  std::int64_t capacity;  ///< Of one unit, at most the demand.
  Odds own;               ///< A unit survives its own failures.
  Odds spared{};          ///< The cause that they share does not strike.
};

/// Splits a unit's reliability by the beta factor.
Supplier supplier_of(const Probability& reliability, std::int64_t capacity, const Decimal& beta);

/// The chance that exactly w of `count` units work, for each w that leaves something `lacking`, and
/// then the chance that more do. The capacity must be above zero.
std::vector<long double> survivors(const Supplier& supplier, int count, std::int64_t lacking);

/// The chance of each amount that the units so far leave lacking. Sums only positive terms.
struct Shortage {
  struct Level {
    std::int64_t lacking;
    long double chance;
  };
  std::vector<Level> levels;  ///< By rising `lacking`, all above zero.
  long double met = 0;

  [[nodiscard]] double loss() const;
  /// The loss after adding units whose survivors have these chances.
  [[nodiscard]] double loss_with(std::int64_t capacity,
                                 const std::vector<long double>& chances) const;
  /// The shortage after adding `count` units.
  [[nodiscard]] Shortage with(const Supplier& supplier, int count) const;
  /// Sets this to `first` with chance `stays`, and to `second` less `supplied` with chance `moves`.
  void blend(const Shortage& first, long double stays, const Shortage& second, long double moves,
             std::int64_t supplied);
};

class Supply : public Scheme {
 public:
  Supply(std::string name, std::vector<Supplier> suppliers, std::int64_t demand)
      : name_(std::move(name)), suppliers_(std::move(suppliers)), demand_(demand) {}

  [[nodiscard]] std::string name() const override { return name_; }
  [[nodiscard]] double loss(std::span<const Part> parts) const override;
  [[nodiscard]] double most_loss() const override;
  [[nodiscard]] double most_useful_units(std::size_t component, double enough) const override;
  [[nodiscard]] bool can_replace(std::size_t better, std::size_t worse) const override;
  [[nodiscard]] std::unique_ptr<Mixture> mixture(const Mixture::Plan& plan,
                                                 Watch& watch) const override;
  [[nodiscard]] Stairs least_losses(std::span<const double> weights, double budget,
                                    Watch& watch) const override;
  [[nodiscard]] std::optional<Need> need() const override;

 private:
  /// Nothing where doubles lack the range or the digits.
  [[nodiscard]] std::optional<double> loss_by_table(std::span<const Part> parts) const;

  std::string name_;
  std::vector<Supplier> suppliers_;
  std::int64_t demand_;
};

/// A faster mixture for the plans that allow it, and otherwise null. Suppliers are by position.
std::unique_ptr<Mixture> fleet_mixture(const Supply& scheme, const std::vector<Supplier>& suppliers,
                                       std::int64_t demand, const Mixture::Plan& plan,
                                       Watch& watch);

inline std::int64_t divide_up(std::int64_t amount, std::int64_t step) {
  return (amount + step - 1) / step;
}

}  // namespace rap::schemes
