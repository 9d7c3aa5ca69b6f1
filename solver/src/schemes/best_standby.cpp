// The better of active and cold, configuration by configuration. Only the active kind can mix.

#include <algorithm>

#include "schemes/kinds.hpp"

namespace rap::schemes {
namespace {

class BetterOf : public Scheme {
 public:
  BetterOf(std::unique_ptr<Scheme> active, std::unique_ptr<Scheme> cold)
      : active_(std::move(active)), cold_(std::move(cold)) {}

  [[nodiscard]] std::string name() const override { return cold_->name(); }
  [[nodiscard]] double loss(std::span<const Part> parts) const override {
    return std::min(active_->loss(parts), cold_->loss(parts));
  }
  [[nodiscard]] double loss_alone(const Part& part, Watch& watch) const override {
    return std::min(active_->loss({&part, 1}), cold_->loss_alone(part, watch));
  }
  [[nodiscard]] double most_loss() const override {
    return std::max(active_->most_loss(), cold_->most_loss());
  }
  [[nodiscard]] double most_useful_units(std::size_t component, double enough) const override {
    return std::max(active_->most_useful_units(component, enough),
                    cold_->most_useful_units(component, enough));
  }
  [[nodiscard]] bool can_replace(std::size_t better, std::size_t worse) const override {
    return active_->can_replace(better, worse) && cold_->can_replace(better, worse);
  }
  [[nodiscard]] std::unique_ptr<Mixture> mixture(const Mixture::Plan& plan,
                                                 Watch& watch) const override {
    return active_->mixture(plan, watch);
  }
  [[nodiscard]] Stairs least_losses(std::span<const double> weights, double budget,
                                    Watch& watch) const override {
    return active_->least_losses(weights, budget, watch);
  }
  [[nodiscard]] Standby standby_of(std::span<const Part> parts) const override {
    return cold_->loss(parts) < active_->loss(parts) * (1 - 1e-13) ? Standby::cold
                                                                   : Standby::active;
  }
  [[nodiscard]] Ageing ageing(std::vector<Part> parts) const override {
    return chosen_for(parts).ageing(parts);
  }
  [[nodiscard]] ByLevel outage_rates(std::span<const Part> parts) const override {
    return chosen_for(parts).outage_rates(parts);
  }

 private:
  [[nodiscard]] const Scheme& chosen_for(std::span<const Part> parts) const {
    return standby_of(parts) == Standby::cold ? *cold_ : *active_;
  }

  std::unique_ptr<Scheme> active_;
  std::unique_ptr<Scheme> cold_;
};

}  // namespace

std::unique_ptr<Scheme> better_of(std::unique_ptr<Scheme> active, std::unique_ptr<Scheme> cold) {
  return std::make_unique<BetterOf>(std::move(active), std::move(cold));
}

}  // namespace rap::schemes
