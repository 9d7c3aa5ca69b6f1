#include "brute_force.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>
#include <random>

namespace rap::test {
namespace {

constexpr int kMostUnits = 5;

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  int between(int low, int high) {
    return low + static_cast<int>(engine_() % static_cast<unsigned>(high - low + 1));
  }
  std::size_t below(std::size_t count) { return engine_() % count; }
  bool one_in(int count) { return between(1, count) == 1; }

 private:
  std::mt19937_64 engine_;
};

Probability random_reliability(Dice& dice, int style) {
  // Round figures make ties, such as 0.1 * 0.1 against 0.01.
  static const std::vector<std::string> kRound{"0",   "1",   "0.5",  "0.75", "0.8",
                                               "0.9", "0.9", "0.96", "0.99"};
  const std::string digits = std::to_string(dice.between(10, 99));
  if (style == 0 || dice.one_in(12)) return Probability::parse(kRound[dice.below(kRound.size())]);
  if (style == 1) return Probability::parse("0." + std::to_string(dice.between(500, 999)));
  if (style == 2) return Probability::parse("0." + std::string(6 + dice.below(9), '9') + digits);
  return Probability::parse(digits + "e-" + std::to_string(dice.between(100, 200)));
}

std::vector<Decimal> random_amounts(Dice& dice, std::size_t count, int largest, int exponent) {
  std::vector<Decimal> amounts(count);
  for (Decimal& amount : amounts)
    amount = Decimal(dice.one_in(8) ? 0 : dice.between(1, largest), exponent);
  return amounts;
}

Catalog random_catalog(Dice& dice, const Features& features) {
  Catalog catalog;
  for (int r = dice.one_in(8) ? dice.between(4, 8) : dice.between(1, 3); r > 0; --r) {
    catalog.resources.push_back("r" + std::to_string(r));
  }
  const int style = dice.between(0, features.extreme_reliabilities ? 4 : 1);
  const int exponent = -dice.between(0, 2);
  const int largest = dice.one_in(2) ? 4 : 40;
  const int subsystems = dice.between(1, 5);
  for (int i = 0; i < subsystems; ++i) {
    Subsystem& subsystem = catalog.subsystems.emplace_back();
    subsystem.name = "s" + std::to_string(i);
    const int own_style = style == 4 ? dice.between(0, 3) : style;
    for (int j = dice.between(1, subsystems > 3 ? 2 : 3); j > 0; --j) {
      Component component{"", random_reliability(dice, own_style),
                          random_amounts(dice, catalog.resources.size(), largest, exponent)};
      if (dice.one_in(8)) component.stock = dice.between(0, 3);
      if (!subsystem.components.empty() && dice.one_in(8)) component = subsystem.components.front();
      component.name = "c" + std::to_string(j);
      subsystem.components.push_back(component);
    }
    if (features.k_out_of_n && dice.one_in(2)) subsystem.required = dice.between(2, 3);
    if (dice.one_in(6)) subsystem.min_units = 2;
    subsystem.max_units = std::max({subsystem.required, subsystem.min_units,
                                    dice.between(2, subsystems > 3 ? 3 : kMostUnits)});
  }
  return catalog;
}

Constraint random_constraint(Dice& dice, const Catalog& catalog) {
  Constraint constraint{{}, static_cast<Sense>(dice.between(0, 2)), dice.between(-1, 4), "random"};
  for (int term = dice.between(1, 4); term > 0; --term) {
    const std::size_t i = dice.below(catalog.subsystems.size());
    const std::size_t j = dice.below(catalog.subsystems[i].components.size());
    constraint.terms.push_back(
        {i, j, dice.one_in(6) ? Decimal(15, -1) : Decimal(dice.between(-1, 2))});
  }
  return constraint;
}

/// Sums over every subset of the units that might work.
double loss_by_subsets(const Subsystem& subsystem, const std::vector<int>& counts) {
  std::vector<Probability> units;
  for (std::size_t j = 0; j < counts.size(); ++j) {
    units.insert(units.end(), static_cast<std::size_t>(counts[j]),
                 subsystem.components[j].reliability);
  }
  long double works = 0;
  long double fails = 0;
  for (unsigned subset = 0; subset < 1U << units.size(); ++subset) {
    long double chance = 1;
    for (std::size_t u = 0; u < units.size(); ++u)
      chance *= (subset >> u & 1) != 0 ? units[u].works() : units[u].fails();
    (std::popcount(subset) >= subsystem.required ? works : fails) += chance;
  }
  return static_cast<double>(fails < 0.5 ? -std::log1p(-fails) : -std::log(works));
}

class Enumerator {
 public:
  explicit Enumerator(const Problem& problem)
      : problem_(problem), design_(problem.subsystems().size()) {
    for (const Subsystem& subsystem : problem.subsystems())
      ways_.push_back(ways_to_equip(subsystem));
  }

  std::vector<Enumerated> run() {
    visit(0, {0, 0, std::vector<std::int64_t>(problem_.limits().size())});
    return std::move(found_);
  }

 private:
  struct Way {
    std::vector<int> counts;
    double loss;
    std::vector<std::int64_t> use;
  };

  [[nodiscard]] std::vector<Way> ways_to_equip(const Subsystem& subsystem) const {
    std::vector<Way> ways;
    const std::size_t kinds = subsystem.components.size();
    for (int code = 0; code < std::pow(kMostUnits + 1, kinds); ++code) {
      Way way{{}, 0, std::vector<std::int64_t>(problem_.limits().size())};
      bool in_stock = true;
      int digits = code;
      for (const Component& component : subsystem.components) {
        const int count = way.counts.emplace_back(digits % (kMostUnits + 1));
        digits /= kMostUnits + 1;
        in_stock &= count <= component.stock.value_or(count);
        for (std::size_t r = 0; r < way.use.size(); ++r)
          way.use[r] += count * hundredths(component.amounts[r]);
      }
      const int units = std::accumulate(way.counts.begin(), way.counts.end(), 0);
      const bool mixes = std::ranges::max(way.counts) < units;
      if (!in_stock || units < subsystem.min_units || units > subsystem.max_units ||
          (mixes && !problem_.mixing()))
        continue;
      way.loss = loss_by_subsets(subsystem, way.counts);
      ways.push_back(way);
    }
    return ways;
  }

  [[nodiscard]] bool holds(const Constraint& constraint) const {
    std::int64_t excess = -hundredths(constraint.bound);
    for (const Constraint::Term& term : constraint.terms) {
      excess += hundredths(term.coefficient) * design_[term.subsystem]->counts[term.component];
    }
    return constraint.sense == Sense::at_most    ? excess <= 0
           : constraint.sense == Sense::at_least ? excess >= 0
                                                 : excess == 0;
  }

  void visit(std::size_t i, const Enumerated& so_far) {
    for (std::size_t r = 0; r < so_far.use.size(); ++r) {
      if (const auto& limit = problem_.limits()[r]; limit && so_far.use[r] > hundredths(*limit))
        return;
    }
    if (i == ways_.size()) {
      if (std::ranges::all_of(problem_.constraints(), [&](const auto& c) { return holds(c); }))
        found_.push_back(so_far);
      return;
    }
    Enumerated next = so_far;
    for (const Way& way : ways_[i]) {
      design_[i] = &way;
      next.loss = so_far.loss + way.loss;
      next.worst_loss = std::max(so_far.worst_loss, way.loss);
      std::ranges::transform(so_far.use, way.use, next.use.begin(), std::plus{});
      visit(i + 1, next);
    }
  }

  const Problem& problem_;
  std::vector<std::vector<Way>> ways_;
  std::vector<const Way*> design_;
  std::vector<Enumerated> found_;
};

}  // namespace

Problem random_problem(std::uint64_t seed, const Features& features) {
  Dice dice(seed);
  Catalog catalog = random_catalog(dice, features);
  Rules rules{.mixing = !dice.one_in(4)};
  for (std::size_t r = 0; r < catalog.resources.size(); ++r) {
    double average = 0;
    for (const Subsystem& subsystem : catalog.subsystems) {
      const auto& components = subsystem.components;
      average +=
          subsystem.required * components[dice.below(components.size())].amounts[r].to_double();
    }
    const auto limit = std::llround(average * dice.between(90, 300));
    if (!dice.one_in(8)) rules.limits.push_back({catalog.resources[r], Decimal(limit, -2)});
  }
  for (int count = features.constraints ? dice.between(1, 2) : 0; count > 0; --count) {
    rules.constraints.push_back(random_constraint(dice, catalog));
  }
  return {std::move(catalog), std::move(rules)};
}

std::vector<Enumerated> feasible_designs(const Problem& problem) {
  return Enumerator(problem).run();
}

double least_loss(const std::vector<Enumerated>& designs) {
  double least = std::numeric_limits<double>::infinity();
  for (const Enumerated& design : designs) least = std::min(least, design.loss);
  return least;
}

std::int64_t hundredths(const Decimal& amount) { return std::llround(amount.to_double() * 100); }

std::vector<std::int64_t> hundredths(const std::vector<Decimal>& amounts) {
  std::vector<std::int64_t> scaled(amounts.size());
  std::ranges::transform(amounts, scaled.begin(),
                         [](const Decimal& amount) { return hundredths(amount); });
  return scaled;
}

}  // namespace rap::test
