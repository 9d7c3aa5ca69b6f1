#include "choices.hpp"

#include <array>

#include "judging.hpp"

namespace rap::test {
namespace {

constexpr std::array kFormulasInR{
    "a * n * (-1 / ln(r))^0.7 / 4",
    "a * n * (0.2 + sqrt(r))",
    "a * n * (1 + 40 * (r - 0.6)^2 * (r - 0.9)^2 + r)",
    "a * n * min(2 * r, 1 + r / 2, 4 * (1 - r) + 1)",
    "a * (n + 3 * exp(-200 * (r - 0.8)^2) + 2 * r)",
    "a * n / (1.05 - r) / 4",
    "a * n^r * (r^2 - r + 1)",
};

const ExactOptions kPatient{{.time_limit = 120}};
/// Any design on the grid serves for comparing, and proving the best of so many options can be
/// slow.
const ExactOptions kOnTheGrid{{.time_limit = 10}};

bool takes_a_range(const Subsystem& subsystem) {
  return subsystem.standby == Standby::active && subsystem.common_cause == 0 && !subsystem.demand &&
         !subsystem.test_interval && !is_chain(subsystem) &&
         std::ranges::none_of(subsystem.components,
                              [](const Component& c) { return c.life || c.installed > 0; });
}

void add_ranges(Dice& dice, Catalog& catalog) {
  const std::size_t first = dice.below(kFormulasInR.size());
  catalog.formulas = {std::string("r0 = ") + kFormulasInR[first]};
  if (catalog.resources.size() > 1 && dice.one_in(3))
    catalog.formulas.push_back(std::string("r1 = ") +
                               kFormulasInR[1 + dice.below(kFormulasInR.size() - 1)]);
  catalog.parameters = {"a"};
  for (Subsystem& subsystem : catalog.subsystems) {
    const bool has_ranges = takes_a_range(subsystem) && !dice.one_in(5);
    for (Component& component : subsystem.components) {
      component.parameters = {component.amounts[0]};
      if (!has_ranges || dice.one_in(6)) continue;
      component.range = {
          Probability::parse(
              first > 0 && dice.one_in(8) ? "0" : dice.one_of(std::array{"0.3", "0.5", "0.75"})),
          Probability::parse(first > 0 && dice.one_in(8)
                                 ? "1"
                                 : dice.one_of(std::array{"0.75", "0.95", "0.9999"}))};
    }
  }
}

/// With a component of its own for each of some reliabilities in every range.
RandomProblem on_a_grid(RandomProblem made, int steps) {
  for (std::size_t i = 0; i < made.catalog.subsystems.size(); ++i) {
    std::vector<Component>& components = made.catalog.subsystems[i].components;
    for (std::size_t j = 0, count = components.size(); j < count; ++j) {
      const std::optional<ReliabilityRange> range =
          std::exchange(components[j].range, std::nullopt);
      if (!range) continue;
      components[j].reliability = range->least;
      for (int step = 1; step <= steps; ++step) {
        Component finer = components[j];
        finer.name += fmt::format("_{}", step);
        finer.reliability = Probability::parse(fmt::format(
            "{:.8f}", std::lerp(range->least.works(), range->most.works(), 1.0 * step / steps)));
        components.push_back(finer);
        for (Constraint& constraint : made.rules.constraints) {
          for (const Constraint::Term& term : std::vector(constraint.terms)) {
            if (term.subsystem == i && term.component == j)
              constraint.terms.push_back({i, components.size() - 1, term.coefficient});
          }
        }
      }
    }
  }
  return made;
}

/// Whether a search ended with no proof. That is counted, unless a unit is so nearly perfect that
/// the next double changes its chance of failing by much.
bool is_left_open(const Result& result, Tally& tally) {
  if (result.status == Status::optimal || result.status == Status::infeasible) return false;
  const bool lacks_digits = result.status == Status::bounded && result.solution &&
                            std::ranges::any_of(result.solution->choices, [](const Choice& own) {
                              return own.reliability.fails() < 1e-5;
                            });
  if (!lacks_digits) ++tally[kLeftOpen];
  return true;
}

void compare_with_grid(Dice& dice, const RandomProblem& made, Tally& tally) {
  const Problem problem = made.problem();
  if (!problem.has_choices()) return;
  const Problem grid =
      on_a_grid(made, made.structure || !made.rules.constraints.empty() ? 12 : 60).problem();
  const Result coarse = solve_exact(grid, kOnTheGrid);
  if (!coarse.solution && coarse.status != Status::infeasible) return;
  // A system that works less often than 1e-130 takes long, and tells nothing new.
  constexpr double kHopeless = 300;
  if (loss_in(coarse) > kHopeless && std::isfinite(loss_in(coarse))) return;
  const Result best = solve_exact(problem, kPatient);
  if (std::isinf(loss_in(coarse)) && best.loss_bound > kHopeless) return;
  if (is_left_open(best, tally)) {
    demand(no_more(best.loss_bound, loss_in(coarse)), "a bound of {} cuts off {}", best.loss_bound,
           loss_in(coarse));
    return;
  }
  demand(best.status == Status::optimal, "the status is {}", to_string(best.status));
  demand(no_more(loss_in(best), loss_in(coarse)), "proved {}, but the grid has {}", loss_in(best),
         loss_in(coarse));
  tally["beats the grid"] += loss_in(best) < 0.9999 * loss_in(coarse) ? 1 : 0;
  demand_valid_bound(solve_exact(problem, {.memory_limit = std::size_t{10'000} << dice.below(6)}),
                     loss_in(best));
  if (!dice.one_in(3) || !(loss_in(coarse) > 1e-200 && loss_in(coarse) < 100)) return;
  const Probability target = Probability::from_exposure(1.3137 * loss_in(coarse));
  const Result cheapest = solve_cheapest(problem, target, "r0", kPatient);
  const Solution rival =
      solve_cheapest(grid, target, "r0", kOnTheGrid).solution.value_or(coarse.solution.value());
  const double on_grid = rival.evaluation.resources[0].to_double();
  if (is_left_open(cheapest, tally)) {
    demand(no_more(cheapest.cost_bound.value(), on_grid), "a cost bound of {} cuts off {}",
           cheapest.cost_bound.value(), on_grid);
    return;
  }
  demand(cheapest.status == Status::optimal, "for a target, the status is {}",
         to_string(cheapest.status));
  const Solution& found = cheapest.solution.value();
  const double cost = found.evaluation.resources[0].to_double();
  demand(
      reaches(problem.with_choices(found.choices), found.design, target) && no_more(cost, on_grid),
      "a loss of {} costs {}, but {} on the grid", 1.3137 * loss_in(coarse), cost, on_grid);
  ++tally["cheapest choice"];
}

}  // namespace

void try_choices(Dice& dice, Features features, Tally& tally) {
  features.demand_curve = features.formulas = features.unlimited = features.installed = false;
  RandomProblem made = random_problem(dice, features);
  made.rules.mixing = false;
  add_ranges(dice, made.catalog);
  try {
    compare_with_grid(dice, made, tally);
  } catch (const InputError&) {
    // A part that never fails, or always does, can leave the first formula undefined.
    if (made.catalog.formulas[0].find("ln") == std::string::npos) throw;
  } catch (const std::exception& error) {
    throw std::logic_error(fmt::format("choices: {}\n{}", error.what(), made.text()));
  }
}

}  // namespace rap::test
