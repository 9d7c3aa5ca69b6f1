#include <algorithm>

#include "exact/on_cbc.hpp"
#include "p6/parameters.hpp"
#include "support.hpp"
#include "trials/brute_force.hpp"

namespace rap::test {
namespace {

SchemeKind scheme_for(std::uint64_t seed) {
  return seed % 3 == 0 ? SchemeKind::any : SchemeKind::parallel;
}
Features features_for(std::uint64_t seed) {
  return {seed % 2 == 0, scheme_for(seed), seed % 5 == 0};
}

TEST_CASE("CBC, which takes over when there are many constraints, finds the optimum too") {
  std::uint64_t solved = 0;
  for (std::uint64_t seed = 0; seed < trials(800); ++seed) {
    CAPTURE(seed);
    const Problem problem = random_problem(seed, {seed % 2 == 0, scheme_for(seed), true});
    const IntegerProblem integers(problem);
    if (integers.plainly_infeasible()) continue;
    Watch watch({});
    exact::Outcome outcome;
    const double optimum = least_loss(feasible_designs(problem));
    const std::optional<Status> status = exact::finish_on_cbc(integers, {}, 1e4, outcome, watch);
    REQUIRE(status == (optimum < kInfinity ? Status::optimal : Status::infeasible));
    REQUIRE(close(outcome.loss, optimum, kOptimalityTolerance));
    REQUIRE(outcome.lower_bound <= optimum);
    solved += optimum < kInfinity ? 1 : 0;
  }
  CHECK(solved > trials(150));
}

TEST_CASE("the least value that an infeasible problem names is the least that works") {
  std::uint64_t explained = 0;
  for (std::uint64_t seed = 0; seed < trials(3000); ++seed) {
    CAPTURE(seed);
    const Problem problem = random_problem(seed, features_for(seed));
    const Result result = solve_exact(problem);
    for (std::size_t r = 0; result.status == Status::infeasible && r < problem.limits().size();
         ++r) {
      const std::vector<Enumerated> designs = feasible_designs(problem.with_limit(r, {}));
      if (designs.empty()) continue;
      ++explained;
      const std::int64_t least =
          std::ranges::min(designs, {}, [&](const Enumerated& d) { return d.use[r]; }).use[r];
      const std::string ending =
          problem.catalog().resources[r] + " that would do is " + Decimal(least, -2).to_string();
      CHECK(std::ranges::any_of(result.notes,
                                [&](const std::string& note) { return note.ends_with(ending); }));
    }
  }
  CHECK(explained > trials(50));
}

TEST_CASE("both forms of P6 bracket the optimum, and have one optimal value") {
  std::uint64_t compared = 0;
  for (std::uint64_t seed = 0; seed < trials(300); ++seed) {
    CAPTURE(seed);
    const Problem problem = random_problem(seed, {.constraints = seed % 4 == 0});
    const std::vector<Enumerated> designs = feasible_designs(problem);
    const double optimum = std::exp(-least_loss(designs));
    // Some of these L are not safe, and most leave a partial top cell.
    P6Options options{
        .lower_bound = 0.3 + 0.11 * static_cast<double>(seed % 7),
        .epsilon = seed % 2 == 0 ? 0.1 : 0.04,
        .rho = 0.3,
        .epsilon_min = 0.02,
        .tangents = 1 + static_cast<int>(seed % 5),
        .approximation = seed % 11 == 0 ? Approximation::cell_ceiling : Approximation::tangents};
    std::vector<std::optional<double>> values;
    for (const Form form : {Form::extended, Form::literal}) {
      options.form = form;
      const Result result = solve_p6(problem, options);
      REQUIRE(result.solution.has_value() == !designs.empty());
      if (designs.empty()) {
        REQUIRE(result.status == Status::infeasible);
        continue;
      }
      REQUIRE(check(problem, solution_of(result).design).feasible());
      REQUIRE(reliability_of(result) <= optimum + 1e-15);
      REQUIRE(optimum <= result.upper_bound + 1e-15);
      values.push_back(result.iterations.at(0).exp_objective);
    }
    if (designs.empty()) continue;
    REQUIRE(close(values[0].value_or(0), values[1].value_or(0), 1e-7));
    compared += values[0] ? 1 : 0;
  }
  CHECK(compared > trials(100));
}

TEST_CASE("P6 with its own parameters brackets the optimum, extreme reliabilities included") {
  for (std::uint64_t seed = 0; seed < trials(300); ++seed) {
    CAPTURE(seed);
    const Problem problem = random_problem(seed, {.extreme_reliabilities = true});
    const std::vector<Enumerated> designs = feasible_designs(problem);
    if (p6::least_reliability(problem) < 1e-6) {
      CHECK_THROWS_AS(solve_p6(problem), InputError);
      continue;
    }
    const Result result =
        solve_p6(problem, {.form = seed % 6 == 0 ? Form::literal : Form::extended});
    REQUIRE(result.solution.has_value() == !designs.empty());
    REQUIRE(result.status != Status::failed);
    if (designs.empty()) continue;
    REQUIRE(loss_of(result) >= least_loss(designs) * (1 - 1e-12));
    REQUIRE(std::exp(-least_loss(designs)) <= result.upper_bound * (1 + 1e-12));
  }
}

}  // namespace
}  // namespace rap::test
