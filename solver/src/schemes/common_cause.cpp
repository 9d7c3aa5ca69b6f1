// The beta-factor model: a share beta of a unit's hazard strikes all units of its component at
// once.

#include "schemes/supply.hpp"

namespace rap::schemes {

Supplier supplier_of(const Probability& reliability, std::int64_t capacity, const Decimal& beta) {
  const long double small = reliability.smaller().to_double();
  const Odds unit =
      reliability.smaller_is_failure() ? Odds{1 - small, small} : Odds{small, 1 - small};
  if (beta == 0 || unit.works == 0) return {capacity, unit};
  const long double hazard = unit.fails < 0.5 ? -std::log1p(-unit.fails) : -std::log(unit.works);
  const auto surviving = [&](double share) {
    return Odds{std::exp(-share * hazard), -std::expm1(-share * hazard)};
  };
  const Probability common = Probability::parse(beta.to_string());  // Keeps the digits of 1 - beta.
  return {capacity, surviving(common.fails()), surviving(common.works())};
}

}  // namespace rap::schemes
