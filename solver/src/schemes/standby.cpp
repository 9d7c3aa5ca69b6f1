// k units of one component run, and the rest wait: cold, warm, or, where repairs make a chain of
// them, ageing as fast as if they ran.

#include <fmt/format.h>

#include <algorithm>

#include "problem/scheme_rules.hpp"
#include "schemes/kinds.hpp"
#include "schemes/spares.hpp"

namespace rap::schemes {
namespace {

class Waiting : public Scheme {
 public:
  explicit Waiting(const Subsystem& subsystem)
      : subsystem_(subsystem),
        spares_{subsystem.required, subsystem.standby == Standby::active ? 1.0 : 0.0, 1, 0,
                subsystem.crews.value_or(kMaxUnits)},
        curves_(subsystem.components.size()),
        losses_(subsystem.components.size()) {
    if (subsystem.standby == Standby::warm)
      spares_.dormancy = subsystem.dormancy.value_or(0).to_double();
    if (const auto& change_over = subsystem.switch_reliability;
        change_over && subsystem.standby != Standby::active) {
      spares_.switch_works = change_over->works();
      spares_.switch_fails = change_over->fails();
    }
  }

  [[nodiscard]] std::string name() const override {
    return has_repair_chain(subsystem_) ? bar_to_mixing(subsystem_)
                                        : fmt::format("{} standby", to_string(subsystem_.standby));
  }

  [[nodiscard]] double loss(std::span<const Part> parts) const override {
    if (parts.size() != 1 || parts[0].count < spares_.k) return kInfinity;
    const auto component = static_cast<std::size_t>(parts[0].component);
    const auto spares = static_cast<std::size_t>(parts[0].count - spares_.k);
    std::vector<double>& known = losses_[component];
    if (spares >= known.size()) known.resize(spares + 1, -1);
    if (known[spares] < 0) known[spares] = curve(component).loss(static_cast<int>(spares));
    return known[spares];
  }

  [[nodiscard]] double loss_alone(const Part& part, Watch& watch) const override {
    const SpareCurve& spares = curve(static_cast<std::size_t>(part.component));
    if (spares.prepare && part.count >= spares_.k) spares.prepare(part.count - spares_.k, watch);
    return Scheme::loss_alone(part, watch);
  }

  [[nodiscard]] double most_loss() const override {
    double most = 0;
    for (std::size_t j = 0; j < curves_.size(); ++j) {
      if (life(j).exposure < kInfinity) most = std::max(most, life(j).exposure);
    }
    // Each failed unit may have to wait for all the others.
    if (subsystem_.crews) most = std::min(spares_.k * most, most + std::log(spares_.k));
    return spares_.k * most * (1 + kModuleRounding);
  }

  [[nodiscard]] double most_useful_units(std::size_t component, double enough) const override {
    SpareCurve& spares = curve(component);
    for (int count = 0; !spares.ample_spares; count = std::max(2 * count, 4)) {
      if (spares_.k + count >= enough) return spares_.k + count;
      if (count > spares.most_tried) return enough;
      if (spares.loss(count) <= spares.floor * (1 + kSumRounding)) spares.ample_spares = count;
    }
    return spares_.k + spares.ample_spares.value_or(0);
  }

  [[nodiscard]] bool can_replace(std::size_t better, std::size_t worse) const override {
    return subsystem_.components[better].figure == subsystem_.components[worse].figure &&
           life(better).shape == life(worse).shape &&
           life(better).exposure <= life(worse).exposure &&
           life(better).repairs >= life(worse).repairs;
  }

  [[nodiscard]] bool mixes() const override { return false; }
  [[nodiscard]] std::unique_ptr<Mixture> mixture(const Mixture::Plan&, Watch&) const override {
    return nullptr;
  }
  [[nodiscard]] Standby standby_of(std::span<const Part> parts) const override {
    if (subsystem_.standby != Standby::best) return subsystem_.standby;
    return parts.size() == 1 && parts[0].count > spares_.k ? Standby::cold : Standby::active;
  }

  [[nodiscard]] Ageing ageing(std::vector<Part> parts) const override {
    const int count = parts.size() == 1 ? parts[0].count - spares_.k : -1;
    if (count < 0) return [](double) { return ByLevel{kInfinity}; };
    const Life unit = life(static_cast<std::size_t>(parts[0].component));
    if (unit.shape != 1 && count > 0 && unit.exposure > 0) {
      return [loss = wearing_spares_in_time(spares_, unit, count)](double time) {
        return ByLevel{loss(time)};
      };
    }
    return [this, unit, count](double time) {
      const Life later{exposure_after(unit, time), 1, unit.repairs * time};
      return ByLevel{curve_for(later).loss(count)};
    };
  }

  [[nodiscard]] ByLevel outage_rates(std::span<const Part> parts) const override {
    const double works = std::exp(-loss(parts));
    if (works == 0) return {0};
    const Component& unit = subsystem_.components[static_cast<std::size_t>(parts[0].component)];
    return {works * share_without_spares(spares_, unit.reliability, parts[0].count - spares_.k) *
            spares_.k * unit.failure_rate.value()};
  }

 private:
  [[nodiscard]] Life life(std::size_t j) const {
    const Component& component = subsystem_.components[j];
    return component.life ? *component.life : Life{minus_log(component.reliability)};
  }

  [[nodiscard]] SpareCurve curve_for(const Life& unit, const Component* repaired = nullptr) const {
    if (unit.exposure < kLeastFailure || unit.exposure == kInfinity)
      return {[=](int) { return unit.exposure == kInfinity ? kInfinity : 0; }, 0, 0};
    return repaired != nullptr ? repaired_spares(spares_, repaired->reliability)
           : unit.repairs > 0  ? spares_repaired_on_the_way(spares_, unit)
           : unit.shape == 1   ? constant_rate_spares(spares_, unit.exposure)
                               : wearing_spares(spares_, unit);
  }

  [[nodiscard]] SpareCurve& curve(std::size_t j) const {
    if (curves_[j].loss) return curves_[j];
    const Component& component = subsystem_.components[j];
    return curves_[j] = curve_for(
               life(j), component.figure == Component::Figure::repair ? &component : nullptr);
  }

  const Subsystem& subsystem_;
  Spares spares_;
  // Per component, as they are asked for.
  mutable std::vector<SpareCurve> curves_;
  mutable std::vector<std::vector<double>> losses_;
};

}  // namespace

std::unique_ptr<Scheme> standby(const Subsystem& subsystem) {
  return std::make_unique<Waiting>(subsystem);
}

}  // namespace rap::schemes
