// Unequal capacities against a demand, scaled to whole numbers so that they compare exactly.

#include <numeric>

#include "schemes/kinds.hpp"
#include "schemes/supply.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::schemes {

CapacityScale::CapacityScale(const Subsystem& subsystem)
    : subsystem_(subsystem), demand_(subsystem.demand.value_or(1)), exponent_(demand_.exponent()) {
  // A unit that meets the demand alone says nothing about the step in which the others add up.
  std::vector<Decimal> partial;
  for (const Component& component : subsystem.components) {
    if (const Decimal own = component.capacity.value_or(0); own != 0 && own < demand_)
      exponent_ = std::min(exponent_, partial.emplace_back(own).exponent());
  }
  for (const Decimal& capacity : partial) step_ = std::gcd(step_, whole(capacity));
  if (step_ == 0) step_ = whole(demand_);
}

std::int64_t CapacityScale::whole(const Decimal& amount) const {
  std::int64_t count = amount.mantissa();
  for (int shift = amount.exponent(); shift < exponent_; ++shift) count = divide_up(count, 10);
  for (int shift = amount.exponent(); shift > exponent_; --shift, count *= 10) {
    if (count >= 400'000'000'000'000'000) {
      reject("the capacities and demand of subsystem {} span more than 18 digits; round them",
             quote(subsystem_.name));
    }
  }
  return count;
}

std::int64_t CapacityScale::steps(const Decimal& amount) const {
  return divide_up(whole(std::min(amount, demand_)), step_);
}

std::vector<Supplier> CapacityScale::suppliers() const {
  std::vector<Supplier> all;
  for (const Component& component : subsystem_.components) {
    all.push_back(supplier_of(component.reliability, steps(component.capacity.value_or(0)),
                              subsystem_.common_cause));
  }
  return all;
}

std::unique_ptr<Scheme> capacity(const Subsystem& subsystem) {
  const CapacityScale scale(subsystem);
  return std::make_unique<Supply>("capacity against demand", subsystem, scale.suppliers(),
                                  Shortage{{{scale.steps(subsystem.demand.value_or(1)), 1}}});
}

}  // namespace rap::schemes
