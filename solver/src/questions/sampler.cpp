#include "questions/sampler.hpp"

#include <algorithm>
#include <bit>

#include "checker/checker.hpp"
#include "exact/sweep.hpp"
#include "knapsack/solution.hpp"
#include "questions/second_opinion.hpp"
#include "support/checkpoint.hpp"

namespace rap {
namespace {

/// The ends come first, and then ever finer steps between them.
std::vector<Amount> steps(Amount low, Amount high, std::size_t count) {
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

}  // namespace

void Sampler::spread(std::size_t count) {
  const std::optional<Use> best = best_within(capacities());
  if (!best) return;
  std::array<std::vector<Amount>, 2> grid{{{0}, {0}}};
  const auto across = axes_ == 1 ? 1 : static_cast<std::size_t>(std::sqrt(count));
  for (std::size_t axis = 0; axis < axes_; ++axis) {
    // With less of one resource, more of the other may pay.
    const Amount high =
        std::min(capacities()[axis], (*best)[axis] + (axes_ == 1 ? 0 : (*best)[axis] / 4));
    grid[axis] = steps(least(axis, (*best)[axis]), high, axis == 0 ? count / across : across);
    for (Amount& budget : grid[axis])
      budget = std::min(budget + problem_.hair(axis, budget), capacities()[axis]);
  }
  for (const Amount first : grid[0]) {
    for (const Amount second : grid[1]) {
      if (points_.size() < count) best_within({first, second});
    }
  }
}

void Sampler::walk_down() {
  // A design stays the best until its budget falls below its use.
  std::map<Amount, Use> known;
  for (Amount second = capacities()[1]; second >= 0;) {
    Amount most_used = -1;
    for (Amount first = capacities()[0];;) {
      const auto found = known.find(first);
      const std::optional<Use> use = found != known.end() && found->second[1] <= second
                                         ? found->second
                                         : best_within({first, second});
      if (!use) break;
      known[first] = *use;
      most_used = std::max(most_used, (*use)[1]);
      first = (*use)[0] - 1;
    }
    second = most_used - 1;
  }
}

void Sampler::sweep_up() {
  const std::optional<Use> best = best_within(capacities());
  if (!best) return;
  const Amount cheapest = least(0, (*best)[0]);
  const exact::Outcome first = search({cheapest, 0});
  const Overtime overtime(watch_, 0);
  RunningChecker checker(problem_.problem());
  exact::sweep(problem_, {cheapest, first.loss, first.design.value()}, (*best)[0], watch_,
               [&](const exact::Step& step) {
                 watch_.tick(100 * problem_.subsystems().size());
                 keep({step.use, 0}, confirm({step.design, checker.check(step.design)}, step.loss));
               });
}

void Sampler::keep(const Use& use, Solution point) {
  points_.insert_or_assign(use, std::move(point));
  watch_.require(points_.size() *
                 (64 * problem_.subsystems().size() + 4 * problem_.components().size()));
}

std::vector<Solution> Sampler::points() const {
  std::vector<Solution> kept;
  std::vector<std::pair<Amount, double>> before;
  for (const auto& [use, point] : points_) {
    const std::pair own(use[1], -point.evaluation.log_reliability);
    const auto beats = [&](const auto& other) {
      return other.first <= own.first && other.second <= own.second * (1 + kTie);
    };
    if (std::ranges::any_of(before, beats)) continue;
    if (axes_ == 1) before.clear();
    before.push_back(own);
    kept.push_back(point);
  }
  return kept;
}

Sampler::Use Sampler::capacities() const {
  return {problem_.rows()[0].capacity, axes_ == 2 ? problem_.rows()[1].capacity : 0};
}

/// The least of a row that any design uses, given that one uses `enough`.
Amount Sampler::least(std::size_t axis, Amount enough) {
  Use budget = capacities();
  Amount low = problem_.rows()[axis].least_use;
  for (Amount stride = 0, misses = 0; low < enough;) {
    // Where designs lie many steps apart, halving would only creep up on the one in hand.
    budget[axis] = misses % 4 == 3 ? enough - 1 : low + std::min(stride, (enough - low) / 2);
    const exact::Outcome outcome = search(budget);
    misses = outcome.design ? 0 : misses + 1;
    if (outcome.design) {
      enough = problem_.use_of(*outcome.design, axis);
    } else {
      low = budget[axis] + 1;
    }
    stride = std::min(2 * stride + 1 + (enough - low) / 1000, enough - low);
  }
  return low;
}

exact::Outcome Sampler::search(const Use& budget) {
  exact::Outcome outcome =
      reviewed_search(problem_.with_capacities(std::span(budget).first(axes_)), watch_);
  if (!outcome.is_finished()) throw Stopped{outcome.status};
  return outcome;
}

std::optional<Sampler::Use> Sampler::best_within(const Use& budget) {
  exact::Outcome outcome = search(budget);
  if (!outcome.design) return std::nullopt;
  Use use{};
  for (std::size_t axis = 0; axis < axes_; ++axis)
    use[axis] = problem_.use_of(*outcome.design, axis);
  if (!points_.contains(use))
    keep(use, certify(problem_.problem(), std::move(*outcome.design), outcome.loss, watch_));
  return use;
}

}  // namespace rap
