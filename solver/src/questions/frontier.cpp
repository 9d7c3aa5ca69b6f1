// The same dynamic program as the exact method's, without its bounds: every undominated partial
// design is kept.

#include "rap/frontier.hpp"

#include <algorithm>

#include "exact/trail.hpp"
#include "models/infeasibility.hpp"
#include "network/module_lister.hpp"
#include "problem/solution.hpp"
#include "support/reject.hpp"

namespace rap {
namespace {

class Tracer {
 public:
  Tracer(const IntegerProblem& problem, Watch& watch)
      : problem_(problem),
        watch_(watch),
        rows_(problem.rows().size()),
        menu_(list_all(problem, {}, watch)),
        pareto_(tie_tolerance(problem.subsystems().size()), watch),
        states_(rows_),
        children_(rows_) {}

  /// The undominated designs, where only the first `axes` rows count.
  std::vector<Solution> trace(std::size_t axes) {
    watch_.hold(menu_.bytes());
    std::vector<Amount> corner(rows_);
    states_.push(0, 0, exact::Trail::kEmpty, corner.data());
    for (std::size_t r = 0; r < rows_; ++r) {
      corner[r] = problem_.rows()[r].capacity - problem_.rows()[r].least_use;
    }
    const std::vector<Amount> slack = corner;
    for (std::size_t subsystem = 0; subsystem < menu_.subsystems(); ++subsystem) {
      const Module* compound = problem_.compound(subsystem);
      const std::vector<Amount> room = problem_.room(
          compound != nullptr ? *compound
                              : Module{Module::Kind::subsystem, problem_.lone(subsystem)});
      for (std::size_t r = 0; r < rows_; ++r) corner[r] += room[r] - slack[r];
      advance(subsystem, corner);
    }
    Points projected(axes);
    for (std::size_t k = 0; k < states_.count(); ++k) {
      // Among ties the axes must decide first, or a point could hide one that dominates it.
      double size = 0;
      for (std::size_t r = 0; r < axes; ++r) size += static_cast<double>(states_.use(k)[r]);
      projected.push(states_.loss[k], size, states_.tag[k], states_.use(k));
    }
    const std::span<const std::uint32_t> survivors = pareto_.survivors(projected);
    watch_.require(survivors.size() *
                   (64 * menu_.subsystems() + 4 * problem_.components().size() + 200));
    std::vector<Solution> points;
    for (const std::uint32_t k : survivors) points.push_back(solution(projected, k));
    return points;
  }

 private:
  void advance(std::size_t subsystem, const std::vector<Amount>& corner) {
    children_.clear();
    std::size_t next_filter = 1 << 16;
    for (std::size_t item = menu_.begin(subsystem); item < menu_.end(subsystem); ++item) {
      watch_.tick(states_.count());
      watch_.require(states_.bytes() + 2 * trail_.bytes() +
                     (children_.count() + states_.count()) *
                         (3 * Points::bytes_per_point(rows_) + Pareto::bytes_per_point(rows_)));
      for (std::size_t state = 0; state < states_.count(); ++state) {
        children_.push_sum(states_, state, menu_.points(), item,
                           exact::pending_tag(states_.tag[state], item), corner.data());
      }
      if (children_.count() >= next_filter) {
        children_ = pareto_.undominated(children_);
        next_filter = std::max(next_filter, 4 * children_.count());
      }
    }
    states_ = pareto_.undominated(children_);
    for (std::uint64_t& tag : states_.tag) {
      tag = trail_.extend(exact::before_of(tag), exact::choice_of(tag));
    }
  }

  Solution solution(const Points& points, std::size_t k) {
    watch_.tick(100 * menu_.subsystems());
    std::vector<std::size_t> items(menu_.subsystems());
    auto slot = items.rbegin();
    trail_.walk(static_cast<std::uint32_t>(points.tag[k]),
                [&](std::uint32_t item) { *slot++ = item; });
    return certify(problem_.problem(), menu_.design(problem_, items), points.loss[k]);
  }

  const IntegerProblem& problem_;
  Watch& watch_;
  std::size_t rows_;
  Menu menu_;
  Pareto pareto_;
  exact::Trail trail_;
  Points states_;
  Points children_;
};

}  // namespace

Frontier trace_frontier(const Problem& problem, const std::vector<std::string>& resources,
                        const ExactOptions& options) {
  Watch watch(options.control, options.memory_limit);
  Frontier frontier;
  for (const std::string& name : resources) {
    frontier.resources.push_back(problem.catalog().resource_index(name));
  }
  const std::vector<std::size_t>& axes = frontier.resources;
  if (axes.empty() || axes.size() > 2 || (axes.size() == 2 && axes[0] == axes[1])) {
    reject("a frontier is over one resource or two different ones (--resource)");
  }
  const IntegerProblem integers(problem, IntegerProblem::FreeComponents::refuse, axes);
  try {
    if (!integers.plainly_infeasible())
      frontier.points = Tracer(integers, watch).trace(axes.size());
    frontier.status = frontier.points.empty() ? Status::infeasible : Status::optimal;
  } catch (const Stopped& stopped) {
    frontier.status = stopped.reason;
    frontier.notes.emplace_back("the frontier is incomplete; tighter limits make it smaller");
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

}  // namespace rap
