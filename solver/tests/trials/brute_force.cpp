#include "brute_force.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>

namespace rap::test {
namespace {

std::int64_t supply_of(const Subsystem& subsystem, std::size_t j) {
  return subsystem.demand ? hundredths(subsystem.components[j].capacity.value_or(0)) : 100;
}

using Sides = RandomStructure::Sides;

double loss_at_sides(const Sides& sides) {
  return static_cast<double>(sides.fails < 0.5 ? -std::log1p(-sides.fails)
                                               : -std::log(sides.works));
}

/// Follows the chance of each supply through every common cause and every unit. `time` is the share
/// of a test interval that has passed.
Sides unit_by_unit(const Subsystem& subsystem, const std::vector<int>& counts, std::int64_t demand,
                   long double time = 1) {
  const long double beta = subsystem.common_cause.to_double();
  using Chances = std::map<std::int64_t, long double>;
  Chances chances{{0, 1}};
  for (std::size_t j = 0; j < counts.size(); ++j) {
    if (counts[j] == 0) continue;
    const Probability& unit = subsystem.components[j].reliability;
    long double log =
        unit.fails() < 0.5 ? std::log1p(-unit.fails()) : std::log(0.0L + unit.works());
    if (time < 1) log *= std::pow(time, subsystem.components[j].life.value().shape);
    const auto odds = [&](long double share) {
      return share == 0 ? std::pair{1.0L, 0.0L}
                        : std::pair{std::exp(share * log), -std::expm1(share * log)};
    };
    const auto [up, down] = odds(1 - beta);
    Chances spared = chances;
    for (int added = 0; added < counts[j]; ++added) {
      for (const auto& [supply, chance] : std::exchange(spared, {})) {
        spared[supply] += chance * down;
        spared[std::min(demand, supply + supply_of(subsystem, j))] += chance * up;
      }
    }
    const auto [spares, strikes] = odds(beta);
    for (auto& [supply, chance] : chances) chance *= strikes;
    for (const auto& [supply, chance] : spared) chances[supply] += chance * spares;
  }
  long double fails = 0;
  for (const auto& [supply, chance] : chances) fails += supply < demand ? chance : 0;
  return {chances[demand], fails};
}

/// By the tanh-sinh rule, at one fixed step.
Sides between_tests(const Subsystem& subsystem, const std::vector<int>& counts) {
  constexpr int kSteps = 12;
  Sides mean;
  for (int k = -40; k <= 40; ++k) {
    const long double t = static_cast<long double>(k) / kSteps;
    const long double odds = std::exp(3 * std::sinh(t));
    const long double weight = 3 * std::cosh(t) * odds / (1 + odds) / (1 + odds) / kSteps;
    const Sides now = unit_by_unit(subsystem, counts, 100L * subsystem.required, odds / (1 + odds));
    mean = {mean.works + weight * now.works, mean.fails + weight * now.fails};
  }
  return mean;
}

/// The checker's formulas for chains are tested against other kinds of model in test_schemes.cpp
/// and test_plant.cpp.
double loss_of_way(const Subsystem& subsystem, const std::vector<int>& counts) {
  if (subsystem.test_interval) return loss_at_sides(between_tests(subsystem, counts));
  if (subsystem.standby == Standby::active && !is_chain(subsystem)) {
    return loss_at_sides(
        unit_by_unit(subsystem, counts, hundredths(subsystem.demand.value_or(subsystem.required))));
  }
  Subsystem alone = subsystem;
  alone.min_units = 1;
  for (Component& component : alone.components) component.amounts = component.parameters = {};
  return -check(Problem({{}, {alone}}, {}), {counts}).log_reliability;
}

class Enumerator {
 public:
  Enumerator(const Problem& problem, const std::optional<RandomStructure>& structure,
             std::size_t most_steps)
      : problem_(problem),
        structure_(structure),
        steps_left_(most_steps),
        levels_(problem.catalog().demand_curve.value_or(DemandCurve{{{}}}).levels),
        design_(problem.subsystems().size()),
        sides_(design_.size()) {
    for (const auto& limit : problem.limits())
      room_.push_back(limit ? hundredths(*limit) : INT64_MAX);
    for (const Subsystem& subsystem : problem.subsystems()) {
      Way& kept = kept_.emplace_back(Way{{}, std::vector<std::int64_t>(room_.size())});
      for (const Component& component : subsystem.components) {
        kept.units += problem.kept(component);
        for (std::size_t r = 0; r < room_.size(); ++r)
          kept.use[r] += hundredths_used(problem.catalog(), component, r, problem.kept(component));
      }
      add_ways(subsystem, {{}, std::vector<std::int64_t>(room_.size()), kept.units},
               ways_.emplace_back());
    }
  }

  std::vector<Enumerated> run() {
    for (const std::vector<int>& copies :
         structure_ ? structure_->choices_of_copies() : std::vector<std::vector<int>>(1)) {
      copies_ = copies;
      visit(0, {0, 0, std::vector<std::int64_t>(room_.size())});
    }
    return std::move(found_);
  }

 private:
  struct Way {
    std::vector<int> counts;
    std::vector<std::int64_t> use;  // Of the units that are added.
    int units = 0;
    std::vector<double> losses{};  // At each level. Found when a feasible design first has it.
  };

  void step() {
    if (steps_left_-- == 0) throw TooManyDesigns{};
  }

  [[nodiscard]] bool fits(const std::vector<std::int64_t>& use) const {
    return std::ranges::equal(use, room_, std::less_equal{});
  }

  [[nodiscard]] bool is_allowed(const Subsystem& subsystem, const Way& way) const {
    if (way.units == 0) return subsystem.min_units == 0;
    const bool waits = subsystem.standby == Standby::cold || subsystem.standby == Standby::warm ||
                       is_chain(subsystem);
    std::int64_t installed = 0;
    for (std::size_t j = 0; j < way.counts.size(); ++j)
      installed += way.counts[j] * supply_of(subsystem, j);
    return way.units >= std::max(subsystem.min_units, subsystem.required) &&
           (std::ranges::max(way.counts) == way.units || (!waits && problem_.mixing())) &&
           (problem_.catalog().demand_curve ||
            installed >= hundredths(subsystem.demand.value_or(0)));
  }

  void add_ways(const Subsystem& subsystem, Way way, std::vector<Way>& ways) {
    if (way.counts.size() == subsystem.components.size()) {
      step();
      if (is_allowed(subsystem, way)) ways.push_back(std::move(way));
      return;
    }
    const Component& component = subsystem.components[way.counts.size()];
    const auto used = [&](std::size_t r, int count) {
      return hundredths_used(problem_.catalog(), component, r, count);
    };
    // Under a unit limit, a formula may fall again.
    for (way.counts.push_back(problem_.kept(component));
         subsystem.max_units ? way.units <= *subsystem.max_units : fits(way.use);
         ++way.counts.back(), ++way.units) {
      if (fits(way.use)) add_ways(subsystem, way, ways);
      for (std::size_t r = 0; r < way.use.size(); ++r)
        way.use[r] += used(r, way.counts.back() + 1) - used(r, way.counts.back());
    }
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

  [[nodiscard]] std::vector<double> losses_of(const Subsystem& subsystem, const Way& way) const {
    if (way.units == 0) return std::vector<double>(levels_.size(), INFINITY);
    if (!problem_.catalog().demand_curve || !subsystem.demand)
      return std::vector<double>(levels_.size(), loss_of_way(subsystem, way.counts));
    std::vector<double> losses;
    losses.reserve(levels_.size());
    for (const DemandCurve::Level& level : levels_)
      losses.push_back(
          loss_at_sides(unit_by_unit(subsystem, way.counts, hundredths(level.demand))));
    return losses;
  }

  [[nodiscard]] double mean_loss(const std::vector<double>& losses) const {
    if (losses.size() == 1) return losses[0];
    Sides sum;
    for (std::size_t m = 0; m < losses.size(); ++m) {
      const Sides own = RandomStructure::sides_at(losses[m]);
      const double duration = levels_[m].duration.to_double();
      sum = {sum.works + duration * own.works, sum.fails + duration * own.fails};
    }
    return loss_at_sides(
        {sum.works / (sum.works + sum.fails), sum.fails / (sum.works + sum.fails)});
  }

  void accept(Enumerated design) {
    std::vector<double> losses(levels_.size());
    for (std::size_t m = 0; m < losses.size(); ++m) {
      for (std::size_t i = 0; i < design_.size(); ++i) {
        Way& way = *design_[i];
        if (way.losses.empty()) way.losses = losses_of(problem_.subsystems()[i], way);
        losses[m] += way.losses[m];
        if (m == 0) design.worst_loss = std::max(design.worst_loss, mean_loss(way.losses));
        if (structure_) sides_[i] = RandomStructure::sides_at(way.losses[m]);
      }
      if (structure_) losses[m] = structure_->loss(sides_, copies_);
    }
    design.loss = mean_loss(losses);
    found_.push_back(std::move(design));
  }

  void visit(std::size_t i, const Enumerated& so_far) {
    step();
    if (i == ways_.size()) {
      if (std::ranges::all_of(problem_.constraints(), [&](const auto& c) { return holds(c); }))
        accept(so_far);
      return;
    }
    const int instances = structure_ ? structure_->instances(i, copies_) : 1;
    const auto in_stock = [&](int count, const Component& component) {
      return count * instances <= component.stock.value_or(kMaxUnits);
    };
    const int built = problem_.keeps_installed() ? least_instances(structure_, i) : 0;
    Enumerated next = so_far;
    for (Way& way : ways_[i]) {
      design_[i] = &way;
      next.units =
          so_far.units + std::int64_t{way.units} * instances - std::int64_t{kept_[i].units} * built;
      for (std::size_t r = 0; r < next.use.size(); ++r)
        next.use[r] =
            so_far.use[r] + way.use[r] * instances + kept_[i].use[r] * (instances - built);
      if (fits(next.use) &&
          std::ranges::equal(way.counts, problem_.subsystems()[i].components, in_stock))
        visit(i + 1, next);
    }
  }

  const Problem& problem_;
  const std::optional<RandomStructure>& structure_;
  std::size_t steps_left_;
  std::vector<DemandCurve::Level> levels_;
  std::vector<std::int64_t> room_;
  std::vector<int> copies_;
  std::vector<Way> kept_;
  std::vector<std::vector<Way>> ways_;
  std::vector<Way*> design_;
  std::vector<RandomStructure::Sides> sides_;
  std::vector<Enumerated> found_;
};

}  // namespace

std::vector<Enumerated> feasible_designs(const Problem& problem,
                                         const std::optional<RandomStructure>& structure,
                                         std::size_t most_steps) {
  return Enumerator(problem, structure, most_steps).run();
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
