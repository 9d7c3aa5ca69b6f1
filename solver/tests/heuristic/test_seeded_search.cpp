#include "random_designs.hpp"

namespace rap::test {
namespace {

std::vector<Design> trail_of(const Instance& instance, std::uint64_t seed) {
  std::vector<Design> trail;
  const Result result = search_locally(
      instance,
      {.seed = seed, .on_design = [&](const GivenDesign& own) { trail.push_back(own.design); }});
  CHECK(result.status == Status::bounded);
  CHECK(solution_of(result).design == trail.back());
  return trail;
}

TEST_CASE("the local search follows its seed, and reports only ever better feasible designs") {
  const Instance small{"",
                       {generate_catalog({.family = Family::independent, .subsystems = 6}),
                        {.limits = {{"cost", 90}, {"weight", 90}}}}};
  const std::vector<Design> trail = trail_of(small, 1);
  CHECK(trail == trail_of(small, 1));
  CHECK(trail != trail_of(small, 2));
  double best = 0;
  for (const Design& design : trail) {
    const Evaluation evaluation = check(small.problem, design);
    CHECK(evaluation.feasible());
    CHECK(evaluation.reliability > std::exchange(best, evaluation.reliability));
  }
  CHECK(best == reliability_of(solve_instance(small)));
}

TEST_CASE("the local search gives checked designs for any problem and question") {
  using Asked = Instance::Question::Kind;
  std::uint64_t found = 0;
  for (std::uint64_t seed = 0; seed < trials(400); ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    Instance instance{"", any_problem(dice).problem()};
    const Problem& problem = instance.problem;
    if (seed % 3 == 1) instance.question = {Asked::cheapest, Probability::parse("0.3"), {}, "r0"};
    if (seed % 3 == 2 && !problem.has_choices())
      instance.question = {Asked::least_expected_cost, {}, 100, "r0"};
    // It is stopped after so much work, which is the same on every machine.
    std::atomic<bool> stop = false;
    int polls = 0;
    const Result result = search_locally(
        instance, {{.interrupt = &stop, .on_poll = [&] { stop = ++polls > 20; }}, seed});
    if (!result.solution) continue;
    ++found;
    const Solution& own = *result.solution;
    const Evaluation evaluation = check_given(problem, {own.design, own.choices});
    REQUIRE(evaluation.feasible());
    REQUIRE((seed % 3 != 1 || evaluation.reliability >= 0.3));
    if (result.expected_cost) {
      REQUIRE(close(*result.expected_cost,
                    evaluation.resources[0].to_double() + 100 * evaluation.unreliability, 1e-9));
    }
  }
  CHECK(found > trials(150));
}

TEST_CASE("the local search comes close where reliability is a choice, and refuses the weakest") {
  const Result result = search_locally({"", rrap_problem("series", 110, 175, 200)});
  CHECK(reliability_of(result) > 0.93167);
  CHECK(reliability_of(result) < 0.931682388);
  check_mentions(error_of([] {
                   search_locally({"", fyffe(191), {Instance::Question::Kind::weakest}});
                 }),
                 "--objective weakest");
}

}  // namespace
}  // namespace rap::test
