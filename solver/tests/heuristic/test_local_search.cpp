#include "helpers.hpp"
#include "heuristic/tabu_search.hpp"
#include "knapsack/solution.hpp"
#include "trials/random_problem.hpp"

namespace rap::test {
namespace {

TEST_CASE("the local search gives feasible designs at their true loss, and mostly the best") {
  std::uint64_t feasible = 0;
  std::uint64_t optimal = 0;
  for (std::uint64_t seed = 0; seed < trials(1000); ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const RandomProblem made = random_problem(dice, random_features(dice, seed)
                                                        .set(Feature::chosen_r, false)
                                                        .set(Feature::wide_amounts, false));
    if (made.is_unbounded) continue;
    const IntegerProblem problem(made.problem());
    if (problem.is_coupled()) continue;  // The second opinion rates those designs anew.
    Watch watch({});
    double loss = kInfinity;
    Design design;
    heuristic::tabu_search(problem, {}, 30, watch, [&](const heuristic::Rival& rival) {
      std::tie(design, loss) = std::tie(rival.design, rival.loss);
    });
    if (loss < kInfinity) REQUIRE_NOTHROW(certify(problem.problem(), design, loss, watch));
    const double optimum = exact::search(problem, watch).loss;
    REQUIRE(loss >= optimum * (1 - kOptimalityTolerance) - kLeastFailure);
    feasible += optimum < kInfinity ? 1 : 0;
    optimal += optimum < kInfinity && loss <= optimum * 1.01 ? 1 : 0;
  }
  CHECK(optimal > feasible * 9 / 10);
}

}  // namespace
}  // namespace rap::test
