// The checker's own formula for each scheme whose units all run, in whole numbers.

#include <algorithm>
#include <map>

#include "checker/chance.hpp"
#include "problem/scheme_rules.hpp"
#include "support/checkpoint.hpp"

namespace rap::checker {
namespace {

mpz_class power(const mpz_class& base, int exponent) {
  mpz_class result;
  mpz_pow_ui(result.get_mpz_t(), base.get_mpz_t(), static_cast<unsigned long>(exponent));
  return result;
}

Chance any_works(const Subsystem& subsystem, const std::vector<int>& counts) {
  Chance all_fail{1, 0};
  for (std::size_t j = 0; j < counts.size(); ++j) {
    if (counts[j] == 0) continue;
    Chance fails = chance_of_failure(subsystem.components[j].reliability);
    mpz_ptr base = fails.numerator.get_mpz_t();
    mpz_pow_ui(base, base, static_cast<unsigned long>(counts[j]));
    all_fail.numerator *= fails.numerator;
    all_fail.places += fails.places * counts[j];
  }
  return all_fail.complement();
}

/// numerators[w] / 10^places: exactly w of one component's units work.
struct Survivors {
  std::vector<mpz_class> numerators;
  long places;
};

/// For w from 0 to `most`.
Survivors binomial(const Chance& works, int count, int most) {
  const mpz_class fails = works.complement().numerator;
  Survivors survivors{std::vector<mpz_class>(static_cast<std::size_t>(most) + 1),
                      works.places * count};
  mpz_class factor = 1;
  for (int w = 0; w <= most; ++w) {
    survivors.numerators[static_cast<std::size_t>(w)] = factor;
    factor = factor * works.numerator * (count - w) / (w + 1);
  }
  factor = power(fails, count - most);
  for (auto w = survivors.numerators.size(); w-- > 0; factor *= fails) {
    survivors.numerators[w] *= factor;
  }
  return survivors;
}

Survivors survivors_of(const Subsystem& subsystem, const Component& component, int count,
                       int most) {
  if (subsystem.common_cause == 0 || count == 1) {
    return binomial(chance_of_failure(component.reliability).complement(), count, most);
  }
  const Chance beta{big(subsystem.common_cause.mantissa()), -subsystem.common_cause.exponent()};
  const Chance spared = power_of(component.reliability, beta);
  Survivors survivors = binomial(power_of(component.reliability, beta.complement()), count, most);
  for (mpz_class& numerator : survivors.numerators) numerator *= spared.numerator;
  survivors.places += spared.places;
  survivors.numerators[0] += spared.complement().at(survivors.places);
  return survivors;
}

/// k-out-of-n is a demand of k on capacities of 1. The demands must rise.
std::vector<Chance> enough_work(const Subsystem& subsystem, const std::vector<int>& counts,
                                const std::vector<Decimal>& demands) {
  const auto capacity_of = [&](const Component& component) {
    return subsystem.demand ? component.capacity.value_or(0) : 1;
  };
  const Decimal& demand = demands.back();
  int exponent = std::ranges::min(demands, {}, &Decimal::exponent).exponent();
  for (const Component& component : subsystem.components) {
    exponent = std::min(exponent, capacity_of(component).exponent());
  }
  const auto whole = [&](const Decimal& value) -> mpz_class {
    return big(value.mantissa()) * power_of_ten(value.exponent() - exponent);
  };

  // The chance of each amount that is still lacking, over 10^places.
  std::map<mpz_class, mpz_class> lacking{{whole(demand), 1}};
  long places = 0;
  for (std::size_t j = 0; j < counts.size(); ++j) {
    const mpz_class capacity = whole(capacity_of(subsystem.components[j]));
    if (counts[j] == 0 || capacity == 0) continue;
    const mpz_class too_few = (whole(demand) - 1) / capacity;
    const Survivors survivors =
        survivors_of(subsystem, subsystem.components[j], counts[j],
                     std::min(counts[j], static_cast<int>(too_few.get_si())));
    std::map<mpz_class, mpz_class> next;
    mpz_class left;
    for (std::size_t w = 0; w < survivors.numerators.size(); ++w) {
      const mpz_class supplied = capacity * w;
      // Both run in order, so each amount's place is just after the last one's.
      auto place = next.begin();
      for (auto own = lacking.upper_bound(supplied); own != lacking.end(); ++own, ++place) {
        checkpoint();
        left = own->first - supplied;
        while (place != next.end() && place->first < left) ++place;
        if (place == next.end() || place->first != left) place = next.try_emplace(place, left);
        mpz_addmul(place->second.get_mpz_t(), own->second.get_mpz_t(),
                   survivors.numerators[w].get_mpz_t());
      }
    }
    lacking = std::move(next);
    places += survivors.places;
  }
  std::vector<Chance> works;
  mpz_class rest = power_of_ten(places);
  auto worst = lacking.rbegin();
  const mpz_class peak = whole(demand);
  for (const Decimal& lower : demands) {
    const mpz_class tolerated = peak - whole(lower);
    for (; worst != lacking.rend() && worst->first > tolerated; ++worst) rest -= worst->second;
    works.push_back({rest, places});
  }
  return works;
}

Chance running_units_work(const Subsystem& subsystem, const std::vector<int>& counts) {
  const bool plain = subsystem.required == 1 && !subsystem.demand && subsystem.common_cause == 0;
  return plain ? any_works(subsystem, counts)
               : enough_work(subsystem, counts, {subsystem.demand.value_or(subsystem.required)})
                     .front();
}

}  // namespace

std::vector<Chance> demands_are_met(const Subsystem& subsystem, const std::vector<int>& counts,
                                    const std::vector<Decimal>& demands) {
  if (std::ranges::max(counts) == 0) return std::vector<Chance>(demands.size());
  return enough_work(subsystem, counts, demands);
}

Chance subsystem_works(const Subsystem& subsystem, const std::vector<int>& counts) {
  const auto is_used = [](int count) { return count > 0; };
  checkpoint();
  if (subsystem.test_interval) return mean_between_tests(subsystem, counts);
  const bool is_chain = has_repair_chain(subsystem);
  if ((subsystem.standby == Standby::active && !is_chain) ||
      std::ranges::count_if(counts, is_used) != 1) {
    return running_units_work(subsystem, counts);
  }
  const auto j = static_cast<std::size_t>(std::ranges::find_if(counts, is_used) - counts.begin());
  if (counts[j] < subsystem.required) return {0, 0};
  Chance waiting = spares_work(subsystem, subsystem.components[j], counts[j]);
  if (subsystem.standby != Standby::best || is_chain) return waiting;
  Chance running = running_units_work(subsystem, counts);
  const long places = std::max(waiting.places, running.places);
  return waiting.at(places) > running.at(places) ? waiting : running;
}

}  // namespace rap::checker
