#include <algorithm>

#include "exact/on_cbc.hpp"
#include "helpers.hpp"
#include "trials/oracle.hpp"

namespace rap::test {
namespace {

TEST_CASE("CBC, which takes over when there are many constraints, finds the optimum too") {
  std::uint64_t solved = 0;
  for (std::uint64_t seed = 0; seed < trials(600); ++seed) {
    CAPTURE(seed);
    Features features{Feature::max_units, Feature::limits, Feature::at_most,
                      seed % 2 == 0 ? Feature::at_least : Feature::equality};
    features.set(Feature::extremes, seed % 4 < 2)
        .set(static_cast<Feature>(seed / 3 % kSchemes), seed % 3 == 0);
    const Oracle oracle(random_problem(seed, features));
    const IntegerProblem integers(oracle.made().problem());
    if (integers.plainly_infeasible() || !oracle.is_complete()) continue;
    Watch watch({});
    exact::Outcome outcome;
    const double optimum = oracle.least_loss();
    const std::optional<Status> status = exact::finish_on_cbc(integers, {}, 1e4, outcome, watch);
    REQUIRE(status == (optimum < kInfinity ? Status::optimal : Status::infeasible));
    REQUIRE(close(outcome.loss, optimum, kOptimalityTolerance));
    REQUIRE(outcome.lower_bound <= optimum);
    solved += optimum < kInfinity ? 1 : 0;
  }
  CHECK(solved > trials(150));
}

}  // namespace
}  // namespace rap::test
