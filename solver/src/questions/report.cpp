#include "questions/report.hpp"

#include <fmt/format.h>

#include "exact/quick_bound.hpp"
#include "knapsack/solution.hpp"
#include "questions/infeasibility.hpp"

namespace rap {

Watch watch_for(const Problem& problem, const ExactOptions& options) {
  Watch watch(options.control, options.memory_limit, options.tuning);
  watch.reserve(3e-5 * static_cast<double>(problem.subsystems().size()) - 0.5);
  return watch;
}

IntegerProblem presolve(const Problem& problem, Watch& watch,
                        std::span<const std::size_t> tracked) {
  const Watch::Step step(watch, Method::presolve);
  return IntegerProblem(problem, IntegerProblem::FreeComponents::refuse, tracked);
}

void bound_if_stopped(const IntegerProblem& problem, exact::Outcome& outcome, Watch& watch) {
  if (problem.components().size() > Tuning::kMostComponentsToBound ||
      problem.problem().has_choices())
    return;
  if (outcome.is_finished() || (!outcome.prices.empty() && outcome.lower_bound > 0) ||
      problem.plainly_infeasible())
    return;
  const Watch::Step step(watch, Method::quick_bound);
  Watch last = watch.afterwards(Tuning::kSecondsForBound);
  outcome.prove(exact::quick_bound(problem, last), last);
}

Result report(const Problem& problem, exact::Outcome outcome, Watch& watch) {
  Result result;
  try {
    if (outcome.status == Status::infeasible) {
      result = without_working_design(problem, watch);
    } else {
      result.status = outcome.status;
      result.loss_bound = outcome.lower_bound;
      result.upper_bound = std::min(1.0, std::nextafter(std::exp(-outcome.lower_bound), 2));
    }
    if (outcome.design) {
      result.solution = certify(problem.with_choices(outcome.choices), std::move(*outcome.design),
                                outcome.loss, watch);
      result.solution->choices = std::move(outcome.choices);
    }
  } catch (const Stopped& stopped) {
    result.status = stopped.reason;
    result.notes.emplace_back("a design was found, but there was no time left to recheck it");
  }
  if (result.status == Status::bounded)
    result.notes.emplace_back(result.solution
                                  ? "17 digits are too few to close the gap: those of a "
                                    "reliability, or those of a total that it hardly changes"
                                  : "no design was found: any that exists has almost no chance of "
                                    "working, or meets a limit too closely for 17 digits to tell");
  if (result.solution) {
    const Evaluation& own = result.solution->evaluation;
    const bool proved = result.status == Status::optimal;
    result.upper_bound = proved ? own.reliability : std::max(result.upper_bound, own.reliability);
    result.loss_bound = std::min(proved ? kInfinity : result.loss_bound, 0 - own.log_reliability);
  }
  add_mean_times(problem, result, watch);
  add_warnings(problem, result.notes);
  result.route = watch.logbook().route();
  result.other_work = watch.logbook().other_work();
  result.seconds = watch.seconds();
  return result;
}

std::string reliability_in_full(const Evaluation& evaluation) {
  return evaluation.unreliability > 0 && evaluation.unreliability < 1e-10
             ? fmt::format("1 - {:.12g}", evaluation.unreliability)
             : fmt::format("{}", evaluation.reliability);
}

}  // namespace rap
