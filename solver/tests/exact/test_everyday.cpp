// The routes that problems of everyday size take, each against a method that shares little with it.

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "exact/search.hpp"
#include "helpers.hpp"
#include "knapsack/solution.hpp"
#include "on_cbc.hpp"
#include "questions/frontier_tracer.hpp"
#include "questions/sampler.hpp"
#include "trials/tunings.hpp"

namespace rap::test {
namespace {

std::string chained_rules(Dice& dice, int subsystems, int count) {
  std::string text;
  const auto any = [&] {
    return fmt::format("{}.{}", dice.between(1, subsystems), dice.between(1, 3));
  };
  for (int k = 0; k < count; ++k) {
    text += any();
    text += dice.one_of(std::array{" + ", " + ", " - "}) + any();
    if (dice.one_in(6)) text += " + 2 " + any();
    text += dice.one_of(std::array{" <= 2\n", " <= 3\n", " <= 3\n", " >= 1\n", " >= 0\n"});
  }
  return text;
}

TEST_CASE("chains of rules give CBC's optimum") {
  int feasible = 0;
  for (std::uint64_t seed = 0; seed < trials(40); ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const Catalog catalog =
        generate_catalog({static_cast<Family>(seed % 3), 12, 3, 2, 0.7, 0, seed});
    const Problem problem(
        catalog, {.limits = {{"cost", dice.between(90, 140)}, {"weight", dice.between(90, 140)}},
                  .max_units = 4,
                  .constraints = parse_constraints(chained_rules(dice, 12, dice.between(8, 20)),
                                                   "rules", catalog)});
    const Result result = solve_exact(problem);
    feasible += result.solution ? 1 : 0;
    // Without its cuts, CBC 2.10.8 misses the optimum of seed 22, which GLPK finds too.
    CHECK(close(result.solution ? loss_of(result) : INFINITY, loss_on_cbc(problem, true), 1e-8));
  }
  CHECK(feasible > trials(40) / 2);
}

/// The least chance of a shortage, over all counts from `size` on. `lacking` has the chance of each
/// amount, and the last size takes what money is left.
double least_shortage(const std::vector<Component>& sizes, std::size_t size, int money,
                      std::vector<double> lacking) {
  const auto capacity = static_cast<std::size_t>(sizes[size].capacity.value().to_double());
  const auto cost = static_cast<int>(sizes[size].amounts[0].to_double());
  const Probability& unit = sizes[size].reliability;
  double least = 1;
  for (;; money -= cost) {
    if (size + 1 < sizes.size())
      least = std::min(least, least_shortage(sizes, size + 1, money, lacking));
    if (money < cost) break;
    for (std::size_t x = 1; x < lacking.size(); ++x)
      lacking[x] = unit.fails() * lacking[x] +
                   (x + capacity < lacking.size() ? unit.works() * lacking[x + capacity] : 0);
  }
  return std::min(least, std::accumulate(lacking.begin() + 1, lacking.end(), 0.0));
}

TEST_CASE("a fleet is the best of all mixtures") {
  for (std::uint64_t seed = 0; seed < trials(30); ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const int demand = dice.between(200, 260);
    std::string text = "subsystem,component,reliability,capacity,cost,demand\n";
    for (int k = 0; k < 4; ++k) {
      const int capacity = 9 + 2 * k + dice.between(0, 1);
      text += fmt::format("s,{},0.{},{},{},{}\n", k, dice.between(93, 97), capacity,
                          capacity * 100 + dice.between(-30, 30), demand);
    }
    const int money = demand * dice.between(108, 160);
    const Problem problem(catalog_from(text), {.limits = {{"cost", money}}});
    std::vector<double> lacking(static_cast<std::size_t>(demand) + 1);
    lacking.back() = 1;
    const double expected = least_shortage(problem.subsystems()[0].components, 0, money, lacking);
    for (const Tuning& tuning : {Tuning{}, as_if_large()})
      CHECK(close(search_with(tuning, IntegerProblem(problem)).loss, -std::log1p(-expected), 1e-9));
  }
}

TEST_CASE("a swept curve has the points of the dynamic program") {
  for (std::uint64_t seed = 0; seed < trials(20); ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const Catalog catalog = generate_catalog(
        {static_cast<Family>(seed % 3), 7, 3, 2, 0.7, static_cast<int>(seed % 2), seed});
    const Problem problem(
        catalog, {.limits = {{"weight", dice.between(45, 70)}},
                  .max_units = 3,
                  .constraints = parse_constraints(
                      seed % 4 == 0 ? "1.1 + 2.1 <= 2\n2.2 + 3.1 >= 1\n3.2 - 4.1 <= 0" : "1.1 <= 3",
                      "rules", catalog)});
    const IntegerProblem integers(problem, IntegerProblem::FreeComponents::refuse,
                                  std::array<std::size_t, 1>{0});
    Watch watch({});
    Sampler sampler(integers, 1, watch);
    sampler.sweep_up();
    const std::vector<Solution> swept = sampler.points();
    std::vector<Solution> traced = trace_every_point(integers, 1, watch);
    std::ranges::reverse(traced);
    REQUIRE(swept.size() > 10);
    CHECK(std::ranges::equal(swept, traced, [](const Solution& a, const Solution& b) {
      return a.evaluation.resources[0] == b.evaluation.resources[0] &&
             close(a.evaluation.log_reliability, b.evaluation.log_reliability, 1e-11);
    }));
  }
}

TEST_CASE("a search on two threads finds the optimum, and the same design every time") {
  const Catalog catalog = generate_catalog({Family::split, 60, 4, 5, 0.7, 2, 3});
  Rules rules{.max_units = 5};
  for (const std::string& resource : catalog.resources) rules.limits.push_back({resource, 660});
  const IntegerProblem problem({catalog, rules});
  const Tuning branching{.core_methods = CoreMethods::branch_and_bound};
  Watch watch({}, Watch::kNoLimit, &branching);
  const exact::Outcome first = exact::search(problem, watch);
  CHECK(watch.work() > 1'000'000);
  CHECK(exact::search(problem, watch).design == first.design);
  CHECK(close(search_with({.core_methods = CoreMethods::meet_in_the_middle}, problem).loss,
              first.loss, 1e-9));
}

/// Over two components of which a subsystem takes one or two units, under two limits.
double least_loss_of_all(const IntegerProblem& problem, std::vector<double>& losses, Amount cost,
                         Amount weight) {
  if (cost > problem.rows()[0].capacity || weight > problem.rows()[1].capacity) return INFINITY;
  const std::size_t i = losses.size();
  if (i == problem.subsystems().size()) return system_loss(problem, losses, {});
  double least = INFINITY;
  for (const Part& part : {Part{0, 1}, Part{0, 2}, Part{1, 1}, Part{1, 2}}) {
    const std::span<const Amount> use =
        problem.amounts(2 * i + static_cast<std::size_t>(part.component));
    losses.push_back(problem.scheme(i).loss({&part, 1}));
    least = std::min(least, least_loss_of_all(problem, losses, cost + part.count * use[0],
                                              weight + part.count * use[1]));
    losses.pop_back();
  }
  return least;
}

TEST_CASE("the bounds of a ladder or of layers keep the best of all designs") {
  for (std::uint64_t seed = 0; seed < trials(30); ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const GenerateOptions options{static_cast<Family>(seed % 3), 8, 2, 2, 0.7, 0, seed};
    const Catalog catalog = generate_catalog(options);
    const std::string text =
        generate_structure(seed % 2 == 0 ? Topology::ladder : Topology::layered, options);
    const Problem problem(
        catalog, {.limits = {{"cost", dice.between(50, 60)}, {"weight", dice.between(50, 60)}},
                  .max_units = 2,
                  .mixing = false,
                  .structure = parse_structure(text, "file", catalog)});
    const IntegerProblem integers(problem);
    std::vector<double> losses;
    const double expected = least_loss_of_all(integers, losses, 0, 0);
    REQUIRE(expected < 1);
    Tuning tuning = as_if_large();
    for (const std::size_t work : {std::size_t{0}, Watch::kNoLimit}) {
      tuning.work_without_prices = work;
      CHECK(close(search_with(tuning, integers).loss, expected, 1e-9));
    }
  }
}

}  // namespace
}  // namespace rap::test
