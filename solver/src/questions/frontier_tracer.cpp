// The same dynamic program as the exact method's, without its bounds: every undominated partial
// design is kept.

#include "questions/frontier_tracer.hpp"

#include <algorithm>
#include <future>

#include "checker/checker.hpp"
#include "knapsack/solution.hpp"
#include "knapsack/trail.hpp"
#include "modules/module_lister.hpp"
#include "support/checkpoint.hpp"
#include "support/vectorised.hpp"

namespace rap {
namespace {

RAP_VECTORISED void lower(double* __restrict best, const double* losses, double more,
                          std::size_t count) {
#pragma omp simd
  for (std::size_t k = 0; k < count; ++k)
    best[k] = losses[k] + more < best[k] ? losses[k] + more : best[k];
}

constexpr std::size_t kBlock = 32;

RAP_VECTORISED bool none_within(const double* most, const double* losses, double more) {
  std::int64_t within = 0;
#pragma omp simd reduction(| : within)
  for (std::size_t k = 0; k < kBlock; ++k) within |= losses[k] + more <= most[k] ? 1 : 0;
  return within == 0;
}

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
    states_.push(0, 0, Trail::kEmpty, corner.data());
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
    watch_.tick(10 * survivors.size() * menu_.subsystems());
    std::vector<Solution> points(survivors.size());
    const auto certify_range = [&](std::size_t first, std::size_t last, Watch watch) {
      const Overtime overtime(watch, 0);
      RunningChecker checker(problem_.problem());
      for (std::size_t k = first; k < last; ++k) {
        watch.tick(100 * menu_.subsystems());
        Design design = design_of(projected.tag[survivors[k]]);
        Evaluation evaluation = checker.check(design);
        points[k] =
            confirm({std::move(design), std::move(evaluation)}, projected.loss[survivors[k]]);
      }
    };
    const std::size_t half = points.size() / 2;
    auto rest = std::async(half > 500 ? std::launch::async : std::launch::deferred, certify_range,
                           half, points.size(), watch_.helper());
    certify_range(0, half, watch_);
    watch_.wait_for(rest);
    return points;
  }

 private:
  /// Over one row whose uses lie close together, a table by use finds the few sums that can
  /// survive, and spares sorting the rest.
  bool adds_children_by_table(std::size_t subsystem, Amount corner) {
    if (rows_ != 1 || states_.count() < 100 || menu_.begin(subsystem) == menu_.end(subsystem))
      return false;
    const Points& items = menu_.points();
    const auto [least_state, most_state] = std::ranges::minmax(states_.uses);
    const auto [least_item, most_item] = std::ranges::minmax(
        std::span(items.uses)
            .subspan(menu_.begin(subsystem), menu_.end(subsystem) - menu_.begin(subsystem)));
    const auto length = static_cast<std::size_t>(most_state - least_state) + 1;
    const std::size_t sums = length + static_cast<std::size_t>(most_item - least_item);
    if (sums > 20 * states_.count()) return false;
    watch_.require(states_.bytes() + 2 * trail_.bytes() + 24 * sums);
    std::vector<double> losses(length, kInfinity);
    std::vector<std::uint32_t> state_at(length);
    for (std::uint32_t state = 0; state < states_.count(); ++state) {
      const auto place = static_cast<std::size_t>(states_.uses[state] - least_state);
      losses[place] = states_.loss[state];
      state_at[place] = state;
    }
    const auto offset = [&, least = least_item](std::size_t item) {
      return static_cast<std::size_t>(items.uses[item] - least);
    };
    std::vector<double> best(sums, kInfinity);
    for (std::size_t item = menu_.begin(subsystem); item < menu_.end(subsystem); ++item)
      lower(best.data() + offset(item), losses.data(), items.loss[item], length);
    // Only what ties with the best at its use, and beats all that use less, is worth a look.
    double cheaper = kInfinity;
    for (double& loss : best) loss = loss < cheaper ? (cheaper = loss) * (1 + kTie) : -1;
    for (std::size_t item = menu_.begin(subsystem); item < menu_.end(subsystem); ++item) {
      watch_.tick(length / 4);
      const double* wanted = best.data() + offset(item);
      const double loss = items.loss[item];
      for (std::size_t place = 0; place < length; ++place) {
        while (place + kBlock < length && place % kBlock == 0 &&
               none_within(&wanted[place], &losses[place], loss))
          place += kBlock;
        if (losses[place] + loss > wanted[place]) continue;
        const std::uint32_t state = state_at[place];
        children_.push_sum(states_, state, items, item, pending_tag(states_.tag[state], item),
                           &corner);
      }
    }
    return true;
  }

  void advance(std::size_t subsystem, const std::vector<Amount>& corner) {
    children_.clear();
    if (!adds_children_by_table(subsystem, corner.front())) add_children(subsystem, corner);
    states_ = pareto_.undominated(children_);
    for (std::uint64_t& tag : states_.tag) {
      tag = trail_.extend(before_of(tag), choice_of(tag));
    }
  }

  void add_children(std::size_t subsystem, const std::vector<Amount>& corner) {
    std::size_t next_filter = 1 << 16;
    for (std::size_t item = menu_.begin(subsystem); item < menu_.end(subsystem); ++item) {
      watch_.tick(states_.count());
      watch_.require(states_.bytes() + 2 * trail_.bytes() +
                     (children_.count() + states_.count()) *
                         (3 * Points::bytes_per_point(rows_) + Pareto::bytes_per_point(rows_)));
      for (std::size_t state = 0; state < states_.count(); ++state) {
        children_.push_sum(states_, state, menu_.points(), item,
                           pending_tag(states_.tag[state], item), corner.data());
      }
      if (children_.count() >= next_filter) {
        children_ = pareto_.undominated(children_);
        next_filter = std::max(next_filter, 4 * children_.count());
      }
    }
  }

  [[nodiscard]] Design design_of(std::uint64_t tag) const {
    std::vector<std::size_t> items(menu_.subsystems());
    auto slot = items.rbegin();
    trail_.walk(static_cast<std::uint32_t>(tag), [&](std::uint32_t item) { *slot++ = item; });
    return menu_.design(problem_, items);
  }

  const IntegerProblem& problem_;
  Watch& watch_;
  std::size_t rows_;
  Menu menu_;
  Pareto pareto_;
  Trail trail_;
  Points states_;
  Points children_;
};

}  // namespace

std::vector<Solution> trace_every_point(const IntegerProblem& problem, std::size_t axes,
                                        Watch& watch) {
  const Watch::Step step(watch, Method::dynamic_program);
  return Tracer(problem, watch).trace(axes);
}

}  // namespace rap
