#include "brute_force.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>

namespace rap::test {
namespace {

constexpr int kMostUnits = 5;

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

void add_standby(Dice& dice, SchemeKind kind, Subsystem& subsystem) {
  const std::array kinds{Standby::cold, Standby::best, Standby::warm};
  subsystem.standby = kind == SchemeKind::cold   ? Standby::cold
                      : kind == SchemeKind::warm ? Standby::warm
                      : kind == SchemeKind::best
                          ? Standby::best
                          : kinds[dice.below(kind == SchemeKind::repair ? 3 : 2)];
  if (subsystem.standby == Standby::warm) subsystem.dormancy = Decimal(dice.between(0, 10), -1);
  if (kind != SchemeKind::repair && dice.one_in(2)) {
    subsystem.switch_reliability =
        Probability::parse(std::array{"0", "0.5", "0.9", "0.99", "0.999999999999"}[dice.below(5)]);
  }
  for (Component& component : subsystem.components) {
    if (kind == SchemeKind::repair) component.figure = Component::Figure::repair;
    const Probability& unit = component.reliability;
    if (kind != SchemeKind::wear_out || unit.works() < 0.1 || dice.one_in(4)) continue;
    component.life = {-std::log1p(-unit.fails()) * dice.between(1, 4), dice.between(5, 35) / 10.0};
    component.reliability = Probability::from_exposure(component.life->exposure);
  }
}

void add_scheme(Dice& dice, SchemeKind kind, Subsystem& subsystem) {
  if (kind == SchemeKind::any)
    kind = static_cast<SchemeKind>(dice.below(static_cast<std::size_t>(kind)));
  if (kind == SchemeKind::parallel || dice.one_in(6)) return;
  if (kind == SchemeKind::capacity || (kind == SchemeKind::common_cause && dice.one_in(4))) {
    subsystem.demand = Decimal(dice.between(1, 12), -1);
    for (Component& component : subsystem.components) {
      component.capacity =
          dice.one_in(3) ? Decimal(dice.between(0, 130), -2) : Decimal(dice.between(3, 10), -1);
    }
  } else if (kind == SchemeKind::voting || dice.one_in(3)) {
    subsystem.required = dice.between(2, 3);
  }
  if (kind == SchemeKind::common_cause)
    subsystem.common_cause = Decimal(dice.between(1, 10), -dice.between(1, 4));
  if (kind >= SchemeKind::cold && kind <= SchemeKind::repair) add_standby(dice, kind, subsystem);
}

Catalog random_catalog(Dice& dice, const Features& features) {
  Catalog catalog;
  for (int r = dice.one_in(8) ? dice.between(4, 8) : dice.between(1, 3); r > 0; --r) {
    catalog.resources.push_back("r" + std::to_string(r));
  }
  const int style = dice.between(0, features.extreme_reliabilities ? 4 : 1);
  const int exponent = -dice.between(0, 2);
  const int largest = dice.one_in(2) ? 4 : 40;
  const int subsystems = features.structure ? dice.between(2, 6) : dice.between(1, 5);
  const int most_components = subsystems > 3 || features.structure ? 2 : 3;
  const int most_units = subsystems > 4 && features.structure ? 2 : subsystems > 3 ? 3 : kMostUnits;
  for (int i = 0; i < subsystems; ++i) {
    Subsystem& subsystem = catalog.subsystems.emplace_back();
    subsystem.name = "s" + std::to_string(i);
    const int own_style = style == 4 ? dice.between(0, 3) : style;
    for (int j = dice.between(1, most_components); j > 0; --j) {
      Component component{"", random_reliability(dice, own_style),
                          random_amounts(dice, catalog.resources.size(), largest, exponent)};
      if (dice.one_in(8)) component.stock = dice.between(0, 3);
      if (!subsystem.components.empty() && dice.one_in(8)) component = subsystem.components.front();
      component.name = "c" + std::to_string(j);
      subsystem.components.push_back(component);
    }
    add_scheme(dice, features.scheme, subsystem);
    if (dice.one_in(6)) subsystem.min_units = 2;
    subsystem.max_units =
        std::max({subsystem.required, subsystem.min_units, dice.between(2, most_units)});
    if (features.structure && subsystem.min_units == 1 && dice.one_in(4)) subsystem.min_units = 0;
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

std::int64_t supply_of(const Subsystem& subsystem, std::size_t j) {
  return subsystem.demand ? hundredths(subsystem.components[j].capacity.value_or(0)) : 100;
}

/// Sums over every subset of the common causes that might strike and the units that might work.
double loss_by_subsets(const Subsystem& subsystem, const std::vector<int>& counts) {
  const long double beta = subsystem.common_cause.to_double();
  const std::int64_t demand = hundredths(subsystem.demand.value_or(subsystem.required));
  const auto odds = [&](std::size_t j, long double share) {
    const Probability& unit = subsystem.components[j].reliability;
    const long double log =
        unit.fails() < 0.5 ? std::log1p(-0.0L - unit.fails()) : std::log(0.0L + unit.works());
    return share == 0 ? std::pair{1.0L, 0.0L}
                      : std::pair{std::exp(share * log), -std::expm1(share * log)};
  };
  long double works = 0;
  long double fails = 0;
  const auto visit = [&](const auto& self, std::size_t j, int unit, std::int64_t supply,
                         long double chance) -> void {
    if (j == counts.size()) {
      (supply >= demand ? works : fails) += chance;
    } else if (unit == counts[j] || counts[j] == 0) {
      self(self, j + 1, -1, supply, chance);
    } else {
      // Unit -1 is the common cause.
      const auto [up, down] = odds(j, unit < 0 ? beta : 1 - beta);
      self(self, j, unit + 1, supply + (unit < 0 ? 0 : supply_of(subsystem, j)), chance * up);
      if (down > 0) self(self, j, unit < 0 ? counts[j] : unit + 1, supply, chance * down);
    }
  };
  visit(visit, 0, -1, 0, 1);
  return static_cast<double>(fails < 0.5 ? -std::log1p(-fails) : -std::log(works));
}

/// The checker's formulas for standby are tested against other kinds of model in test_schemes.cpp.
double loss_of_way(const Subsystem& subsystem, const std::vector<int>& counts) {
  if (subsystem.standby == Standby::active) return loss_by_subsets(subsystem, counts);
  Subsystem alone = subsystem;
  alone.min_units = 1;
  for (Component& component : alone.components) component.amounts.clear();
  return -check(Problem({{}, {alone}}, {}), {counts}).log_reliability;
}

class Enumerator {
 public:
  Enumerator(const Problem& problem, const RandomStructure* structure)
      : problem_(problem), structure_(structure), design_(problem.subsystems().size()) {}

  std::vector<Enumerated> run() {
    const RandomStructure series;
    const RandomStructure& structure = structure_ != nullptr ? *structure_ : series;
    for (copies_ = structure.least; copies_ <= structure.most; ++copies_) {
      ways_.clear();
      for (const Subsystem& subsystem : problem_.subsystems()) {
        ways_.push_back(ways_to_equip(subsystem, ways_.size() < structure.outside ? 1 : copies_));
      }
      visit(0, {0, 0, std::vector<std::int64_t>(problem_.limits().size())});
    }
    return std::move(found_);
  }

 private:
  struct Way {
    std::vector<int> counts;
    double loss;
    std::vector<std::int64_t> use;
    int units = 0;
  };

  [[nodiscard]] std::vector<Way> ways_to_equip(const Subsystem& subsystem, int instances) const {
    std::vector<Way> ways;
    const std::size_t kinds = subsystem.components.size();
    for (int code = 0; code < std::pow(kMostUnits + 1, kinds); ++code) {
      Way way{{}, 0, std::vector<std::int64_t>(problem_.limits().size())};
      bool in_stock = true;
      int digits = code;
      for (const Component& component : subsystem.components) {
        const int count = way.counts.emplace_back(digits % (kMostUnits + 1));
        digits /= kMostUnits + 1;
        in_stock &= count * instances <= component.stock.value_or(100);
        for (std::size_t r = 0; r < way.use.size(); ++r)
          way.use[r] += hundredths(component.amounts[r]) * instances * count;
      }
      const int units = std::accumulate(way.counts.begin(), way.counts.end(), 0);
      const bool waits = subsystem.standby == Standby::cold || subsystem.standby == Standby::warm;
      std::int64_t installed = 0;
      for (std::size_t j = 0; j < kinds; ++j) installed += way.counts[j] * supply_of(subsystem, j);
      const bool mixes = std::ranges::max(way.counts) < units;
      way.units = units * instances;
      way.loss = std::numeric_limits<double>::infinity();
      if (units == 0 && subsystem.min_units == 0) ways.push_back(way);
      if (!in_stock || units < std::max(subsystem.min_units, subsystem.required) ||
          units > subsystem.max_units || (mixes && (waits || !problem_.mixing())) ||
          installed < hundredths(subsystem.demand.value_or(0)))
        continue;
      way.loss = loss_of_way(subsystem, way.counts);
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
      if (!std::ranges::all_of(problem_.constraints(), [&](const auto& c) { return holds(c); }))
        return;
      found_.push_back(so_far);
      if (structure_ == nullptr) return;
      std::vector<double> losses(design_.size());
      std::ranges::transform(design_, losses.begin(), &Way::loss);
      found_.back().loss = structure_->loss(losses, copies_);
      return;
    }
    Enumerated next = so_far;
    for (const Way& way : ways_[i]) {
      design_[i] = &way;
      next.units = so_far.units + way.units;
      next.loss = so_far.loss + way.loss;
      next.worst_loss = std::max(so_far.worst_loss, way.loss);
      std::ranges::transform(so_far.use, way.use, next.use.begin(), std::plus{});
      visit(i + 1, next);
    }
  }

  const Problem& problem_;
  const RandomStructure* structure_;
  int copies_ = 1;
  std::vector<std::vector<Way>> ways_;
  std::vector<const Way*> design_;
  std::vector<Enumerated> found_;
};

}  // namespace

Problem random_problem(std::uint64_t seed, const Features& features, RandomStructure* structure) {
  Dice dice(seed);
  Catalog catalog = random_catalog(dice, features);
  Rules rules{.mixing = !dice.one_in(4)};
  for (std::size_t r = 0; r < catalog.resources.size(); ++r) {
    double average = 0;
    for (const Subsystem& subsystem : catalog.subsystems) {
      const auto& components = subsystem.components;
      average += (subsystem.demand ? 1.5 : 1) * subsystem.required *
                 components[dice.below(components.size())].amounts[r].to_double();
    }
    const auto limit = std::llround(average * dice.between(90, 300));
    if (!dice.one_in(8)) rules.limits.push_back({catalog.resources[r], Decimal(limit, -2)});
  }
  for (int count = features.constraints ? dice.between(1, 4) : 0; count > 0; --count) {
    rules.constraints.push_back(random_constraint(dice, catalog));
  }
  if (features.structure) {
    *structure = random_structure(dice, catalog.subsystems.size());
    rules.structure = parse_structure(structure->text, "structure", catalog);
  }
  return {std::move(catalog), std::move(rules)};
}

std::vector<Enumerated> feasible_designs(const Problem& problem, const RandomStructure* structure) {
  return Enumerator(problem, structure).run();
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
