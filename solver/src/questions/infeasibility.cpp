#include "questions/infeasibility.hpp"

#include <algorithm>

#include <fmt/format.h>
#include "checker/checker.hpp"
#include "formula/exact_value.hpp"
#include "knapsack/shortage.hpp"
#include "knapsack/solution.hpp"
#include "questions/budget.hpp"
#include "rap/error.hpp"
#include "rap/exact.hpp"
#include "support/checkpoint.hpp"
#include "support/text.hpp"

namespace rap {
namespace {

/// The verdict stands without its explanation, which therefore gets only this long.
constexpr double kExplanationSeconds = 3;

Problem without_limits(Problem problem) {
  for (std::size_t r = 0; r < problem.limits().size(); ++r)
    problem = problem.with_limit(r, std::nullopt);
  return problem;
}

/// What a subsystem lacks even with all the units that it may have.
std::optional<std::string> shortage(const Problem& problem, std::size_t i, const Load& load) {
  const Subsystem& subsystem = problem.subsystems()[i];
  if (subsystem.min_units == 0) return std::nullopt;
  const double available =
      most_worth(problem, i, std::vector<double>(subsystem.components.size(), 1));
  if (available < subsystem.min_units) {
    return fmt::format("subsystem {} needs {} units, but its stock allows {}",
                       quote(subsystem.name), subsystem.min_units, available);
  }
  const std::optional<Scheme::Need> need = scheme_of(subsystem, load)->need();
  if (!need || most_worth(problem, i, need->worth) >= need->needed) return std::nullopt;
  return fmt::format("subsystem {} cannot meet its demand within its unit limit and stock",
                     quote(subsystem.name));
}

/// With the limit on that resource dropped. It has the status `failed` where that tells nothing.
exact::Outcome cheapest_beyond_limit(const Problem& problem, std::size_t resource, Watch& watch) {
  if (problem.has_choices()) return {Status::failed, std::nullopt};
  try {
    const Overtime overtime(watch, 0);
    return cheapest_feasible(problem.with_limit(resource, std::nullopt), resource, kInfinity, watch,
                             Purpose::explanation);
  } catch (const InputError&) {
    return {Status::failed, std::nullopt};  // A formula need not be defined beyond the limit.
  } catch (const Stopped& stopped) {
    return {stopped.reason, std::nullopt};
  }
}

/// Why one limit cannot be met, if that can be told.
std::optional<std::string> why_not_met(const Problem& problem, std::size_t resource, Watch& watch) {
  const exact::Outcome cheapest = cheapest_beyond_limit(problem, resource, watch);
  if (cheapest.design && keeps_the_rules(problem, *cheapest.design))
    throw std::logic_error("a problem that was found infeasible has a feasible design");
  if (cheapest.status == Status::optimal) {
    const Decimal least = resources_used(problem, cheapest.design.value())[resource];
    return fmt::format("with the rest unchanged, the least {} that would do is {}",
                       problem.catalog().resources[resource], least.to_string());
  }
  const std::optional<Decimal> least = least_use(problem, resource);
  if (least && *least > problem.limits()[resource].value())
    return fmt::format("every design needs at least {}", least->to_string());
  return std::nullopt;
}

bool constraints_clash(const Problem& problem, Watch& watch) {
  const Problem counted = without_limits(problem).with_unit_count();
  return cheapest_beyond_limit(counted, counted.catalog().resource_index("units"), watch).status ==
         Status::infeasible;
}

std::vector<std::string> explain(const Problem& problem, Watch watch) {
  const Load load = load_of(problem);
  for (std::size_t i = 0; i < problem.subsystems().size(); ++i) {
    if (const auto lack = shortage(problem, i, load)) return {*lack};
  }
  std::vector<std::string> notes;
  std::vector<std::string> rules;
  for (std::size_t r = 0; r < problem.limits().size(); ++r) {
    const std::optional<Decimal>& limit = problem.limits()[r];
    if (!limit) continue;
    rules.push_back(
        fmt::format("the {} limit of {}", problem.catalog().resources[r], limit->to_string()));
    if (const auto why = why_not_met(problem, r, watch))
      notes.push_back(rules.back() + " cannot be met: " + *why);
  }
  if (!notes.empty()) return notes;
  if (!problem.constraints().empty()) {
    if (constraints_clash(problem, watch))
      return {"the constraints cannot be met within the unit limits, whatever the resource limits"};
    rules.emplace_back("the constraints");
  }
  if (rules.size() < 2)
    rules.emplace_back(rules.empty() ? "the unit limits and the stock" : "the rules on units");
  return {join(rules, " and ") + " cannot be met together"};
}

}  // namespace

std::optional<Decimal> least_use(const Problem& problem, std::size_t resource) {
  if (problem.catalog().gaps.contains(problem.catalog().resources.at(resource)))
    return std::nullopt;
  try {
    const IntegerProblem smallest =
        IntegerProblem::for_least_use(without_limits(problem), resource);
    const Decimal least = smallest.amount_of(0, smallest.rows()[0].least_use);
    constexpr int kShownDigits = 12;
    return smallest.rows()[0].is_rounded ? rounded_to(fraction_of(least), kShownDigits, false)
                                         : least;
  } catch (const InputError&) {
    return std::nullopt;  // A formula need not be defined beyond the limits.
  }
}

bool may_never_work(const Problem& problem) {
  const auto may_be_dead = [](const Component& c) {
    return (c.range ? c.range->least : c.reliability).works() == 0;
  };
  return problem.catalog().demand_curve ||
         std::ranges::any_of(problem.subsystems(), [&](const Subsystem& subsystem) {
           return subsystem.min_units == 0 ||
                  std::ranges::any_of(subsystem.components, may_be_dead);
         });
}

// A search is quickest, and a table finest, where the limit is near the answer. So limits near the
// least come first, and an answer that is far below its limit is sought again.
exact::Outcome cheapest_feasible(const Problem& problem, std::size_t resource, double enough,
                                 Watch& watch, Purpose purpose) {
  const exact::SearchOptions options{.may_use_cbc = purpose == Purpose::answer};
  const Watch::Step step(watch, Method::feasibility_search);
  const Watch::Hush hush(watch);
  const Budget budget = Budget::ignoring_reliability(problem, resource);
  const Amount most = std::clamp<Amount>(budget.scale().mark_near(enough) + 1, 0,
                                         std::max<Amount>(budget.most(), 0));
  Amount limit = budget.least();
  const auto search_within = [&](Amount mark) {
    return budget.best_within(limit = std::clamp<Amount>(mark, 0, most), watch, options);
  };
  exact::Outcome outcome = search_within(budget.raised(limit, 2));
  if (outcome.status == Status::infeasible && limit < most)
    outcome = search_within(budget.raised(limit, 16));
  if (outcome.status == Status::infeasible && limit < most) {
    // A formula's table would have no end. But any feasible design gives a limit that is enough.
    const Problem counted = problem.with_unit_count();
    const std::size_t units = counted.catalog().resource_index("units");
    if (!budget.is_open_ended() || counted.formula(units) != nullptr) {
      const std::size_t work = purpose == Purpose::answer
                                   ? Watch::kNoLimit
                                   : Tuning::kWorkOnFarLimit + 10 * watch.work();
      if (!watch.finishes_within(work, [&] { outcome = search_within(most); }))
        outcome.status = Status::failed;
    } else if (outcome = cheapest_feasible(counted, units, kInfinity, watch, purpose);
               outcome.status == Status::optimal) {
      outcome = search_within(budget.used_by(outcome));
    }
  }
  const Scale& scale = budget.scale();
  while (outcome.status == Status::optimal &&
         100 * scale.value(budget.used_by(outcome)) < scale.value(limit))
    outcome = budget.best_within(limit = budget.used_by(outcome), watch, options);
  return outcome;
}

Result without_working_design(const Problem& problem, Watch& watch) {
  Result result;
  result.status = Status::infeasible;
  result.upper_bound = 0;
  result.loss_bound = kInfinity;
  if (may_never_work(problem)) {
    const Watch::Step step(watch, Method::feasibility_search);
    const Watch::Hush hush(watch);
    exact::Outcome any = exact::search(IntegerProblem::ignoring_reliability(problem), watch);
    result.status = any.design ? Status::optimal : any.status;
    if (any.design) {
      result.solution =
          certify(problem.with_choices(any.choices), std::move(*any.design), kInfinity, watch);
      result.solution->choices = std::move(any.choices);
      result.notes.emplace_back("every feasible design has reliability 0");
    }
  }
  if (result.status == Status::infeasible) {
    const Watch::Step step(watch, Method::explanation);
    result.notes = explain(problem, watch.aside(kExplanationSeconds));
  }
  return result;
}

}  // namespace rap
