// The Lagrangian bound, by column generation on two levels: the Master proposes prices, the Pool
// answers with its cheapest design, and when they agree the Lister looks for configurations that
// the Pool lacks.

#include "exact/dual/lagrangian.hpp"

#include <algorithm>
#include <numeric>

#include "exact/dual/master.hpp"
#include "exact/dual/pool.hpp"
#include "exact/dual/pricing.hpp"
#include "exact/dual/subsystem_loop.hpp"

namespace rap::exact {
namespace {

bool are_zero(const std::vector<double>& prices) {
  return std::ranges::count(prices, 0.0) == std::ssize(prices);
}

class DualSolver {
 public:
  DualSolver(const IntegerProblem& problem, const ListingLimits& limits, double most_loss,
             Scope scope, Outcome& outcome, Watch& watch)
      : problem_(problem),
        limits_(limits),
        scope_(scope),
        most_loss_(most_loss),
        outcome_(outcome),
        watch_(watch),
        subsystems_(problem, limits, watch),
        pool_(problem.modules(), problem.rows().size()),
        // At this price, exceeding a capacity by one step costs more than any design loses.
        master_(problem, 4 * most_loss + 1),
        use_(problem.rows().size()) {}

  std::optional<Dual> solve() {
    if (!seed_pool()) return std::nullopt;
    Dual best;
    for (int pass = 0; pass < Tuning::kMostPricingPasses; ++pass) {
      std::vector<double> prices = settle_prices();
      const bool braked = brake(prices);

      Dual dual{prices, std::vector<double>(problem_.modules())};
      if (outcome_.loss == 0) return Dual{std::vector<double>(use_.size()), dual.cheapest, 0};
      const bool pool_grew = price_fully(dual);

      if (dual.bound > most_loss_) return std::nullopt;
      if (dual.bound > best.bound) best = std::move(dual);
      if (scope_ == Scope::all_designs) outcome_.prove(best.bound, watch_);
      if (!pool_grew && !braked) break;
      if (problem_.has_structure()) leap(prices);
    }
    return best;
  }

 private:
  bool seed_pool() {
    if (!problem_.has_clusters()) return seed_pool_at(master_.prices());
    // The prices without its rules say where a cluster is quick to list.
    Outcome none;
    std::optional<Dual> loose = solve_dual(problem_.without_rules(), limits_, most_loss_,
                                           Scope::more_designs, none, watch_);
    if (!loose) return false;
    if (scope_ == Scope::all_designs) outcome_.prove(loose->bound, watch_);
    last_prices_ = loose->prices;
    for (double& price : last_prices_) price *= Tuning::kMostPriceFall;
    return seed_pool_at(last_prices_);
  }

  /// When every design of the pool fits, the master proposes no price at all, at which clusters and
  /// mixtures have countless configurations. So prices first fall by steps. Returns whether they
  /// did.
  bool brake(std::vector<double>& prices) {
    const bool is_slow = problem_.has_clusters() ||
                         !std::ranges::all_of(problem_.subsystems(), &IntegerSubsystem::additive);
    const bool brakes = is_slow && steps_down_ < Tuning::kMostPriceFalls &&
                        !problem_.has_structure() && are_zero(prices) && !are_zero(last_prices_);
    if (brakes) {
      ++steps_down_;
      for (std::size_t r = 0; r < prices.size(); ++r)
        prices[r] = last_prices_[r] / Tuning::kMostPriceFall;
      pool_.pick(prices, use_);
    }
    last_prices_ = prices;
    return brakes;
  }

  /// The prices serve for the modules that give no sample.
  bool seed_pool_at(std::span<const double> prices) {
    Menu menu = subsystems_.run(
        [&](ModuleLister& lister, std::size_t subsystem, Menu& found) {
          const std::size_t before = found.count();
          lister.sample(subsystem, found);
          if (found.count() == before) lister.cheapest(subsystem, prices, kInfinity, found);
        },
        6 * problem_.components().size() / problem_.modules());
    for (std::size_t subsystem = 0; subsystem < menu.subsystems(); ++subsystem) {
      if (menu.begin(subsystem) == menu.end(subsystem)) return false;
    }
    grow_pool(std::move(menu));
    return true;
  }

  void grow_pool(Menu menu) {
    watch_.require(2 * menu.bytes());
    pool_.add(std::move(menu));
    watch_.hold(pool_.bytes());
  }

  /// The best prices for the pool as it is. Leaves the pool picked at them.
  std::vector<double> settle_prices() {
    std::vector<double> prices;
    std::vector<std::int64_t> best_picks;
    double best_loss = outcome_.loss;
    const std::size_t most_steps = 200 + 50 * use_.size();
    for (std::size_t step = 0; step < most_steps; ++step) {
      watch_.tick(pool_.entries() / 8);
      prices = master_.prices();
      const double loss = pool_.pick(prices, use_);
      if (loss < best_loss && seems_to_fit()) {
        best_loss = loss;
        best_picks = pool_.picks();
      }
      if (!master_.add(loss, use_, watch_)) break;
    }
    if (!best_picks.empty() && scope_ != Scope::more_designs)
      offer(pool_.configurations(best_picks));
    return prices;
  }

  /// A module's loss can fall by a hundred powers of ten, of which a pass covers two or three. But
  /// its logarithm is about in proportion to the use, which tells where the prices are heading.
  void leap(std::vector<double> prices) {
    const double loss = pool_.pick(prices, use_);
    double filled = 0.2;
    for (std::size_t r = 0; r < use_.size(); ++r) {
      const auto least = static_cast<double>(problem_.rows()[r].least_use);
      const auto capacity = static_cast<double>(problem_.rows()[r].capacity);
      if (capacity > least) filled = std::max(filled, (use_[r] - least) / (capacity - least));
    }
    const double factor = std::pow(loss, 0.95 / filled - 1);
    if (loss > 1e-6 || !(factor < 1e-4) || loss * factor < 1e-280) return;
    for (double& price : prices) price *= factor;
    pool_.pick(prices, use_);
    Dual dual{prices, std::vector<double>(problem_.modules())};
    price_fully(dual);
  }

  [[nodiscard]] bool seems_to_fit() const {
    return std::ranges::equal(use_, problem_.rows(), [](double use, const auto& row) {
      return use <= static_cast<double>(row.capacity);
    });
  }

  /// Keeps a design if it fits when its use is added exactly.
  void offer(const Menu& chosen) {
    for (std::size_t r = 0; r < use_.size(); ++r) {
      Amount use = 0;
      for (std::size_t i = 0; i < chosen.count(); ++i)
        use = capped_sum(use, chosen.points().use(i)[r]);
      if (use > problem_.rows()[r].capacity) return;
    }
    Sum loss;
    for (const double term : chosen.points().loss) loss.add(term);
    std::vector<std::size_t> items(chosen.count());
    std::iota(items.begin(), items.end(), 0);
    outcome_.design = chosen.design(problem_, items);
    outcome_.loss = loss.value();
    outcome_.size = kInfinity;
    outcome_.publish(watch_);
  }

  /// Completes `dual` over all configurations. Returns whether any beat those of the pool.
  bool price_fully(Dual& dual) {
    Menu better = subsystems_.run([&](ModuleLister& lister, std::size_t subsystem, Menu& found) {
      dual.cheapest[subsystem] =
          lister.cheapest(subsystem, dual.prices, pool_.cost(subsystem), found);
    });
    Sum bound;
    double magnitude = 0;
    for (const double cost : dual.cheapest) {
      bound.add(cost);
      magnitude += std::abs(cost);
    }
    for (std::size_t r = 0; r < use_.size(); ++r) {
      bound.add(-dual.prices[r] * static_cast<double>(problem_.rows()[r].capacity));
      magnitude += dual.prices[r] * row_magnitude(problem_.rows()[r]);
    }
    dual.bound = bound.value() - kBoundMargin * magnitude;
    if (better.count() == 0) return false;
    grow_pool(std::move(better));
    return true;
  }

  const IntegerProblem& problem_;
  ListingLimits limits_;
  Scope scope_;
  double most_loss_;
  Outcome& outcome_;
  Watch& watch_;
  SubsystemLoop subsystems_;
  Pool pool_;
  Master master_;
  std::vector<double> use_;
  std::vector<double> last_prices_;
  int steps_down_ = 0;
};

}  // namespace

std::optional<Dual> solve_dual(const IntegerProblem& problem, const ListingLimits& limits,
                               double most_loss, Scope scope, Outcome& outcome, Watch& watch) {
  const Watch::Step step(watch, Method::lagrangian_bound);
  return DualSolver(problem, limits, most_loss, scope, outcome, watch).solve();
}

}  // namespace rap::exact
