// A frontier comes whole from a dynamic program, or point by point from searches within budgets.

#include "rap/frontier.hpp"

#include <algorithm>

#include <map>
#include "knapsack/solution.hpp"
#include "milp/models/infeasibility.hpp"
#include "problem/amounts.hpp"
#include "questions/frontier_tracer.hpp"
#include "questions/sampler.hpp"
#include "support/reject.hpp"

namespace rap {
namespace {

/// Where the whole takes long, a few points come first, so that a stop leaves something.
std::vector<Solution> whole_frontier(const IntegerProblem& problem, std::size_t axes,
                                     Sampler& sampler, Watch& watch) {
  if (problem.is_coupled()) {
    sampler.spread(Tuning::kFirstPoints);
    sampler.walk_down();
    return sampler.points();
  }
  std::vector<Solution> points;
  try {
    const auto trace = [&] { points = trace_every_point(problem, axes, watch); };
    if (watch.finishes_within(watch.tuning().quick_frontier_work, trace)) return points;
  } catch (const Stopped& stopped) {
    if (stopped.reason != Status::memory_limit) throw;
  }
  watch.hold(0);
  watch.finishes_within(problem.has_structure() ? Watch::kNoLimit : Tuning::kWorkOnFirstPoints,
                        [&] { sampler.spread(Tuning::kFirstPoints); });
  watch.hold(0);
  // A large module has far too many designs to list, and with a second row so has a series.
  if (axes == 2 || (!problem.has_structure() && problem.rows().size() == 1))
    return trace_every_point(problem, axes, watch);
  problem.has_structure() ? sampler.walk_down() : sampler.sweep_up();
  return sampler.points();
}

std::vector<Solution> checked_frontier(const IntegerProblem& problem, std::size_t axes,
                                       Sampler& sampler, Watch& watch) {
  try {
    return whole_frontier(problem, axes, sampler, watch);
  } catch (const Refused&) {
    if (!problem.is_rounded()) throw;
  }
  // A point is a hair over a limit, which only a search can get around.
  watch.hold(0);
  sampler.walk_down();
  return sampler.points();
}

/// Rounding can tell apart two totals of formulas that are equal. The points must be in order.
void drop_dominated(Frontier& frontier) {
  std::map<Decimal, double> best;  // ln R by the last resource, rising with it.
  std::erase_if(frontier.points, [&](const Solution& point) {
    const Decimal use =
        frontier.resources.size() > 1 ? point.evaluation.resources[frontier.resources.back()] : 0;
    const double value = point.evaluation.log_reliability;
    auto above = best.upper_bound(use);
    if (above != best.begin() && std::prev(above)->second >= value) return true;
    while (above != best.end() && above->second <= value) above = best.erase(above);
    best[use] = value;
    return false;
  });
}

Frontier frontier_of(const Problem& problem, const std::vector<std::string>& resources,
                     std::optional<std::size_t> count, const ExactOptions& options) {
  require_fixed_reliabilities(problem, "a frontier");
  Control control = options.control;
  // The figures of the search for one point say nothing about the frontier.
  if (control.on_progress)
    control.on_progress = [&](const Progress& own) {
      options.control.on_progress({own.seconds, std::nullopt, 1});
    };
  Watch watch(control, options.memory_limit, options.tuning);
  Frontier frontier;
  for (const std::string& name : resources) {
    frontier.resources.push_back(problem.catalog().resource_index(name));
  }
  const std::vector<std::size_t>& axes = frontier.resources;
  if (axes.empty() || axes.size() > 2 || (axes.size() == 2 && axes[0] == axes[1])) {
    reject("a frontier is over one resource or two different ones (--resource)");
  }
  const IntegerProblem integers(problem, IntegerProblem::FreeComponents::refuse, axes);
  Sampler sampler(integers, axes.size(), watch);
  try {
    if (count) {
      sampler.spread(*count);
      frontier.points = sampler.points();
    } else if (!integers.plainly_infeasible()) {
      frontier.points = checked_frontier(integers, axes.size(), sampler, watch);
    }
    frontier.status = frontier.points.empty() ? Status::infeasible : Status::optimal;
    frontier.complete = !count;
  } catch (const Stopped& stopped) {
    frontier.status = stopped.reason;
    frontier.points = sampler.points();
    frontier.notes.push_back(fmt::format(
        "the frontier is incomplete: this partial one has {} proved points; {}",
        frontier.points.size(),
        count ? "tighter limits make it quicker"
              : "--points N gives N along the whole curve, and tighter limits make it smaller"));
  }
  if (frontier.status == Status::infeasible)
    frontier.notes = without_working_design(problem, watch).notes;
  std::ranges::sort(frontier.points, {}, [&](const Solution& point) {
    return std::tuple(point.evaluation.resources[axes.front()],
                      point.evaluation.resources[axes.back()], -point.evaluation.log_reliability);
  });
  if (integers.is_rounded()) drop_dominated(frontier);
  add_warnings(problem, frontier.notes);
  frontier.seconds = watch.seconds();
  return frontier;
}

}  // namespace

Frontier trace_frontier(const Problem& problem, const std::vector<std::string>& resources,
                        const ExactOptions& options) {
  return frontier_of(problem, resources, std::nullopt, options);
}

Frontier sample_frontier(const Problem& problem, const std::vector<std::string>& resources,
                         int points, const ExactOptions& options) {
  if (points < 1) reject("--points must be 1 or more");
  return frontier_of(problem, resources, static_cast<std::size_t>(points), options);
}

}  // namespace rap
