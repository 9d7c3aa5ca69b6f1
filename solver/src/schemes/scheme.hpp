#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <functional>
#include "rap/design.hpp"
#include "schemes/loss.hpp"
#include "support/watch.hpp"

namespace rap {

/// Some units of one component, which is numbered within its subsystem. In a compound module,
/// components are numbered over the whole catalog, and a part may be the copies of a block.
struct Part {
  int component;
  int count;

  static Part copies_of(std::size_t block, int copies) {
    return {~static_cast<int>(block), copies};
  }
  [[nodiscard]] bool is_copies() const { return component < 0; }
  [[nodiscard]] std::size_t block() const { return ~static_cast<std::size_t>(component); }
};

std::vector<Part> parts_of(const std::vector<int>& counts);

/// A figure for each level of the load; or one figure, if the load does not matter.
using ByLevel = std::vector<double>;

/// A configuration that a search builds from several components, one position after another.
class Mixture {
 public:
  struct Ingredient {
    int component;
    double price;  ///< Of one unit.
  };
  /// What a bound is fitted to. None of it affects correctness.
  struct Plan {
    std::vector<Ingredient> ingredients;  ///< By position; the best should come last.
    int most_units;
    double unit_limit_price;  ///< What raising `most_units` by one would gain; 0 if nothing.
  };

  virtual ~Mixture() = default;

  /// Starts a position with no units, after the positions before it as they now stand.
  virtual void open(std::size_t position) = 0;
  virtual void add_unit(std::size_t position) = 0;
  /// The loss up to and including a position, as it stands.
  [[nodiscard]] virtual double loss(std::size_t position) const = 0;
  /// The loss if a position had `count` units instead.
  [[nodiscard]] virtual double loss_with(std::size_t position, int count) const = 0;
  /// False only if there is no way to add up to `units` more, at this position or later ones, such
  /// that their price and the loss come to at most `allowance`.
  virtual bool may_fit(std::size_t position, int units, double allowance) = 0;
};

/// How a subsystem's units make it work: all that a search knows of that. Another unit never raises
/// the loss. The subsystem must outlive it, and one thread at a time may use it.
class Scheme {
 public:
  /// A rule on what is installed: the sum of worth times count is at least `needed`.
  struct Need {
    std::vector<double> worth;
    double needed;

    [[nodiscard]] bool is_met_by(std::span<const Part> parts) const;
  };

  /// Whatever weighs less than k + 1 steps loses at least losses[k].
  struct Stairs {
    double step;
    std::vector<double> losses;
  };

  virtual ~Scheme() = default;

  /// As a message would name it.
  [[nodiscard]] virtual std::string name() const = 0;
  /// Parts have counts above zero.
  [[nodiscard]] virtual double loss(std::span<const Part> parts) const = 0;
  /// The loss of one part alone, for a search: the work counts, and the watch can stop it.
  [[nodiscard]] virtual double loss_alone(const Part& part, Watch& watch) const;
  /// No configuration that can work at all loses more.
  [[nodiscard]] virtual double most_loss() const = 0;
  /// Further units of a component change the loss by less than a tie, whatever else is fitted.
  /// Any figure from `enough` on need not be exact.
  [[nodiscard]] virtual double most_useful_units(std::size_t component, double enough) const = 0;
  /// Whether units of one component can always take the place of another's, at no more loss.
  [[nodiscard]] virtual bool can_replace(std::size_t better, std::size_t worse) const = 0;

  /// Whether the loss is loss_at(the sum of the units' strengths), which allows a faster search.
  [[nodiscard]] virtual bool strengths_add() const { return false; }
  /// Whether a configuration may hold different components.
  [[nodiscard]] virtual bool mixes() const { return true; }
  /// For the configurations of two or more components; null if there are none.
  [[nodiscard]] virtual std::unique_ptr<Mixture> mixture(const Mixture::Plan& plan,
                                                         Watch& watch) const = 0;
  /// For those same configurations up to a budget, where each unit has a weight above zero.
  [[nodiscard]] virtual Stairs least_losses(std::span<const double> /*weights*/, double /*budget*/,
                                            Watch& /*watch*/) const {
    return {kInfinity, {mixes() ? 0 : kInfinity}};
  }
  /// Beyond the subsystem's least number of units.
  [[nodiscard]] virtual std::optional<Need> need() const { return std::nullopt; }
  /// Whether these parts may be fitted, even if they never work.
  [[nodiscard]] bool is_enough(std::span<const Part> parts) const {
    const std::optional<Need> own = need();
    return !own || own->is_met_by(parts);
  }
  [[nodiscard]] virtual Standby standby_of(std::span<const Part> /*parts*/) const {
    return Standby::active;
  }
  /// Whether it allows configurations that never work, though each of their units can.
  [[nodiscard]] virtual bool allows_too_little() const { return false; }

  [[nodiscard]] virtual ByLevel losses(std::span<const Part> parts) const { return {loss(parts)}; }
  /// For parts with lives: their losses against time, which is counted in missions. It refers to
  /// this scheme.
  using Ageing = std::function<ByLevel(double time)>;
  [[nodiscard]] virtual Ageing ageing(std::vector<Part> parts) const = 0;
  /// For parts that are repaired or tested: how often they go down in the long run.
  [[nodiscard]] virtual ByLevel outage_rates(std::span<const Part> parts) const = 0;
};

/// The levels of a demand curve from the lowest up, each with its share of the time.
struct LoadLevel {
  Decimal demand;
  double share;
};
using Load = std::vector<LoadLevel>;

/// Levels that no design can tell apart are merged. Empty without a curve.
Load load_of(const Problem& problem);

/// What a subsystem with capacities must hold to meet a demand.
Scheme::Need need_for(const Subsystem& subsystem, const Decimal& demand);

/// With units that never fail, so that a configuration loses nothing if it has what must be
/// installed. Under a demand curve, no capacity must.
Subsystem flawless(const Subsystem& subsystem, bool under_curve);

/// The only place that knows which settings mean which scheme.
std::unique_ptr<Scheme> scheme_of(const Subsystem& subsystem, const Load& load = {});

}  // namespace rap
