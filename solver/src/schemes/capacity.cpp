// Unequal capacities against a demand, scaled to whole numbers so that they compare exactly.

#include <numeric>

#include "schemes/kinds.hpp"
#include "schemes/supply.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::schemes {

std::unique_ptr<Scheme> capacity(const Subsystem& subsystem) {
  const Decimal demand = subsystem.demand.value_or(1);
  const auto capacity_of = [&](const Component& component) {
    return std::min(component.capacity.value_or(0), demand);
  };
  int exponent = demand.exponent();
  for (const Component& component : subsystem.components) {
    if (capacity_of(component) != 0)
      exponent = std::min(exponent, capacity_of(component).exponent());
  }
  const auto whole = [&](const Decimal& value) {
    std::int64_t steps = value.mantissa();
    for (int shift = value.exponent(); shift > exponent; --shift, steps *= 10) {
      if (steps >= 400'000'000'000'000'000) {
        reject("the capacities and demand of subsystem {} span more than 18 digits; round them",
               quote(subsystem.name));
      }
    }
    return steps;
  };
  // A unit that meets the demand alone says nothing about the step in which the others add up.
  std::int64_t step = 0;
  for (const Component& component : subsystem.components) {
    if (capacity_of(component) < demand) step = std::gcd(step, whole(capacity_of(component)));
  }
  if (step == 0) step = whole(demand);
  std::vector<Supplier> suppliers;
  for (const Component& component : subsystem.components) {
    suppliers.push_back(supplier_of(component.reliability,
                                    divide_up(whole(capacity_of(component)), step),
                                    subsystem.common_cause));
  }
  return std::make_unique<Supply>("capacity against demand", std::move(suppliers),
                                  divide_up(whole(demand), step));
}

}  // namespace rap::schemes
