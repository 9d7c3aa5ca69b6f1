#include "certified.hpp"

#include "demands.hpp"
#include "invocation.hpp"
#include "support/process.hpp"

namespace rap::test {

void try_certificate(std::uint64_t seed, Tally& tally) {
  using enum Feature;
  Dice dice(seed);
  Features features;
  for (const Feature feature : {voting, limits, max_units, min_units, stock, no_mixing, at_most,
                                at_least, equality, extremes})
    features.set(feature, dice.one_in(2));
  const RandomProblem made = random_problem(dice, features, Size::beyond_brute_force);
  const Instance instance{"", made.problem()};
  const Result result = solve_exact(instance.problem, {{.time_limit = 10, .isolate_cbc = true}});
  if (result.status != Status::optimal) return;
  const ProgramRun run = run_program({"python3", RAP_CHECKER, "--seconds=3", "/dev/stdin"},
                                     to_certificate(instance, result.solution.value().design));
  const bool is_undecided = run.output.starts_with("UNDECIDED");
  demand(run.succeeded || is_undecided, "--seed {}, larger: {}{}\n{}", seed, run.output, run.errors,
         command_text(made, {}));
  ++tally.others[is_undecided ? "larger: too hard for the checker"
                              : "larger: confirmed by the checker"];
}

}  // namespace rap::test
