#include "helpers.hpp"
#include "questions/second_opinion.hpp"
#include "random_designs.hpp"

namespace rap::test {
namespace {

/// `poorer` is the same problem within a slightly lower limit, so its best design is feasible.
void check_false_proof_is_caught(const Problem& stated, const Problem& poorer) {
  const IntegerProblem problem(stated);
  Watch watch({});
  exact::Outcome outcome = exact::search(IntegerProblem(poorer), watch);
  REQUIRE(outcome.status == Status::optimal);
  CHECK_THROWS_AS(SecondOpinion(problem, {}, watch).review(outcome), std::logic_error);
  outcome = exact::search(problem, watch);
  CHECK_FALSE(SecondOpinion(problem, {}, watch).review(outcome));
}

TEST_CASE("a design that a neighbour beats is never passed as proved") {
  check_false_proof_is_caught(fyffe(191), fyffe(186));
}

TEST_CASE("reliabilities that could be higher are never passed as proved") {
  check_false_proof_is_caught(rrap_problem("series", 110, 175, 200),
                              rrap_problem("series", 110, 174, 200));
}

TEST_CASE("a feasible design that beats the proved optimum is an internal failure") {
  const Result best = solve_exact(fyffe(191));
  const Evaluation& given = solution_of(best).evaluation;
  CHECK_NOTHROW(require_consistent(given, best));
  CHECK_THROWS_AS(require_consistent(given, solve_exact(fyffe(190))), std::logic_error);
  CHECK_THROWS_AS(require_consistent(given, solve_exact(fyffe(10))), std::logic_error);
}

}  // namespace
}  // namespace rap::test
