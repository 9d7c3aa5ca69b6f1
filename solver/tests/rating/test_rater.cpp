#include "problem/flat_design.hpp"
#include "random_designs.hpp"

namespace rap::test {
namespace {

std::vector<double> chosen_in(const Problem& problem, const GivenDesign& given) {
  const Problem fixed = problem.with_choices(given.choices);
  std::vector<double> chosen;
  for (const Subsystem& subsystem : fixed.subsystems()) {
    for (const Component& own : subsystem.components) {
      if (own.range) chosen.push_back(Decimal::parse(own.reliability.to_string()).to_double());
    }
  }
  return chosen;
}

/// With a limit that the design meets exactly, or misses by its last digit.
Problem with_limit_near(Dice& dice, const Problem& problem, const GivenDesign& design) {
  const std::optional<Evaluation> exact = figures_of(problem, design);
  if (!exact || exact->resources[0] <= 0) return problem;
  const Decimal use = exact->resources[0];
  return problem.with_limit(0, Decimal(use.mantissa() - dice.between(0, 1), use.exponent()));
}

void require_as_checked(const Problem& problem, const Rater::Rating& rating,
                        const Evaluation& exact) {
  REQUIRE(rating.feasible == exact.feasible());
  CAPTURE(rating.log_reliability);
  CAPTURE(exact.log_reliability);
  REQUIRE((close(rating.log_reliability, exact.log_reliability, 1e-10) ||
           std::abs(rating.log_reliability - exact.log_reliability) < 1e-290));
  std::size_t exceeded = 0;
  for (std::size_t r = 0; r < rating.use.size(); ++r) {
    const double use = exact.resources[r].to_double();
    REQUIRE(std::abs(rating.use[r] - use) <= 1e-12 * (1 + std::abs(use)));
    const Decimal limit = problem.limits()[r].value_or(exact.resources[r]);
    REQUIRE((rating.excess[r] > 0) == (exact.resources[r] > limit));
    REQUIRE(std::abs(rating.excess[r] - std::max(use - limit.to_double(), 0.0)) <=
            1e-12 * (1 + std::abs(use)));
    exceeded += rating.excess[r] > 0 ? 1 : 0;
  }
  REQUIRE((rating.violation > 0) == (exact.violations.size() > exceeded));
}

TEST_CASE("the rater agrees with the checker under every scheme, structure and rule") {
  std::uint64_t feasible = 0;
  for (std::uint64_t seed = 0; seed < trials(2000); ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const Problem stated = any_problem(dice).problem();
    const GivenDesign first = any_design(dice, stated);
    const Problem problem = with_limit_near(dice, stated, first);
    Rater rater(problem);
    for (int k = 0; k < 10; ++k) {
      const GivenDesign given = k % 9 == 0 ? first : any_design(dice, problem);
      const Rater::Rating& rating = rater.rate(flatten(given.design), chosen_in(problem, given));
      if (const std::optional<Evaluation> exact = figures_of(problem, given)) {
        require_as_checked(problem, rating, *exact);
      } else {
        REQUIRE((!rating.feasible && rating.violation > 0 && std::isinf(rating.log_reliability)));
      }
      feasible += rating.feasible ? 1 : 0;
    }
  }
  CHECK(feasible > trials(1000));
}

TEST_CASE("checking many designs finds what checking each does") {
  for (std::uint64_t seed = 0; seed < trials(1500); ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const Problem stated = any_problem(dice).problem();
    if (!stated.has_formulas()) continue;
    const GivenDesign first = any_design(dice, stated);
    const Problem problem = with_limit_near(dice, stated, first);
    GivenChecker checker(problem);
    for (int k = 0; k < 5; ++k) {
      const GivenDesign given = k == 0 ? first : any_design(dice, problem);
      const std::optional<Evaluation> exact = figures_of(problem, given);
      if (!exact) {
        REQUIRE_THROWS_AS(checker.check(given), InputError);
        continue;
      }
      const Evaluation quick = checker.check(given);
      REQUIRE(quick.log_reliability == exact->log_reliability);
      REQUIRE(quick.violations.size() == exact->violations.size());
      REQUIRE(close(quick.resources[0].to_double(), exact->resources[0].to_double(), 1e-11));
    }
  }
}

TEST_CASE("the rater decides limits that doubles cannot, and refuses what is no design") {
  const Catalog catalog =
      catalog_from("subsystem,component,reliability,cost\na,x,.9,0.1\na,y,.9,1e-25\nb,x,.9,0.2");
  Rater rater(Problem(catalog, {.limits = {{"cost", Decimal::parse("0.3")}}}));
  CHECK(rater.rate(std::array{1, 0, 1}).feasible);
  CHECK_FALSE(rater.rate(std::array{1, 1, 1}).feasible);
  CHECK(rater.rate(std::array{1, 1, 1}).excess[0] > 0);
  check_mentions(error_of([&] { rater.rate(std::array{1, 1}); }), "2 counts and needs 3");
  check_mentions(error_of([&] { rater.rate(std::array{1, -1, 1}); }), "count -1");

  Rater series(rrap_problem("series", 110, 175, 200));
  const std::array counts{3, 2, 2, 3, 3};
  check_mentions(error_of([&] { series.rate(counts); }), "0 reliabilities and needs 5");
  check_mentions(error_of([&] { series.rate(counts, std::array{.8, .8, .8, .8, 1.1}); }), "1.1");
  // The cost divides by ln(r).
  CHECK_FALSE(series.rate(counts, std::array{.8, .8, .8, .8, 1.0}).feasible);
  CHECK(series.rate(counts, std::array{.7, .7, .7, .7, 1e-320}).violation == 1);
}

}  // namespace
}  // namespace rap::test
