#include "questions.hpp"

#include <array>

#include "exact/quick_bound.hpp"
#include "exact/search.hpp"
#include "judging.hpp"
#include "questions/sampler.hpp"
#include "tunings.hpp"

namespace rap::test {
namespace {

struct Trial {
  Dice& dice;
  bool extreme;
  RandomProblem made;
  Problem problem = made.problem();
  std::vector<Enumerated> designs = feasible_designs(problem, made.structure, 1000);
  double optimum = least_loss(designs);
};

/// Returns whether there is a design.
bool demand_status(const Result& result, const std::vector<Enumerated>& designs) {
  demand(result.status == (designs.empty() ? Status::infeasible : Status::optimal),
         "the status is {}, with {} designs", to_string(result.status), designs.size());
  return !designs.empty();
}

/// Brute force cannot tell a tie from a tiny gain.
bool ties_are_clear(const Trial& trial, const Solution& solution) {
  const auto matters_little = [&](const SubsystemFigures& own) {
    const double share = own.importance * -std::expm1(-own.loss);
    return share > 0 && share < 1e-11 * solution.evaluation.unreliability;
  };
  return !trial.extreme &&
         std::ranges::none_of(subsystem_figures(trial.problem, solution.design), matters_little);
}

bool most_reliable(const Trial& trial) {
  const Result result = solve_exact(trial.problem);
  if (!demand_status(result, trial.designs)) return false;
  demand_valid_bound(result, trial.optimum);
  if (!ties_are_clear(trial, result.solution.value())) return true;
  const std::vector<std::int64_t> use = hundredths(result.solution.value().evaluation.resources);
  for (const Enumerated& other : trial.designs) {
    demand(other.loss > trial.optimum * (1 + 2e-15) || other.use == use ||
               !uses_no_more(other.use, use),
           "an equally reliable design uses less");
  }
  return true;
}

/// The search alone, by the routes that it would keep for larger problems.
bool by_other_routes(const Trial& trial) {
  Tuning tuning = trial.dice.one_in(3) ? as_if_large() : Tuning{};
  if (!trial.dice.one_in(3)) tuning.work_without_prices = 0;
  if (trial.dice.one_in(2)) tuning.core_methods = CoreMethods::branch_and_bound;
  const exact::Outcome outcome = search_with(tuning, IntegerProblem(trial.problem));
  demand_same(outcome.loss, trial.optimum);
  demand(outcome.lower_bound <= trial.optimum * (1 + 1e-12) + 1e-295, "{} is no bound on {}",
         outcome.lower_bound, trial.optimum);
  return outcome.design.has_value();
}

ExactOptions little_memory(Dice& dice) {
  return {.memory_limit = std::size_t{200} << dice.below(7)};
}

/// Now and then a question about cost is stopped too.
ExactOptions options_for(Dice& dice) {
  return dice.one_in(5) ? little_memory(dice) : ExactOptions{};
}

bool stopped(const Trial& trial) {
  if (trial.designs.empty()) return false;
  const Result result = solve_exact(trial.problem, little_memory(trial.dice));
  demand_valid_bound(result, trial.optimum);
  if (!trial.dice.one_in(3)) return result.status == Status::memory_limit;
  Watch watch({});
  const double bound = exact::quick_bound(IntegerProblem(trial.problem), watch);
  demand(no_more(bound, trial.optimum), "the quick bound {} is above {}", bound, trial.optimum);
  return result.status == Status::memory_limit;
}

bool cheapest(const Trial& trial) {
  if (trial.designs.empty()) return false;
  // Near some design's own loss, so that the target is sometimes just out of reach.
  const double near = trial.dice.one_in(3) ? trial.optimum : trial.dice.one_of(trial.designs).loss;
  const double allowed = near * (trial.dice.one_in(4) ? 0.9871 : 1.0137);
  if (allowed < 1e-200 || allowed > 600) return false;
  const bool by_units = trial.dice.one_in(3);
  const auto cost_of = [&](const Enumerated& design) {
    return by_units ? 100 * design.units : design.use[0];
  };
  std::vector<Enumerated> reaching = trial.designs;
  std::erase_if(reaching, [&](const Enumerated& design) { return design.loss > allowed; });
  // Where a design within the limit reaches the target, the limit changes nothing.
  const Problem problem = by_units ? trial.problem.with_unit_count()
                          : !reaching.empty() && trial.dice.one_in(2)
                              ? trial.problem.with_limit(0, std::nullopt)
                              : trial.problem;
  const std::size_t resource = by_units ? problem.catalog().resources.size() - 1 : 0;
  const Result result =
      solve_cheapest(problem, Probability::from_exposure(allowed),
                     problem.catalog().resources[resource], options_for(trial.dice));
  if (result.status == Status::memory_limit) {
    for (const Enumerated& design : reaching)
      demand(no_more(100 * result.cost_bound.value(), static_cast<double>(cost_of(design))),
             "the cost bound is too high");
    demand(!result.solution || no_more(loss_in(result), allowed), "the design misses the target");
    return false;
  }
  if (!demand_status(result, reaching)) return false;
  const Enumerated best = std::ranges::min(
      reaching, {}, [&](const Enumerated& d) { return std::pair(cost_of(d), d.loss); });
  const std::int64_t cost = hundredths(result.solution.value().evaluation.resources[resource]);
  demand(cost == cost_of(best), "a loss of {} costs {} hundredths, not {}", allowed, cost_of(best),
         cost);
  demand_same(loss_in(result), best.loss);
  return true;
}

bool least_expected_cost(const Trial& trial) {
  if (trial.designs.empty() && !trial.dice.one_in(8)) return false;
  const double failure_cost = std::pow(10, trial.dice.between(-1, trial.extreme ? 18 : 5));
  const Result result =
      solve_least_expected_cost(trial.problem, failure_cost, "r0", options_for(trial.dice));
  double least = INFINITY;
  for (const Enumerated& design : trial.designs) {
    least = std::min(
        least, static_cast<double>(design.use[0]) / 100 - failure_cost * std::expm1(-design.loss));
  }
  demand(no_more(result.cost_bound.value_or(0), least), "the cost bound is above {}", least);
  if (result.status == Status::memory_limit || !demand_status(result, trial.designs)) return false;
  demand_same(result.expected_cost.value_or(-1), least);
  return true;
}

bool weakest(const Trial& trial) {
  if (!trial.problem.is_series() || (trial.designs.empty() && !trial.dice.one_in(8))) return false;
  const Result result = solve_weakest(trial.problem);
  if (!demand_status(result, trial.designs)) return false;
  const double worst =
      std::ranges::max(subsystem_figures(trial.problem, result.solution.value().design), {},
                       &SubsystemFigures::loss)
          .loss;
  std::vector<Enumerated> designs = trial.designs;
  demand_same(worst, std::ranges::min(designs, {}, &Enumerated::worst_loss).worst_loss);
  std::erase_if(designs,
                [&](const Enumerated& d) { return d.worst_loss > worst * (1 + 1e-13) + 1e-300; });
  // Designs within the tolerance of the best weakest subsystem may count as equal to it.
  demand(no_more(loss_in(result), least_loss(designs)), "an equally strong design loses less");
  return true;
}

/// Over the first `axes` resources. Losses within `tie` count as equal.
std::vector<Enumerated> undominated(std::vector<Enumerated> designs, std::size_t axes, double tie) {
  for (Enumerated& design : designs) design.use.resize(axes);
  std::ranges::sort(designs, {}, [](const Enumerated& d) { return std::tie(d.use, d.loss); });
  std::vector<Enumerated> kept;
  for (const Enumerated& design : designs) {
    const auto beats = [&](const Enumerated& other) {
      return other.loss <= design.loss * (1 + tie) + 1e-300 && uses_no_more(other.use, design.use);
    };
    if (std::isfinite(design.loss) && std::ranges::none_of(kept, beats)) kept.push_back(design);
  }
  return kept;
}

/// By the route that a larger problem would take.
Frontier swept_frontier(const Problem& problem) {
  Frontier frontier;
  frontier.resources = {0};
  const IntegerProblem integers(problem, IntegerProblem::FreeComponents::refuse,
                                frontier.resources);
  // Its points would still need sifting by their true amounts.
  if (integers.is_rounded()) return trace_frontier(problem, {problem.catalog().resources[0]});
  Watch watch({});
  Sampler sampler(integers, 1, watch);
  sampler.sweep_up();
  frontier.points = sampler.points();
  return frontier;
}

bool frontier(const Trial& trial) {
  if (trial.designs.empty() && !trial.dice.one_in(8)) return false;
  std::vector<std::string> axes = trial.problem.catalog().resources;
  axes.resize(std::min<std::size_t>(axes.size(), 1 + trial.dice.below(2)));
  const std::vector<Enumerated> expected = undominated(trial.designs, axes.size(), 3e-15);
  const int wanted = trial.dice.one_in(2) ? 0 : trial.dice.one_in(4) ? 30 : 5;
  const bool sweeps = axes.size() == 1 && trial.problem.is_series() &&
                      !trial.problem.catalog().demand_curve && !trial.dice.one_in(3);
  const Frontier found = wanted > 0 ? sample_frontier(trial.problem, axes, wanted)
                         : sweeps   ? swept_frontier(trial.problem)
                                    : trace_frontier(trial.problem, axes);
  demand(found.points.empty() == expected.empty() &&
             (wanted == 0 || std::ssize(found.points) <= wanted),
         "{} points of {}", found.points.size(), expected.size());
  demand_undominated(found);
  for (const Solution& point : found.points) {
    std::vector<Enumerated> within = expected;
    std::erase_if(within, [&, use = use_in(found, point)](const Enumerated& other) {
      return !uses_no_more(other.use, use);
    });
    demand_same(loss_in(point), least_loss(within));
    demand(!ties_are_clear(trial, point) ||
               std::ranges::none_of(within,
                                    [&](const Enumerated& other) {
                                      return other.loss <= loss_in(point) * (1 + 2e-15) &&
                                             other.use != use_in(found, point);
                                    }),
           "an equally reliable design uses less than the point at a loss of {}", loss_in(point));
  }
  if (wanted > 0) return !expected.empty();
  for (const Enumerated& design : expected) {
    const auto matches = [&](const Solution& point) {
      return loss_in(point) <= design.loss * (1 + 1e-11) + 1e-295 &&
             uses_no_more(use_in(found, point), design.use);
    };
    demand(std::ranges::any_of(found.points, matches), "the point at a loss of {} is missing",
           design.loss);
  }
  // Where designs differ by about a tie, either may stand for both.
  if (!trial.extreme && undominated(expected, axes.size(), 1e-11).size() == expected.size())
    demand(found.points.size() == expected.size(), "the frontier has points that only tie");
  return !expected.empty();
}

Trial small_trial(Dice& dice, const Features& features) {
  while (true) {
    try {
      return {dice, features.extreme_reliabilities, random_problem(dice, features)};
    } catch (const TooManyDesigns&) {
      continue;
    }
  }
}

}  // namespace

void ask_questions(Dice& dice, const Features& features, Tally& tally) {
  const Trial trial = small_trial(dice, features);
  using Question = std::pair<const char*, bool (*)(const Trial&)>;
  // New problems find more faults than further questions about the same one.
  const std::array<Question, 2> searches{
      {{"most reliable", most_reliable}, {"by other routes", by_other_routes}}};
  const std::array<Question, 5> others{
      {{"stopped", stopped},
       {"cheapest", cheapest},
       {"least expected cost", least_expected_cost},
       {"frontier", frontier},
       trial.problem.is_series() ? Question{"weakest", weakest} : searches[1]}};
  for (const auto& [name, ask] : {dice.one_of(searches), dice.one_of(others)}) {
    try {
      tally[name] += ask(trial) ? 1 : 0;
    } catch (const std::exception& error) {
      throw std::logic_error(fmt::format("{}: {}\n{}", name, error.what(), trial.made.text()));
    }
  }
}

}  // namespace rap::test
