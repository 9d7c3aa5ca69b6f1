// Independent running units, of which one is enough.

#include "schemes/kinds.hpp"
#include "schemes/supply.hpp"

namespace rap::schemes {
namespace {

class Parallel : public Scheme {
 public:
  explicit Parallel(const Subsystem& subsystem) : subsystem_(subsystem) {}

  [[nodiscard]] std::string name() const override { return "plain parallel units"; }

  [[nodiscard]] double loss(std::span<const Part> parts) const override {
    double strength = 0;
    for (const auto& [component, count] : parts) {
      strength += count * strength_of(unit(static_cast<std::size_t>(component)));
    }
    return loss_at(strength);
  }

  [[nodiscard]] double most_loss() const override {
    const double weakest = least_positive_reliability(subsystem_);
    // 1/r - 1 is above -ln r, but overflows long before it does.
    return weakest > 0.5 ? 1 / weakest - 1 + kStepRounding : -std::log(weakest);
  }

  [[nodiscard]] double most_useful_units(std::size_t component, double /*enough*/) const override {
    const double strength = strength_of(unit(component));
    return strength == 0 ? 0 : std::ceil(kPerfectStrength / strength);
  }

  [[nodiscard]] bool can_replace(std::size_t better, std::size_t worse) const override {
    return no_less_likely(unit(better), unit(worse));
  }

  [[nodiscard]] bool strengths_add() const override { return true; }

  [[nodiscard]] std::unique_ptr<Mixture> mixture(const Mixture::Plan& plan,
                                                 Watch& watch) const override {
    if (!as_voting_) as_voting_ = voting(subsystem_);
    return as_voting_->mixture(plan, watch);
  }

  [[nodiscard]] Stairs least_losses(std::span<const double> weights, double budget,
                                    Watch& watch) const override {
    return voting(subsystem_)->least_losses(weights, budget, watch);
  }

  [[nodiscard]] Ageing ageing(std::vector<Part> parts) const override {
    return [this, parts = std::move(parts)](double time) -> ByLevel {
      double strength = 0;
      for (const auto& [component, count] : parts) {
        const Life life = subsystem_.components[static_cast<std::size_t>(component)].life.value();
        strength += count * loss_at(exposure_after(life, time));
      }
      return {loss_at(strength)};
    };
  }

  [[nodiscard]] ByLevel outage_rates(std::span<const Part> parts) const override {
    return outages_of_running_units(*this, subsystem_, parts);
  }

 private:
  [[nodiscard]] const Probability& unit(std::size_t component) const {
    return subsystem_.components[component].reliability;
  }

  const Subsystem& subsystem_;
  mutable std::unique_ptr<Scheme> as_voting_;  // A mixture refers to its scheme.
};

}  // namespace

std::unique_ptr<Scheme> parallel(const Subsystem& subsystem) {
  return std::make_unique<Parallel>(subsystem);
}

}  // namespace rap::schemes
