// The dual prices at one budget bound the loss at every lower one, by a straight line. So one
// window above that line holds the best designs for a whole stretch of budgets, and it is wide
// enough once the designs in it come within it at every budget of the stretch.

#include "exact/sweep.hpp"

#include <algorithm>
#include <array>

#include "exact/core/meet_in_the_middle.hpp"
#include "exact/dual/subsystem_loop.hpp"

namespace rap::exact {
namespace {

/// The budgets above `from`, up to the problem's own.
class Stretch {
 public:
  Stretch(IntegerProblem problem, const Step& before, Amount from, Watch& watch)
      : problem_(std::move(problem)),
        before_(before),
        from_(from),
        to_(problem_.rows()[0].capacity),
        watch_(watch),
        meeting_(tie_tolerance(problem_.subsystems().size()), watch) {
    Outcome unused;
    dual_ =
        solve_dual(problem_, {}, 2 * before.loss + 1, Scope::some_designs, unused, watch).value();
  }

  [[nodiscard]] double bound_at(Amount use) const {
    return dual_.bound + dual_.prices[0] * static_cast<double>(to_ - use);
  }

  /// Starts from a window, and leaves in it the least that would have done.
  std::vector<Step> steps(double& window) {
    std::vector<Step> found;
    for (double needed = window_for(found);; window *= 1.3) {
      window = std::clamp(window, needed / 100, needed);
      found = steps_within(window);
      needed = std::min(needed, window_for(found));
      if (needed > window) continue;
      window = needed;
      return found;
    }
  }

 private:
  /// How far above the bound the best of these designs is, at the worst budget.
  [[nodiscard]] double window_for(const std::vector<Step>& steps) const {
    double window = kLeastFailure;
    const Step* best = &before_;
    for (std::size_t next = 0; next <= steps.size(); ++next) {
      const Amount budget = next < steps.size() ? steps[next].use - 1 : to_;
      if (budget > from_)
        window = std::max(window, best->loss * (1 + kPlaneRounding) - bound_at(budget));
      if (next < steps.size()) best = &steps[next];
    }
    return window;
  }

  std::vector<Step> steps_within(double window) {
    const Menu menu = SubsystemLoop(problem_, {}, watch_)
                          .run([&](ModuleLister& lister, std::size_t i, Menu& found) {
                            lister.list(i, dual_.prices, dual_.cheapest[i] + window, found);
                          });
    const std::optional<Core> core =
        find_core(problem_, menu, dual_, dual_.bound + window, watch_, to_ - from_);
    std::vector<Step> steps;
    if (!core) return steps;
    const double tolerance = tie_tolerance(problem_.subsystems().size());
    for (const CoreDesign& found : meeting_.solve_for_every_use(*core)) {
      if (found.loss * (1 + tolerance) >= (steps.empty() ? before_ : steps.back()).loss) continue;
      Design design = menu.design(problem_, found.items);
      const Amount use = problem_.use_of(design, 0);
      if (use > from_) steps.push_back({use, found.loss, std::move(design)});
    }
    return steps;
  }

  IntegerProblem problem_;
  const Step& before_;
  Amount from_;
  Amount to_;
  Watch& watch_;
  MeetInTheMiddle meeting_;
  Dual dual_;
};

}  // namespace

void sweep(const IntegerProblem& problem, Step first, Amount last, Watch& watch,
           const std::function<void(const Step&)>& report) {
  const Watch::Step logged(watch, Method::sweep);
  const std::optional<IntegerProblem> clustered = problem.with_clusters(watch.tuning());
  Amount done = first.use;
  Step best = std::move(first);
  report(best);
  double length = static_cast<double>(last - done) / 1000;
  double window = 0;
  for (double bound = -kInfinity; done < last;) {
    const Amount to = done + static_cast<Amount>(std::min(length, 0x1p61)) + 1;
    const std::array capacity{std::min(to, last)};
    Stretch stretch((clustered ? *clustered : problem).with_capacities(capacity), best, done,
                    watch);
    const double bend = std::max(bound - stretch.bound_at(done), kLeastFailure);
    bound = stretch.bound_at(done = capacity[0]);
    for (Step& step : stretch.steps(window)) report(best = std::move(step));
    length = std::max(length, 0.5) *
             std::clamp(std::sqrt(Tuning::kShareOfBend * window / bend), 0.5, 1.5);
  }
}

}  // namespace rap::exact
