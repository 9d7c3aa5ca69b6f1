// A frontier comes whole from a dynamic program, or point by point from searches within budgets.

#include "rap/frontier.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <map>

#include "knapsack/solution.hpp"
#include "milp/models/infeasibility.hpp"
#include "questions/frontier_tracer.hpp"
#include "questions/second_opinion.hpp"
#include "support/reject.hpp"

namespace rap {
namespace {

/// The best designs within budgets on the first rows of a problem.
class Sampler {
 public:
  Sampler(const IntegerProblem& problem, std::size_t axes, Watch& watch)
      : problem_(problem), axes_(axes), watch_(watch) {}

  /// On an even grid of at most `count` budgets, coarse ones first.
  void spread(std::size_t count) {
    const std::optional<Use> best = best_within(capacities());
    if (!best) return;
    std::array<std::vector<Amount>, 2> grid{{{0}, {0}}};
    const auto across = axes_ == 1 ? 1 : static_cast<std::size_t>(std::sqrt(count));
    for (std::size_t axis = 0; axis < axes_; ++axis) {
      // With less of one resource, more of the other may pay.
      const Amount high =
          std::min(capacities()[axis], (*best)[axis] + (axes_ == 1 ? 0 : (*best)[axis] / 4));
      grid[axis] = steps(least(axis, (*best)[axis]), high, axis == 0 ? count / across : across);
    }
    for (const Amount first : grid[0]) {
      for (const Amount second : grid[1]) {
        if (points_.size() < count) best_within({first, second});
      }
    }
  }

  /// Every point over one row, from the most reliable down.
  void walk_down() {
    for (auto use = best_within(capacities()); use;) use = best_within({(*use)[0] - 1, 0});
  }

  /// Less those that only tie with a point of less use.
  [[nodiscard]] std::vector<Solution> points() const {
    std::vector<Solution> kept;
    std::vector<std::pair<Amount, double>> before;
    for (const auto& [use, point] : points_) {
      const std::pair own(use[1], -point.evaluation.log_reliability);
      const auto beats = [&](const auto& other) {
        return other.first <= own.first && other.second <= own.second * (1 + 1e-13);
      };
      if (std::ranges::any_of(before, beats)) continue;
      before.push_back(own);
      kept.push_back(point);
    }
    return kept;
  }

 private:
  using Use = std::array<Amount, 2>;

  [[nodiscard]] Use capacities() const {
    return {problem_.rows()[0].capacity, axes_ == 2 ? problem_.rows()[1].capacity : 0};
  }

  /// The least of a row that any design uses, given that one uses `enough`.
  Amount least(std::size_t axis, Amount enough) {
    Use budget = capacities();
    Amount low = problem_.rows()[axis].least_use;
    for (Amount stride = 0; low < enough; stride = 2 * stride + 1) {
      budget[axis] = low + std::min(stride, (enough - low) / 2);
      if (search(budget).design) {
        enough = budget[axis];
      } else {
        low = budget[axis] + 1;
      }
    }
    return low;
  }

  /// The ends come first, and then ever finer steps between them.
  static std::vector<Amount> steps(Amount low, Amount high, std::size_t count) {
    count = std::min(count, static_cast<std::size_t>(high - low) + 1);
    std::vector<Amount> all{high};
    for (std::size_t stride = std::bit_ceil(count); stride > 0; stride /= 2) {
      for (std::size_t k = 0; k + 1 < count; k += stride) {
        if (k / stride % 2 == 0 && stride < std::bit_ceil(count)) continue;
        const double share = static_cast<double>(k) / static_cast<double>(count - 1);
        all.push_back(low + std::llround(share * static_cast<double>(high - low)));
      }
    }
    return all;
  }

  exact::Outcome search(const Use& budget) {
    exact::Outcome outcome =
        reviewed_search(problem_.with_capacities(std::span(budget).first(axes_)), watch_);
    if (!outcome.is_finished()) throw Stopped{outcome.status};
    return outcome;
  }

  std::optional<Use> best_within(const Use& budget) {
    exact::Outcome outcome = search(budget);
    if (!outcome.design) return std::nullopt;
    Use use{};
    for (std::size_t axis = 0; axis < axes_; ++axis)
      use[axis] = problem_.use_of(*outcome.design, axis);
    if (!points_.contains(use))
      points_.emplace(
          use, certify(problem_.problem(), std::move(*outcome.design), outcome.loss, watch_));
    watch_.require(points_.size() *
                   (64 * problem_.subsystems().size() + 4 * problem_.components().size()));
    return use;
  }

  const IntegerProblem& problem_;
  std::size_t axes_;
  Watch& watch_;
  std::map<Use, Solution> points_;
};

/// Where the whole takes long, a few points come first, so that a stop leaves something.
std::vector<Solution> whole_frontier(const IntegerProblem& problem, std::size_t axes,
                                     Sampler& sampler, Watch& watch) {
  constexpr std::size_t kQuickWork = 1'000'000;
  constexpr std::size_t kFirstPoints = 25;
  try {
    const Watch::Allowance allowance(watch, kQuickWork);
    return trace_every_point(problem, axes, watch);
  } catch (const OutOfWork&) {
    watch.hold(0);
  } catch (const Stopped& stopped) {
    if (stopped.reason != Status::memory_limit) throw;
    watch.hold(0);
  }
  try {
    const Watch::Allowance allowance(watch,
                                     problem.has_structure() ? Watch::kNoLimit : 100 * kQuickWork);
    sampler.spread(kFirstPoints);
  } catch (const OutOfWork&) {
    watch.hold(0);
  }
  // A large module has far too many designs to list.
  if (axes == 2 || !problem.has_structure()) return trace_every_point(problem, axes, watch);
  sampler.walk_down();
  return sampler.points();
}

Frontier frontier_of(const Problem& problem, const std::vector<std::string>& resources,
                     std::optional<std::size_t> count, const ExactOptions& options) {
  Control control = options.control;
  // The figures of the search for one point say nothing about the frontier.
  if (control.on_progress)
    control.on_progress = [&](const Progress& own) {
      options.control.on_progress({own.seconds, std::nullopt, 1});
    };
  Watch watch(control, options.memory_limit);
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
      frontier.points = whole_frontier(integers, axes.size(), sampler, watch);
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
    return std::pair(point.evaluation.resources[axes.front()],
                     point.evaluation.resources[axes.back()]);
  });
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
