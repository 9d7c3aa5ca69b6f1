// The exact method: find the dual prices, then search all designs up to a ceiling on the loss, and
// raise the ceiling until one is found. docs/exact.md has the argument.

#include "exact/search.hpp"

#include <algorithm>
#include <array>
#include <new>

#include "exact/close_call.hpp"
#include "exact/core/core_search.hpp"
#include "exact/coupled/search.hpp"
#include "exact/dual/subsystem_loop.hpp"
#include "exact/dual/unit_split.hpp"
#include "exact/on_cbc.hpp"
#include "exact/window.hpp"

namespace rap::exact {
namespace {

/// Of the optimal loss: what leaving out units of negligible effect may cost in all.
constexpr double kNegligibleShare = kOptimalityTolerance / 1000;
/// Of the optimal loss: how far a design may be above a ceiling and still count as within it.
constexpr double kCeilingSlack = kOptimalityTolerance / 100;
/// Of a ceiling: what ties and rounding may hide below it.
constexpr double kProofSlack = kOptimalityTolerance / 4;
/// Work, for each component, on finding the smallest among countless designs that all are optimal,
/// and before a problem with constraints goes to CBC.
constexpr std::size_t kWorkOnTies = 2000;
constexpr std::size_t kWorkBeforeCbc = 20'000;
/// The same, before the dynamic program must compete with branch and bound.
constexpr std::size_t kPatience = 200;

/// No design that can work at all loses more.
double most_loss(const IntegerProblem& problem, double worst_loss) {
  double total = 0;
  for (std::size_t i = 0; i < problem.subsystems().size(); ++i) {
    total +=
        std::min(worst_loss, problem.scheme(i).most_loss()) * most_instances(problem.problem(), i);
  }
  return total * (1 + kOptimalityTolerance);
}

std::size_t allowed_work(const IntegerProblem& problem, std::size_t per_component) {
  return per_component * (problem.components().size() + 500);
}

class Search {
 public:
  Search(const IntegerProblem& problem, const SearchOptions& options, Outcome& outcome,
         Watch& watch)
      : problem_(problem),
        limits_{.worst_loss = options.worst_loss, .eager = options.eager},
        most_loss_(most_loss(problem, options.worst_loss)),
        subsystems_(problem.modules()),
        options_(options),
        outcome_(outcome),
        watch_(watch),
        cores_(options.methods, tie_tolerance(subsystems_), allowed_work(problem, kPatience),
               watch) {}

  Status run() {
    if (problem_.plainly_infeasible()) return Status::infeasible;
    if (problem_.modules() == 1 && problem_.has_structure() && options_.work_without_prices > 0 &&
        finishes_without_prices()) {
      return outcome_.design ? Status::optimal : Status::infeasible;
    }
    std::optional<Dual> dual =
        solve_dual(problem_, limits_, most_loss_, Scope::all_designs, outcome_, watch_);
    if (!dual) return Status::infeasible;
    outcome_.prices = dual->prices;
    outcome_.dual_bound = dual->bound;
    sides_.push_back({problem_, std::move(*dual)});
    Window window = first_window();
    limits_.negligible_loss =
        kNegligibleShare * floor_ / static_cast<double>(problem_.subsystems().size());
    if (outcome_.loss > floor_ * (1 + kCeilingSlack)) return raise_ceiling(window);
    // The design in hand is optimal already, and only ties are left to break.
    try {
      const Watch::Allowance allowance(watch_, allowed_work(problem_, kWorkOnTies));
      return raise_ceiling(window);
    } catch (const OutOfWork&) {
      drop_spare_units(problem_, limits_.negligible_loss, outcome_);
      return Status::optimal;
    }
  }

 private:
  /// A system that is one module is solved faster by the limits alone, if it is small or a network
  /// of single subsystems.
  bool finishes_without_prices() {
    const Module& module = *problem_.compound(0);
    const bool flat = module.kind == Module::Kind::network &&
                      module.children.size() * 2 > problem_.subsystems().size();
    try {
      const Watch::Allowance allowance(watch_,
                                       flat ? Watch::kNoLimit : options_.work_without_prices);
      ModuleLister(problem_, {.system_loss = most_loss_, .eager = limits_.eager}, watch_)
          .find_best([&](const Menu& found, double least_loss) {
            if (found.count() > 0) {
              outcome_.design = found.design(problem_, std::array{found.count() - 1});
              outcome_.loss = found.points().loss.back();
            }
            outcome_.prove(least_loss, watch_);
          });
    } catch (const OutOfWork&) {
      return false;
    }
    return true;
  }

  Status raise_ceiling(Window window) {
    // A split takes a few more duals, so it waits until the search has cost as much.
    std::size_t work_before_split = options_.eager ? 0 : watch_.work() - first_work_;
    while (true) {
      const double known = outcome_.loss * (1 + kCeilingSlack);
      const double ceiling = std::min({floor_ + window.width(), known, most_loss_});
      std::size_t work = 0;
      for (Subproblem& side : sides_) work += search_below(ceiling, side);
      if (outcome_.loss <= ceiling) return Status::optimal;
      if (ceiling == most_loss_) return outcome_.design ? Status::optimal : Status::infeasible;
      outcome_.prove(ceiling * (1 - kProofSlack), watch_);
      window.widen(work);
      if (search_work_ < work_before_split) continue;
      work_before_split = std::numeric_limits<std::size_t>::max();
      if (auto sides = split_on_units(sides_.front(), limits_, most_loss_, outcome_, watch_)) {
        sides_ = std::move(*sides);
        window = first_window();
      }
    }
  }

  /// Sets the floor to the bound that the sides' duals prove together.
  Window first_window() {
    floor_ = most_loss_;
    for (const Subproblem& side : sides_) floor_ = std::clamp(side.dual.bound, 0.0, floor_);
    outcome_.prove(floor_, watch_);
    // The gap is a share of one subsystem's loss, and smaller the more components can close it.
    const auto choices = static_cast<double>(
        std::max({subsystems_, problem_.has_structure() ? 10 : problem_.components().size() / 4,
                  std::size_t{3}}));
    return Window(std::max({floor_ / choices / choices, kCeilingSlack * floor_, kLeastFailure}));
  }

  /// Finds the best design whose loss is at most `ceiling`, if any. Returns the work that took.
  std::size_t search_below(double ceiling, Subproblem& side) {
    if (ceiling < side.dual.bound) return 0;
    const std::size_t before = watch_.work();
    if (ceiling > side.listed_ceiling) list(side, ceiling);
    // Within one module or a cluster, the listing is much of the search.
    const std::size_t work =
        subsystems_ == 1 || problem_.has_clusters() ? watch_.work() - before : 0;
    const std::optional<Core> core = find_core(side.problem, side.menu, side.dual, ceiling, watch_);
    if (!core) return work + side.menu.count();
    const auto keep = [&](const CoreDesign& found) {
      if (found.loss * (1 + 4 * tie_tolerance(subsystems_)) < outcome_.loss ||
          (found.size < outcome_.size && found.loss <= outcome_.loss * (1 + 2 * kCeilingSlack))) {
        outcome_.design = side.menu.design(problem_, found.items);
        outcome_.loss = found.loss;
        outcome_.size = found.size;
      }
    };
    const std::size_t on_core = cores_.solve(*core, outcome_.loss * (1 + kCeilingSlack), keep);
    if (outcome_.loss > ceiling) cores_.compare_on(*core, on_core);
    search_work_ += on_core;
    return work + side.menu.count() + 4 * core->candidates.count() + on_core;
  }

  void list(Subproblem& side, double ceiling) {
    const Dual& dual = side.dual;
    // While the menu is short and quick to list, a pass costs the same however far it looks ahead.
    const bool quick = side.menu.count() < 3 * subsystems_ && !problem_.has_structure() &&
                       !problem_.has_clusters() &&
                       std::ranges::all_of(problem_.subsystems(), &IntegerSubsystem::additive);
    const double ahead = ceiling + (ceiling - dual.bound) * (quick ? 24 : 0.5);
    // Store the ceiling, not the window: ceiling - bound cancels badly when the bound is large and
    // negative.
    side.listed_ceiling = std::min(ahead, outcome_.loss * (1 + 2 * kCeilingSlack));
    const double window = side.listed_ceiling - dual.bound;
    ListingLimits limits = limits_;
    limits.system_loss = std::min(side.listed_ceiling, most_loss_) * (1 + kCeilingSlack);
    side.menu = SubsystemLoop(side.problem, limits, watch_)
                    .run([&](ModuleLister& lister, std::size_t i, Menu& found) {
                      lister.list(i, dual.prices, dual.cheapest[i] + window, found);
                    });
    watch_.hold(sides_.size() * side.menu.bytes());
  }

  const IntegerProblem& problem_;
  ListingLimits limits_;
  double most_loss_;
  std::size_t subsystems_;
  SearchOptions options_;
  Outcome& outcome_;
  Watch& watch_;
  CoreSearch cores_;
  std::vector<Subproblem> sides_;
  double floor_ = 0;
  std::size_t search_work_ = 0;
  std::size_t first_work_ = watch_.work();  // The Watch may have served other searches.
};

Status search_to_the_end(const IntegerProblem& given, const SearchOptions& options,
                         Outcome& outcome, Watch& watch) {
  constexpr std::ptrdiff_t kFewConstraints = 4;
  if (given.is_coupled()) return search_coupled(given, options, outcome, watch);
  if (given.problem().constraints().empty() || given.plainly_infeasible())
    return Search(given, options, outcome, watch).run();
  const std::optional<IntegerProblem> clustered = given.with_clusters();
  const IntegerProblem& problem = clustered ? *clustered : given;
  const auto briefly = [&](const IntegerProblem& form) -> std::optional<Status> {
    try {
      const Watch::Allowance allowance(watch, allowed_work(form, kWorkBeforeCbc));
      return Search(form, options, outcome, watch).run();
    } catch (const OutOfWork&) {
      watch.hold(0);
      watch.enforce();  // An outer allowance may have run out too.
    }
    return std::nullopt;
  };
  if (const auto status = briefly(problem)) return *status;
  // Prices see at once what a cluster must list much for: rules that force many units, or clash.
  if (const auto status = clustered && !outcome.design ? briefly(given) : std::nullopt)
    return *status;
  // CBC does better only where the constraints are the trouble.
  const auto constraints =
      std::ranges::count_if(problem.rows(), [](const auto& row) { return !row.resource; });
  if ((outcome.prices.empty() || constraints > kFewConstraints) && !given.is_rounded()) {
    const auto status = finish_on_cbc(given, {options.worst_loss},
                                      most_loss(given, options.worst_loss), outcome, watch);
    if (status) return *status;
  }
  return Search(problem, options, outcome, watch).run();
}

}  // namespace

Outcome search(const IntegerProblem& problem, Watch& watch, const SearchOptions& options) {
  Outcome outcome;
  try {
    outcome.status = search_to_the_end(problem, options, outcome, watch);
  } catch (const Stopped& stopped) {
    outcome.status = stopped.reason;
  } catch (const std::bad_alloc&) {
    outcome.status = Status::memory_limit;
  }
  watch.hold(0);
  if (outcome.design && problem.is_rounded() && !problem.fits(*outcome.design))
    search_around(problem, options, outcome, watch);
  return outcome;
}

double bound_on_loss(const IntegerProblem& problem, Watch& watch) {
  Outcome outcome;
  const ListingLimits limits;
  const std::optional<Dual> dual = solve_dual(
      problem, limits, most_loss(problem, limits.worst_loss), Scope::all_designs, outcome, watch);
  if (!dual) return kInfinity;
  return dual->bound;
}

}  // namespace rap::exact
