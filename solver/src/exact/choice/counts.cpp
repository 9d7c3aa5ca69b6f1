#include "exact/choice/counts.hpp"

#include <algorithm>

#include "exact/search.hpp"

namespace rap::exact {
namespace {

constexpr Amount kMostDigits = 1'000'000'000'000'000'000;

/// Takes a row's price out of the values, and its uses into the catalog. Each counts from its
/// subsystem's least, so that none is negative. Returns the room for them.
Amount add_row(const IntegerProblem& problem, const Options& options, const Region& region,
               std::size_t r, Catalog& catalog, std::vector<std::vector<double>>& values) {
  Amount room = problem.rows()[r].capacity;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const int instances = problem.instances(i, region.copies);
    std::vector<Amount> uses;
    for (const std::size_t p : region.pieces[i])
      uses.push_back(problem.rows()[r].use_of_all(options.way_of(p).use[r], instances));
    const Amount least = std::ranges::min(uses);
    if ((room -= least) < -kMaxAmount) return -1;
    for (std::size_t k = 0; k < uses.size(); ++k) {
      catalog.subsystems[i].components[k].amounts.emplace_back(
          std::min(uses[k] - least, kMostDigits));
      values[i][k] -= region.prices[r] * static_cast<double>(uses[k] - least);
    }
  }
  return room;
}

/// Makes losses from 0 to 1 of the values, and returns their scale. `base` gains what they lack.
double set_losses(Catalog& catalog, const std::vector<std::vector<double>>& values, double& base) {
  double scale = kLeastFailure;
  for (const std::vector<double>& own : values)
    scale = std::max(scale, std::ranges::max(own) - std::ranges::min(own));
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double least = std::ranges::min(values[i]);
    base += least;
    for (std::size_t k = 0; k < values[i].size(); ++k)
      catalog.subsystems[i].components[k].reliability =
          Probability::from_exposure((values[i][k] - least) / scale);
  }
  return scale;
}

}  // namespace

BestCounts best_counts(const IntegerProblem& problem, const Options& options, const Region& region,
                       const ChoiceRelaxation::Shares& shares, Watch& watch) {
  Catalog catalog;
  std::vector<std::vector<double>> values = shares.pieces;
  for (const std::vector<double>& own : values) {
    if (own.size() > kMaxOptions) return {};
    Subsystem& subsystem =
        catalog.subsystems.emplace_back(Subsystem{std::to_string(catalog.subsystems.size()), {}});
    for (std::size_t k = 0; k < own.size(); ++k)
      subsystem.components.push_back({std::to_string(k), {}, {}});
  }
  Rules rules{.max_units = 1};
  double base = shares.rest;
  for (std::size_t r = 0; r < problem.rows().size() && catalog.resources.size() < kMaxResources;
       ++r) {
    if (options.varies(r)) continue;
    const Amount room = add_row(problem, options, region, r, catalog, values);
    if (room < 0) return {kInfinity, {}};
    base += region.prices[r] * static_cast<double>(room);
    catalog.resources.push_back(std::to_string(r));
    if (room < kMostDigits) rules.limits.push_back({catalog.resources.back(), room});
  }
  const double scale = set_losses(catalog, values, base);
  const Watch::Hush hush(watch);
  Outcome outcome;
  const IntegerProblem knapsack(Problem(std::move(catalog), rules));
  if (!watch.finishes_within(Tuning::kWorkOnCounts, [&] { outcome = search(knapsack, watch); }))
    return {};
  if (!outcome.is_finished()) throw Stopped{outcome.status};
  if (!outcome.design) return {kInfinity, {}};
  BestCounts best{base + outcome.loss * scale * (1 - kOptimalityTolerance), {}};
  for (std::size_t i = 0; i < values.size(); ++i) {
    const auto taken = static_cast<std::size_t>(parts_of((*outcome.design)[i]).at(0).component);
    best.pieces.push_back(region.pieces[i][taken]);
  }
  return best;
}

}  // namespace rap::exact
