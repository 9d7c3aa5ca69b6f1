// A frontier comes whole from a dynamic program, or point by point from searches within budgets.

#include "rap/frontier.hpp"

#include <algorithm>

#include <map>
#include "knapsack/solution.hpp"
#include "problem/amounts.hpp"
#include "questions/frontier_tracer.hpp"
#include "questions/infeasibility.hpp"
#include "questions/report.hpp"
#include "questions/sampler.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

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

/// Collects the points of one frontier. The steps of a rounded row are about 1e-17 of its limit, so
/// points far below that limit are not taken as they are, but sought again under a lower one.
class Collector {
 public:
  Collector(Frontier& frontier, Watch& watch)
      : frontier_(frontier), axes_(frontier.resources), watch_(watch) {}

  [[nodiscard]] bool is_rounded() const { return is_rounded_; }

  /// All points, or at most `count`. If it is stopped, those that are proved are still added.
  void add(const Problem& problem, std::optional<std::size_t> count) {
    const IntegerProblem integers = presolve(problem, watch_, axes_);
    is_rounded_ |= integers.is_rounded();
    Sampler sampler(integers, axes_.size(), watch_);
    std::vector<Solution> blurred;
    try {
      if (count) sampler.spread(*count);
      const bool is_traced = !count && !integers.plainly_infeasible();
      blurred = take(integers, is_traced ? checked_frontier(integers, axes_.size(), sampler, watch_)
                                         : sampler.points());
    } catch (const Stopped&) {
      take(integers, sampler.points());
      throw;
    }
    for (std::size_t k = 0; count && k < blurred.size(); ++k) {
      Problem within = problem;
      for (const std::size_t r : axes_)
        within = within.with_limit(r, blurred[k].evaluation.resources[r]);
      add(within, 1);
    }
    for (std::size_t axis = 0; !count && axis < axes_.size(); ++axis) {
      if (std::ranges::any_of(
              blurred, [&](const Solution& point) { return is_blurred(integers, axis, point); }))
        add(problem.with_limit(axes_[axis], sharp_from(integers.rows()[axis])), std::nullopt);
    }
  }

 private:
  static Decimal sharp_from(const IntegerProblem::Row& row) {
    return {1, row.step.exponent() + 12};
  }

  [[nodiscard]] bool is_blurred(const IntegerProblem& problem, std::size_t axis,
                                const Solution& point) const {
    const IntegerProblem::Row& row = problem.rows()[axis];
    const Decimal& use = point.evaluation.resources[axes_[axis]];
    if (!row.is_rounded || use == 0 || use >= sharp_from(row)) return false;
    // No limit makes the steps finer than what every design uses before that limit counts.
    if (row.shift < 10'000'000'000'000'000) return true;
    if (use.to_double() * kOptimalityTolerance < row.step.to_double())
      reject(
          "{} spans more than 18 digits from what is installed to the last digits of what is "
          "added, too many for a frontier",
          quote(problem.problem().catalog().resources[axes_[axis]]));
    return false;
  }

  /// Returns those that are blurred.
  std::vector<Solution> take(const IntegerProblem& problem, std::vector<Solution> points) {
    std::vector<Solution> blurred;
    frontier_.points.reserve(frontier_.points.size() + points.size());
    for (Solution& point : points) {
      const bool is_sharp =
          !is_blurred(problem, 0, point) && !is_blurred(problem, axes_.size() - 1, point);
      (is_sharp ? frontier_.points : blurred).push_back(std::move(point));
    }
    return blurred;
  }

  Frontier& frontier_;
  const std::vector<std::size_t>& axes_;
  Watch& watch_;
  bool is_rounded_ = false;
};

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
  Collector collector(frontier, watch);
  try {
    collector.add(problem, count);
    frontier.status = frontier.points.empty() ? Status::infeasible : Status::optimal;
    if (frontier.status == Status::infeasible)
      frontier.notes = without_working_design(problem, watch).notes;
    frontier.complete = !count;
  } catch (const Stopped& stopped) {
    frontier.status = stopped.reason;
  }
  std::ranges::sort(frontier.points, {}, [&](const Solution& point) {
    return std::tuple(point.evaluation.resources[axes.front()],
                      point.evaluation.resources[axes.back()], -point.evaluation.log_reliability);
  });
  if (collector.is_rounded()) drop_dominated(frontier);
  if (frontier.status != Status::optimal && frontier.status != Status::infeasible) {
    frontier.notes.push_back(fmt::format(
        "the frontier is incomplete: this partial one has {} proved points; {}",
        frontier.points.size(),
        count ? "tighter limits make it quicker"
              : "--points N gives N along the whole curve, and tighter limits make it smaller"));
  }
  add_warnings(problem, frontier.notes);
  frontier.route = watch.logbook().route();
  frontier.other_work = watch.logbook().other_work();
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
