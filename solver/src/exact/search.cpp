// The exact method: find the dual prices, then search all designs up to a ceiling on the loss, and
// raise the ceiling until one is found. docs/exact.md has the argument.

#include "exact/search.hpp"

#include <algorithm>
#include <new>

#include "counts/infeasibility.hpp"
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
        outcome_(outcome),
        watch_(watch),
        meeting_(tie_tolerance(problem.stages().size()), watch),
        menu_(problem.rows().size()) {}

  Status run() {
    if (problem_.plainly_infeasible()) return Status::infeasible;
    const std::optional<Dual> dual = solve_dual(problem_, limits_, most_loss_, outcome_, watch_);
    watch_.hold(0);
    if (!dual) return Status::infeasible;

    const auto stages = static_cast<double>(problem_.stages().size());
    const double floor = outcome_.lower_bound;
    limits_.negligible_loss = kNegligibleShare * floor / stages;
    if (outcome_.loss == 0) limits_.most_steps = kStepsOnPerfectTies;
    // The gap is a share of one subsystem's loss, and smaller the more subsystems can close it.
    Window window(std::max({floor / stages / stages, kCeilingSlack * floor, kLeastFailure}));
    while (true) {
      const double known = outcome_.loss * (1 + kCeilingSlack);
      const double ceiling = std::min({floor + window.width(), known, most_loss_});
      const std::size_t work = search_below(ceiling, *dual);
      if (outcome_.loss <= ceiling) return Status::optimal;
      if (ceiling == most_loss_) return outcome_.design ? Status::optimal : Status::infeasible;
      outcome_.lower_bound = std::max(floor, ceiling * (1 - kProofSlack));
      outcome_.publish(watch_);
      window.widen(work);
    }
  }

 private:
  /// Finds the best design whose loss is at most `ceiling`, if any. Returns the work that took.
  std::size_t search_below(double ceiling, const Dual& dual) {
    if (ceiling - dual.bound > listed_window_) list(dual, ceiling - dual.bound);
    const std::size_t before = watch_.work();
    const std::optional<Core> core = find_core(problem_, menu_, dual, ceiling, watch_);
    const double to_beat = outcome_.loss * (1 + kCeilingSlack);
    if (const auto found = core ? meeting_.solve(*core, to_beat) : std::nullopt) {
      outcome_.design = menu_.design(problem_.problem(), found->items);
      outcome_.loss = found->loss;
    }
    return watch_.work() - before;
  }

  void list(const Dual& dual, double window) {
    // While the menu is short, a pass costs the same however far it looks ahead.
    const std::size_t stages = problem_.stages().size();
    listed_window_ = window * (menu_.count() < 3 * stages ? 8 : 1.5);
    listed_window_ = std::min(listed_window_, outcome_.loss * (1 + 2 * kCeilingSlack) - dual.bound);
    menu_ =
        StageLoop(problem_, limits_, watch_).run([&](Lister& lister, std::size_t i, Menu& found) {
          lister.list(i, dual.prices, dual.cheapest[i] + listed_window_, found);
        });
    watch_.hold(menu_.bytes());
  }

  const IntegerProblem& problem_;
  ListingLimits limits_;
  double most_loss_;
  Outcome& outcome_;
  Watch& watch_;
  Meeting meeting_;
  Menu menu_;
  double listed_window_ = -1;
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
