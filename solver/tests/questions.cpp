#include "questions.hpp"

#include <algorithm>
#include <array>

#include "exact/search.hpp"
#include "support.hpp"

namespace rap::test {
namespace {

struct Trial {
  std::uint64_t seed;
  Features features;
  RandomStructure structure{};
  Problem problem = random_problem(seed, features, &structure);
  std::vector<Enumerated> designs =
      feasible_designs(problem, features.structure ? &structure : nullptr);

  /// Returns whether there is a design.
  [[nodiscard]] bool require_status(const Result& result) const {
    REQUIRE(result.status == (designs.empty() ? Status::infeasible : Status::optimal));
    return !designs.empty();
  }
};

bool uses_no_more(const std::vector<std::int64_t>& a, const std::vector<std::int64_t>& b) {
  return std::ranges::equal(a, b, std::less_equal{});
}

bool same_loss(double found, double expected) {
  INFO(found, " against ", expected);
  const bool same =
      close(found, expected, kOptimalityTolerance) || std::max(found, expected) < 1e-295;
  CHECK(same);
  return same;
}

bool most_reliable(const Trial& trial) {
  const Result result = solve_exact(trial.problem);
  if (!trial.require_status(result)) return false;
  const double optimum = least_loss(trial.designs);
  REQUIRE(same_loss(loss_of(result), optimum));
  // Beside a huge loss, brute force cannot tell a tie from a tiny gain.
  if (trial.features.extreme_reliabilities) return true;
  const std::vector<std::int64_t> use = hundredths(solution_of(result).evaluation.resources);
  REQUIRE(std::ranges::none_of(trial.designs, [&](const Enumerated& other) {
    return other.loss <= optimum * (1 + 2e-15) && other.use != use && uses_no_more(other.use, use);
  }));
  return true;
}

/// A small module is never priced unless it is told to be.
bool most_reliable_by_prices(const Trial& trial) {
  Watch watch({});
  const exact::Outcome outcome =
      exact::search(IntegerProblem(trial.problem), watch, {.work_without_prices = 0});
  REQUIRE(same_loss(outcome.loss, least_loss(trial.designs)));
  REQUIRE(outcome.lower_bound <= least_loss(trial.designs) * (1 + 1e-12) + 1e-295);
  return outcome.design.has_value();
}

bool most_reliable_by_branching(const Trial& trial) {
  Watch watch({});
  const exact::Outcome outcome =
      exact::search(IntegerProblem(trial.problem), watch,
                    {.work_without_prices = 0, .methods = exact::CoreMethods::branching});
  REQUIRE(same_loss(outcome.loss, least_loss(trial.designs)));
  return outcome.design.has_value();
}

bool cheapest(const Trial& trial) {
  if (trial.designs.empty()) return false;
  // Near some design's own loss, so that the target is sometimes just out of reach.
  const double allowed = trial.designs[trial.seed % trial.designs.size()].loss *
                         (trial.seed % 8 < 2 ? 0.9871 : 1.0137);
  if (allowed < 1e-200 || allowed > 600) return false;
  const bool by_units = trial.seed % 3 == 0;
  const auto cost_of = [&](const Enumerated& design) {
    return by_units ? 100 * design.units : design.use[0];
  };
  const Problem problem = by_units ? trial.problem.with_unit_count() : trial.problem;
  const std::string resource = by_units ? "units" : problem.catalog().resources[0];
  const Result result = solve_cheapest(problem, Probability::from_exposure(allowed), resource);
  Trial reaching = trial;
  std::erase_if(reaching.designs, [&](const Enumerated& design) { return design.loss > allowed; });
  if (!reaching.require_status(result)) return false;
  const Enumerated best = std::ranges::min(
      reaching.designs, {}, [&](const Enumerated& d) { return std::pair(cost_of(d), d.loss); });
  REQUIRE(
      hundredths(
          solution_of(result).evaluation.resources[problem.catalog().resource_index(resource)]) ==
      cost_of(best));
  REQUIRE(same_loss(loss_of(result), best.loss));
  return true;
}

bool least_expected_cost(const Trial& trial) {
  const double failure_cost = std::pow(
      10, static_cast<double>(trial.seed % 7) * (trial.features.extreme_reliabilities ? 3 : 1) - 1);
  const Result result =
      solve_least_expected_cost(trial.problem, failure_cost, trial.problem.catalog().resources[0]);
  if (!trial.require_status(result)) return false;
  double least = std::numeric_limits<double>::infinity();
  for (const Enumerated& design : trial.designs) {
    least = std::min(
        least, static_cast<double>(design.use[0]) / 100 - failure_cost * std::expm1(-design.loss));
  }
  REQUIRE(same_loss(result.expected_cost.value_or(-1), least));
  return true;
}

bool weakest(const Trial& trial) {
  if (!trial.problem.is_series()) {
    check_mentions(error_of([&] { solve_weakest(trial.problem); }),
                   "--objective weakest has no meaning");
    return true;
  }
  const Result result = solve_weakest(trial.problem);
  if (!trial.require_status(result)) return false;
  const double worst =
      std::ranges::max(subsystem_figures(trial.problem, solution_of(result).design), {},
                       &SubsystemFigures::loss)
          .loss;
  std::vector<Enumerated> designs = trial.designs;
  REQUIRE(same_loss(worst, std::ranges::min(designs, {}, &Enumerated::worst_loss).worst_loss));
  std::erase_if(designs,
                [&](const Enumerated& d) { return d.worst_loss > worst * (1 + 1e-13) + 1e-300; });
  // Designs within the tolerance of the best weakest subsystem may count as equal to it.
  REQUIRE(loss_of(result) <= least_loss(designs) * (1 + kOptimalityTolerance) + 1e-295);
  return true;
}

bool frontier(const Trial& trial) {
  std::vector<std::string> axes = trial.problem.catalog().resources;
  axes.resize(std::min<std::size_t>(axes.size(), 1 + trial.seed / 2 % 2));
  std::vector<Enumerated> designs = trial.designs;
  for (Enumerated& design : designs) design.use.resize(axes.size());
  std::ranges::sort(designs, {}, [](const Enumerated& d) { return std::tie(d.use, d.loss); });
  const auto undominated = [&](double tie) {
    std::vector<Enumerated> kept;
    for (const Enumerated& design : designs) {
      const auto beats = [&](const Enumerated& other) {
        return other.loss <= design.loss * (1 + tie) + 1e-300 &&
               uses_no_more(other.use, design.use);
      };
      if (std::isfinite(design.loss) && std::ranges::none_of(kept, beats)) kept.push_back(design);
    }
    return kept;
  };
  const std::vector<Enumerated> expected = undominated(1e-11);
  // Where designs differ by about a tie, either may stand for both.
  if (trial.features.extreme_reliabilities || undominated(3e-15).size() != expected.size())
    return false;
  const Frontier traced = trace_frontier(trial.problem, axes);
  REQUIRE(traced.points.size() == expected.size());
  for (std::size_t k = 0; k < expected.size(); ++k) {
    std::vector<std::int64_t> use = hundredths(traced.points[k].evaluation.resources);
    use.resize(axes.size());
    REQUIRE(use == expected[k].use);
    REQUIRE(close(-traced.points[k].evaluation.log_reliability, expected[k].loss, 1e-12));
  }
  const int wanted = trial.seed % 3 == 0 ? 400 : 5;
  const Frontier sampled = sample_frontier(trial.problem, axes, wanted);
  REQUIRE(std::ssize(sampled.points) <= wanted);
  REQUIRE(sampled.points.empty() == expected.empty());
  for (const Solution& point : sampled.points) {
    std::vector<std::int64_t> use = hundredths(point.evaluation.resources);
    use.resize(axes.size());
    std::vector<Enumerated> within = expected;
    std::erase_if(within, [&](const Enumerated& other) { return !uses_no_more(other.use, use); });
    REQUIRE(same_loss(-point.evaluation.log_reliability, least_loss(within)));
  }
  return !expected.empty();
}

}  // namespace

void ask_every_question(Features features, std::uint64_t count) {
  const std::array questions{std::pair{"most reliable", &most_reliable},
                             std::pair{"by prices", &most_reliable_by_prices},
                             std::pair{"by branching", &most_reliable_by_branching},
                             std::pair{"cheapest", &cheapest},
                             std::pair{"least expected cost", &least_expected_cost},
                             std::pair{"weakest", &weakest},
                             std::pair{"frontier", &frontier}};
  std::array<std::uint64_t, questions.size()> answered{};
  for (std::uint64_t seed = 0; seed < trials(count); ++seed) {
    CAPTURE(seed);
    features.extreme_reliabilities = seed % 2 == 0;
    features.constraints = seed % 5 == 0;
    const Trial trial{seed, features};
    INFO(trial.structure.text);
    for (std::size_t q = 0; q < questions.size(); ++q) {
      INFO(std::string(questions[q].first));
      REQUIRE_NOTHROW(answered[q] += questions[q].second(trial) ? 1 : 0);
    }
  }
  for (const std::uint64_t answers : answered) CHECK(answers > trials(count) / 6);
}

}  // namespace rap::test
