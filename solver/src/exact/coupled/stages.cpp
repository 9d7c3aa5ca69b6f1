#include "exact/coupled/stages.hpp"

#include <algorithm>
#include <numeric>

#include "exact/coupled/relaxation.hpp"
#include "structure/levels.hpp"

namespace rap::exact {
namespace {

/// Those that no other matches at every level and in every row.
Stage undominated(const Stage& all, std::size_t levels, Watch& watch) {
  const Points& points = all.menu.points();
  std::vector<std::size_t> order(points.count());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(
      order, {}, [&](std::size_t k) { return std::pair(points.size[k], points.loss[k]); });
  Stage kept{all.module, all.member, Menu(points.rows)};
  const Points& known = kept.menu.points();
  for (const std::size_t k : order) {
    const auto odds = std::span(all.odds).subspan(k * levels, levels);
    const auto beats = [&](std::size_t other) {
      return known.loss[other] <= points.loss[k] &&
             fits_within(known.use(other), points.use(k), points.rows) &&
             std::ranges::equal(
                 std::span(kept.odds).subspan(other * levels, levels), odds,
                 [](double a, double b) { return a <= b && (a < kMostOdds || b == kInfinity); });
    };
    // The last that were kept are the largest, and so the likeliest to beat it.
    std::size_t other = known.count();
    while (other > 0 && !beats(other - 1)) --other;
    watch.tick(1 + (known.count() - other) / 2);
    if (other > 0) continue;
    kept.menu.add(all.menu, k);
    kept.odds.insert(kept.odds.end(), odds.begin(), odds.end());
    kept.reduced.push_back(all.reduced[k]);
  }
  for (double& odds : kept.odds) odds = std::min(odds, kMostOdds);
  return kept;
}

/// `scheme` is null where the menu's losses hold at every level.
Stage rated(Stage stage, const Scheme* scheme, std::size_t levels, Watch& watch) {
  watch.require(2 * (stage.menu.bytes() + stage.menu.count() * levels * sizeof(double)));
  for (std::size_t k = 0; k < stage.menu.count(); ++k) {
    watch.tick(4 * levels + 20 * static_cast<std::size_t>(stage.menu.units(k)));
    const ByLevel losses = scheme != nullptr ? fitted_losses(*scheme, stage.menu.parts(k))
                                             : ByLevel{stage.menu.points().loss[k]};
    for (std::size_t level = 0; level < levels; ++level) {
      const double loss = at_level(losses, level);
      stage.odds.push_back(loss == kInfinity ? kInfinity : odds_at(loss));
    }
  }
  stage.reduced.resize(stage.menu.count());
  return undominated(stage, levels, watch);
}

}  // namespace

std::vector<Stage> list_stages(const IntegerProblem& problem, const IntegerProblem& relaxation,
                               const Dual& dual, double ceiling, ListingLimits limits,
                               Watch& watch) {
  const std::size_t rows = problem.rows().size();
  const std::size_t levels = problem.load().size();
  const auto scheme_if_follows = [&](std::size_t i) {
    return problem.follows_load(i) ? &problem.scheme(i) : nullptr;
  };
  limits.system_loss = ceiling;
  // Beside the idle time of a relaxed load, the gains of a system that hardly works round away.
  const IntegerProblem priced = relaxation.keeping_dominated(ceiling > 5);
  const IntegerProblem whole = problem.keeping_dominated(false);
  ModuleLister modules(priced, limits, watch);
  Lister subsystems(whole, limits, watch);
  std::vector<Stage> stages;
  std::vector<Stage> members;
  for (std::size_t m = 0; m < problem.modules(); ++m) {
    const Module* compound = problem.compound(m);
    if (compound != nullptr && followers_in(problem, m) > 0) {
      compound->for_each_subsystem([&](std::size_t i) {
        Stage stage{m, i, Menu(rows)};
        subsystems.list_by_price(i, std::vector<double>(rows), kInfinity, stage.menu);
        members.push_back(rated(std::move(stage), scheme_if_follows(i), levels, watch));
      });
      continue;
    }
    const Scheme* scheme = compound == nullptr ? scheme_if_follows(problem.lone(m)) : nullptr;
    Menu found(rows);
    modules.list(m, dual.prices, dual.cheapest[m] + (ceiling - dual.bound), found);
    Stage stage{m, std::nullopt, Menu(rows)};
    for (std::size_t k = 0; k < found.count(); ++k) {
      if (scheme != nullptr && limits.worst_loss < ListingLimits().worst_loss &&
          scheme->loss(found.parts(k)) > limits.worst_loss)
        continue;
      stage.menu.add(found, k);
      stage.reduced.push_back(priced_cost(found.points(), k, dual.prices) - dual.cheapest[m]);
    }
    stages.push_back(rated(std::move(stage), scheme, levels, watch));
  }
  std::ranges::stable_sort(stages, {}, [](const Stage& stage) { return stage.menu.count(); });
  std::ranges::move(members, std::back_inserter(stages));
  return stages;
}

}  // namespace rap::exact
