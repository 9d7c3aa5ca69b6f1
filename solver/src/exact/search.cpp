// The exact method: find the dual prices, then search all designs up to a ceiling on the loss, and
// raise the ceiling until one is found. docs/exact.md has the argument.

#include "exact/search.hpp"

#include <algorithm>
#include <new>

#include "counts/infeasibility.hpp"
#include "exact/branch.hpp"
#include "exact/meeting.hpp"
#include "exact/stage_loop.hpp"
#include "problem/solution.hpp"
#include "rap/exact.hpp"

namespace rap {
namespace exact {
namespace {

/// Of the optimal loss: what leaving out units of negligible effect may cost in all.
constexpr double kNegligibleShare = kOptimalityTolerance / 1000;
/// Of the optimal loss: how far a design may be above a ceiling and still count as within it.
constexpr double kCeilingSlack = kOptimalityTolerance / 100;
/// Of a ceiling: what ties and rounding may hide below it.
constexpr double kProofSlack = kOptimalityTolerance / 4;
/// Where countless designs never fail, only so much is spent on finding the smallest.
constexpr std::size_t kStepsOnPerfectTies = 100'000;

/// No design that can work at all loses more.
double most_loss(const IntegerProblem& problem, double worst_loss) {
  double total = 0;
  for (const Subsystem& subsystem : problem.problem().subsystems()) {
    double weakest = 1;
    for (const Component& component : subsystem.components) {
      if (component.reliability.works() > 0)
        weakest = std::min(weakest, component.reliability.works());
    }
    // 1/r - 1 is above -ln r, but overflows long before it does.
    const double loss = weakest > 0.5 ? 1 / weakest - 1 + 1e-15 : -std::log(weakest);
    total += std::min(worst_loss, subsystem.required * loss);
  }
  return total * (1 + kOptimalityTolerance);
}

/// The window is the ceiling's height above the dual bound. Work grows steeply with it, so it is
/// widened by whatever should multiply the work by a constant.
class Window {
 public:
  explicit Window(double width) : width_(width) {}

  [[nodiscard]] double width() const { return width_; }

  void widen(std::size_t work) {
    constexpr double kWantedGrowth = 3;
    constexpr double kSmallWork = 2000;
    const double amount = static_cast<double>(work) + kSmallWork;
    if (last_work_ > 0) {
      const double growth = std::max(amount / last_work_, 1.01);
      const double steepness = std::log(growth) / std::log(factor_);
      // Work can stay flat and then leap, so only an unchanged search earns a long stride.
      const double longest = amount == last_work_ ? 8 : 2;
      factor_ = std::clamp(std::pow(kWantedGrowth, 1 / steepness), 1.1, longest);
    }
    last_work_ = amount;
    width_ *= factor_;
  }

 private:
  double width_;
  double factor_ = 2;
  double last_work_ = 0;
};

class Search {
 public:
  Search(const IntegerProblem& problem, double worst_loss, Outcome& outcome, Watch& watch)
      : problem_(problem),
        limits_{.worst_loss = worst_loss},
        most_loss_(most_loss(problem, worst_loss)),
        stages_(problem.stages().size()),
        outcome_(outcome),
        watch_(watch),
        meeting_(tie_tolerance(stages_), watch) {}

  Status run() {
    if (problem_.plainly_infeasible()) return Status::infeasible;
    std::optional<Dual> dual = solve_dual(problem_, limits_, most_loss_, outcome_, watch_);
    if (!dual) return Status::infeasible;
    branches_.push_back({problem_, std::move(*dual)});
    Window window = first_window();
    limits_.negligible_loss = kNegligibleShare * floor_ / static_cast<double>(stages_);
    if (outcome_.loss == 0) limits_.most_steps = kStepsOnPerfectTies;

    // A split takes a few more duals, so it waits until the search has cost as much.
    std::size_t work_before_split = 2 * watch_.work();
    while (true) {
      const double known = outcome_.loss * (1 + kCeilingSlack);
      const double ceiling = std::min({floor_ + window.width(), known, most_loss_});
      std::size_t work = 0;
      for (Branch& branch : branches_) work += search_below(ceiling, branch);
      if (outcome_.loss <= ceiling) return Status::optimal;
      if (ceiling == most_loss_) return outcome_.design ? Status::optimal : Status::infeasible;
      prove(ceiling * (1 - kProofSlack));
      window.widen(work);
      if (watch_.work() < work_before_split) continue;
      work_before_split = std::numeric_limits<std::size_t>::max();
      if (auto parts = split_on_units(branches_.front(), limits_, most_loss_, outcome_, watch_)) {
        branches_ = std::move(*parts);
        window = first_window();
      }
    }
  }

 private:
  void prove(double lower_bound) {
    outcome_.lower_bound = std::max(outcome_.lower_bound, std::min(lower_bound, outcome_.loss));
    outcome_.publish(watch_);
  }

  /// Sets the floor to the bound that the branches' duals prove together.
  Window first_window() {
    floor_ = most_loss_;
    for (const Branch& branch : branches_) floor_ = std::clamp(branch.dual.bound, 0.0, floor_);
    prove(floor_);
    // The gap is a share of one subsystem's loss, and smaller the more components can close it.
    const double choices = static_cast<double>(std::max(stages_, problem_.options().size() / 4));
    return Window(std::max({floor_ / choices / choices, kCeilingSlack * floor_, kLeastFailure}));
  }

  /// Finds the best design whose loss is at most `ceiling`, if any. Returns the work that took.
  std::size_t search_below(double ceiling, Branch& branch) {
    const double window = ceiling - branch.dual.bound;
    if (window < 0) return 0;
    if (window > branch.listed_window) list(branch, window);
    const std::size_t before = watch_.work();
    const std::optional<Core> core =
        find_core(branch.problem, branch.menu, branch.dual, ceiling, watch_);
    const auto found =
        core ? meeting_.solve(*core, outcome_.loss * (1 + kCeilingSlack)) : std::nullopt;
    if (found && (found->loss * (1 + 4 * tie_tolerance(stages_)) < outcome_.loss ||
                  found->size < outcome_.size)) {
      outcome_.design = branch.menu.design(problem_.problem(), found->items);
      outcome_.loss = found->loss;
      outcome_.size = found->size;
    }
    return watch_.work() - before;
  }

  void list(Branch& branch, double window) {
    const Dual& dual = branch.dual;
    // While the menu is short, a pass costs the same however far it looks ahead.
    const double ahead = window * (branch.menu.count() < 3 * stages_ ? 8 : 1.5);
    branch.listed_window = std::min(ahead, outcome_.loss * (1 + 2 * kCeilingSlack) - dual.bound);
    branch.menu = StageLoop(branch.problem, limits_, watch_)
                      .run([&](Lister& lister, std::size_t i, Menu& found) {
                        lister.list(i, dual.prices, dual.cheapest[i] + branch.listed_window, found);
                      });
    watch_.hold(branches_.size() * branch.menu.bytes());
  }

  const IntegerProblem& problem_;
  ListingLimits limits_;
  double most_loss_;
  std::size_t stages_;
  Outcome& outcome_;
  Watch& watch_;
  Meeting meeting_;
  std::vector<Branch> branches_;
  double floor_ = 0;
};

}  // namespace

Outcome search(const IntegerProblem& problem, Watch& watch, double worst_loss) {
  Outcome outcome;
  try {
    outcome.status = Search(problem, worst_loss, outcome, watch).run();
  } catch (const Stopped& stopped) {
    outcome.status = stopped.reason;
  } catch (const std::bad_alloc&) {
    outcome.status = Status::memory_limit;
  } catch (const TooManyConfigurations&) {
    outcome.status = Status::optimal;  // The design in hand never fails.
  }
  watch.hold(0);
  return outcome;
}

Result report(const Problem& problem, Outcome outcome, Watch& watch) {
  Result result;
  if (outcome.status == Status::infeasible) {
    result = without_working_design(problem, watch);
  } else {
    result.status = outcome.status;
    result.upper_bound = std::min(1.0, std::nextafter(std::exp(-outcome.lower_bound), 2));
  }
  if (outcome.design) {
    result.solution = certify(problem, std::move(*outcome.design), outcome.loss);
    const double reliability = result.solution->evaluation.reliability;
    result.upper_bound =
        result.status == Status::optimal ? reliability : std::max(result.upper_bound, reliability);
  }
  result.seconds = watch.seconds();
  return result;
}

}  // namespace exact

Result solve_exact(const Problem& problem, const ExactOptions& options) {
  Watch watch(options.control, options.memory_limit);
  return exact::report(problem, exact::search(IntegerProblem(problem), watch), watch);
}

}  // namespace rap
