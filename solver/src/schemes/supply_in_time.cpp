// Running units as time passes: how they age, and how often they go down if they are repaired.

#include "schemes/supply.hpp"

namespace rap::schemes {

Scheme::Ageing Supply::ageing(std::vector<Part> parts) const {
  std::vector<Life> lives;
  std::vector<Supplier> used;
  for (Part& part : parts) {
    const auto j = static_cast<std::size_t>(part.component);
    lives.push_back(subsystem_.components[j].life.value());
    part.component = static_cast<int>(used.size());
    used.push_back(suppliers_[j]);
  }
  const Probability common = Probability::parse(subsystem_.common_cause.to_string());
  return [this, parts, lives, used, common](double time) mutable {
    for (std::size_t k = 0; k < used.size(); ++k)
      used[k] = supplier_at(exposure_after(lives[k], time), used[k].capacity, common);
    return losses_of(used, parts);
  };
}

std::unique_ptr<Supply> Supply::after(double time) const {
  const Probability common = Probability::parse(subsystem_.common_cause.to_string());
  auto younger = std::make_unique<Supply>(name_, subsystem_, suppliers_, start_);
  for (std::size_t j = 0; j < suppliers_.size(); ++j) {
    younger->suppliers_[j] =
        supplier_at(exposure_after(subsystem_.components[j].life.value(), time),
                    suppliers_[j].capacity, common);
  }
  return younger;
}

// A unit, or a common cause, brings the subsystem down at its rate times what the availability
// would lose without it. That difference already has the chance that it is up.
ByLevel outages_of_running_units(const Scheme& scheme, const Subsystem& subsystem,
                                 std::span<const Part> parts) {
  const ByLevel losses = scheme.losses(parts);
  const Probability common = Probability::parse(subsystem.common_cause.to_string());
  ByLevel rates(losses.size());
  const auto add = [&](std::size_t k, int lost, double rate) {
    if (rate == 0) return;
    std::vector<Part> rest(parts.begin(), parts.end());
    if ((rest[k].count -= lost) == 0) rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(k));
    const ByLevel without = scheme.losses(rest);
    for (std::size_t m = 0; m < rates.size(); ++m) {
      if (without[m] > losses[m])
        rates[m] -= rate * std::exp(-losses[m]) * std::expm1(losses[m] - without[m]);
    }
  };
  for (std::size_t k = 0; k < parts.size(); ++k) {
    const double rate =
        subsystem.components[static_cast<std::size_t>(parts[k].component)].failure_rate.value();
    add(k, 1, parts[k].count * rate * common.fails());
    add(k, parts[k].count, rate * common.works());
  }
  return rates;
}

}  // namespace rap::schemes
