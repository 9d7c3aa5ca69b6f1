// The route of the exact method: what it tries, in order, until one attempt has a proof. All
// attempts improve one Outcome, so a later one starts from the design and the bound of those before
// it.

#include <algorithm>
#include <array>
#include <new>

#include "exact/choice/search.hpp"
#include "exact/close_call.hpp"
#include "exact/coupled/search.hpp"
#include "exact/on_cbc.hpp"
#include "exact/priced_search.hpp"

namespace rap::exact {
namespace {

/// One search, on its way along the route.
struct Journey {
  const IntegerProblem& problem;
  const SearchOptions& options;
  Outcome& outcome;
  Watch& watch;
  std::optional<IntegerProblem> clustered{};

  [[nodiscard]] const IntegerProblem& best_form() const { return clustered ? *clustered : problem; }
};

/// Nothing if the next attempt should go on.
using Verdict = std::optional<Status>;

// ---- When an attempt applies.

bool always(const Journey& /*journey*/) { return true; }
bool is_plainly_infeasible(const Journey& j) { return j.problem.plainly_infeasible(); }
bool has_choices(const Journey& j) { return j.problem.problem().has_choices(); }
bool is_coupled(const Journey& j) { return j.problem.is_coupled(); }
bool has_constraints(const Journey& j) { return !j.problem.problem().constraints().empty(); }

bool is_one_module(const Journey& j) {
  return j.problem.modules() == 1 && j.problem.has_structure() &&
         j.watch.tuning().work_without_prices > 0;
}

/// Prices see at once what a cluster must list much for: rules that force many units, or clash.
bool clusters_gave_no_design(const Journey& j) { return j.clustered && !j.outcome.design; }

/// Its tolerances blur the steps of a row that is rounded, or that has very many.
bool cbc_sees_every_step(const IntegerProblem& problem) {
  return std::ranges::none_of(problem.rows(), [](const IntegerProblem::Row& row) {
    return row.is_rounded ||
           std::max(std::abs(row.capacity), std::abs(row.least_use)) > kCbcMostSteps;
  });
}

bool constraints_are_the_trouble(const Journey& j) {
  const auto rows =
      std::ranges::count_if(j.best_form().rows(), [](const auto& row) { return !row.resource; });
  return has_constraints(j) && j.options.may_use_cbc && cbc_sees_every_step(j.problem) &&
         (j.outcome.prices.empty() || rows > j.watch.tuning().few_constraints);
}

// ---- How much work it gets.

std::size_t unlimited(const Journey& /*journey*/) { return Watch::kNoLimit; }
std::size_t brief(const Journey& j) {
  return work_for(j.problem, j.watch.tuning().work_before_handover);
}

/// Prices never pay on a network whose members are mostly single subsystems.
std::size_t brief_unless_flat(const Journey& j) {
  const Module& module = *j.problem.compound(0);
  const bool is_flat = module.kind == Module::Kind::network &&
                       module.children.size() * 2 > j.problem.subsystems().size();
  return is_flat ? Watch::kNoLimit : j.watch.tuning().work_without_prices;
}

// ---- What it does.

Verdict give_no_design(Journey& j) {
  const Watch::Step step(j.watch, Method::presolve);
  return Status::infeasible;
}

Verdict over_ranges_of_r(Journey& j) {
  return search_choices(j.problem, j.options, j.outcome, j.watch);
}

Verdict under_one_load(Journey& j) {
  return search_coupled(j.problem, j.options, j.outcome, j.watch);
}

Verdict by_limits_alone(Journey& j) {
  const Watch::Step step(j.watch, Method::module_search);
  ModuleLister(j.problem, {.system_loss = most_loss(j.problem, j.options.worst_loss)}, j.watch)
      .find_best([&](const Menu& found, double least_loss) {
        if (found.count() > 0) {
          j.outcome.design = found.design(j.problem, std::array{found.count() - 1});
          j.outcome.loss = found.points().loss.back();
        }
        j.outcome.prove(least_loss, j.watch);
      });
  return j.outcome.design ? Status::optimal : Status::infeasible;
}

Verdict form_clusters(Journey& j) {
  j.clustered = j.problem.with_clusters(j.watch.tuning());
  if (j.clustered) const Watch::Step step(j.watch, Method::clusters);
  return std::nullopt;
}

Verdict by_prices(Journey& j) {
  return priced_search(j.best_form(), j.options, j.outcome, j.watch);
}
Verdict by_prices_on_rows(Journey& j) {
  return priced_search(j.problem, j.options, j.outcome, j.watch);
}

Verdict on_cbc(Journey& j) {
  return finish_on_cbc(j.problem, {j.options.worst_loss},
                       most_loss(j.problem, j.options.worst_loss), j.outcome, j.watch);
}

struct Attempt {
  bool (*applies)(const Journey&);
  std::size_t (*work)(const Journey&);
  Verdict (*run)(Journey&);
};

// clang-format off
constexpr auto kRoute = std::to_array<Attempt>({
    {is_plainly_infeasible,       unlimited,         give_no_design},
    {has_choices,                 unlimited,         over_ranges_of_r},
    {is_coupled,                  unlimited,         under_one_load},
    {is_one_module,               brief_unless_flat, by_limits_alone},
    {has_constraints,             unlimited,         form_clusters},
    {has_constraints,             brief,             by_prices},
    {clusters_gave_no_design,     brief,             by_prices_on_rows},
    {constraints_are_the_trouble, unlimited,         on_cbc},
    {always,                      unlimited,         by_prices},
});
// clang-format on

Status follow_route(Journey journey) {
  Verdict verdict;
  for (const Attempt& attempt : kRoute) {
    if (verdict || !attempt.applies(journey)) continue;
    const auto run = [&] { verdict = attempt.run(journey); };
    const std::size_t work = attempt.work(journey);
    if (work == Watch::kNoLimit) {
      run();  // Only the caller's own limit on work can end it, and that is for the caller to see.
    } else if (!journey.watch.finishes_within(work, run)) {
      journey.watch.hold(0);
      journey.watch.enforce();  // It may have been the caller's limit.
    }
  }
  return verdict.value();
}

}  // namespace

Outcome search(const IntegerProblem& problem, Watch& watch, const SearchOptions& options) {
  Outcome outcome;
  try {
    outcome.status = follow_route({problem, options, outcome, watch});
  } catch (const Stopped& stopped) {
    outcome.status = stopped.reason;
  } catch (const std::bad_alloc&) {
    outcome.status = Status::memory_limit;
  }
  watch.hold(0);
  if (outcome.design && problem.is_rounded() && !problem.problem().has_choices() &&
      !problem.fits(*outcome.design))
    search_around(problem, options, outcome, watch);
  return outcome;
}

}  // namespace rap::exact
