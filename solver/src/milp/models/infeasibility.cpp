#include "milp/models/infeasibility.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include <cmath>
#include "knapsack/shortage.hpp"
#include "knapsack/solution.hpp"
#include "milp/cbc.hpp"
#include "milp/models/count_model.hpp"
#include "rap/error.hpp"
#include "support/text.hpp"

namespace rap {
namespace {

constexpr auto kCap = IntegerProblem::FreeComponents::cap;

/// The verdict stands without its explanation, which therefore gets only this long.
constexpr double kExplanationSeconds = 3;

/// What a subsystem lacks even with all the units that it may have.
std::optional<std::string> shortage(const IntegerProblem& problem, std::size_t i) {
  const Subsystem& subsystem = problem.problem().subsystems()[i];
  if (subsystem.min_units == 0) return std::nullopt;
  const double available =
      most_worth(problem.problem(), i, std::vector<double>(subsystem.components.size(), 1));
  if (available < subsystem.min_units) {
    return fmt::format("subsystem {} needs {} units, but its stock allows {}",
                       quote(subsystem.name), subsystem.min_units, available);
  }
  const std::optional<Scheme::Need> need = problem.scheme(i).need();
  if (!need || most_worth(problem.problem(), i, need->worth) >= need->needed) return std::nullopt;
  return fmt::format("subsystem {} cannot meet its demand within its unit limit and stock",
                     quote(subsystem.name));
}

Smallest least_without_limit(const Problem& problem, std::size_t resource, Watch& watch) {
  if (problem.has_choices()) return {Status::failed, std::nullopt};
  // Under formulas each count is a variable, so the limit is only widened.
  const double limit = problem.limits()[resource].value().to_double();
  const std::optional<Decimal> wider =
      problem.has_formulas() && limit > 0 && limit < 1e200
          ? std::optional(Decimal(1, static_cast<int>(std::floor(std::log10(limit))) + 2))
          : std::nullopt;
  try {
    return smallest_design(problem.with_limit(resource, wider), resource, watch);
  } catch (const InputError&) {
    if (!problem.has_formulas()) throw;
    return {Status::failed, std::nullopt};  // A formula need not be defined beyond the limit.
  }
}

std::vector<std::string> explain(const Problem& problem, Watch watch) {
  const IntegerProblem integers(problem, kCap);
  for (std::size_t i = 0; i < integers.subsystems().size(); ++i) {
    if (const auto lack = shortage(integers, i)) return {*lack};
  }
  std::vector<std::string> notes;
  std::vector<std::string> limits;
  Problem unlimited = problem;
  for (std::size_t row = 0; row < integers.rows().size(); ++row) {
    const IntegerProblem::Row& bounds = integers.rows()[row];
    if (!bounds.resource) break;
    const std::size_t resource = *bounds.resource;
    if (!problem.limits()[resource]) continue;
    const std::string& name = problem.catalog().resources[resource];
    const std::string limit =
        fmt::format("the {} limit of {}", name, problem.limits()[resource].value_or(0).to_string());
    limits.push_back(limit);
    unlimited = unlimited.with_limit(resource, std::nullopt);
    const Smallest least = least_without_limit(problem, resource, watch);
    if (least.solution && integers.fits(least.solution->design)) {
      throw std::logic_error("a problem that was found infeasible has a feasible design");
    }
    if (least.solution) {
      notes.push_back(
          fmt::format("{} cannot be met: with the rest unchanged, the least {} that "
                      "would do is {}",
                      limit, name, least.solution->evaluation.resources[resource].to_string()));
    } else if (bounds.least_use > bounds.capacity) {
      notes.push_back(
          fmt::format("{} cannot be met: every design needs at least {}", limit,
                      integers.to_decimal(row, bounds.least_use - bounds.shift).to_string()));
    }
  }
  if (!notes.empty()) return notes;
  if (!problem.constraints().empty()) {
    if (!problem.has_formulas() && !problem.has_choices() &&
        smallest_design(unlimited, std::nullopt, watch).status == Status::infeasible) {
      return {"the constraints cannot be met within the unit limits, whatever the resource limits"};
    }
    limits.emplace_back("the constraints");
  }
  return {join(limits, " and ") + " cannot be met together"};
}

}  // namespace

Smallest smallest_design(const Problem& problem, std::optional<std::size_t> resource,
                         Watch& watch) {
  std::vector<std::size_t> tracked;
  if (resource) tracked.push_back(*resource);
  const IntegerProblem integers(problem, kCap, tracked);
  if (integers.plainly_infeasible()) return {Status::infeasible, std::nullopt};
  milp::Model model;
  const std::vector<milp::Expression> choices = add_counts(model, integers);
  for (std::size_t i = 0, j = 0; !resource && i < integers.subsystems().size(); ++i) {
    const double weight = 1e6 * least_instances(problem, i);
    for (const std::size_t end = j + problem.subsystems()[i].components.size(); j < end; ++j) {
      if (!integers.is_tabulated()) model.columns[j].cost = weight * integers.components()[j].size;
      for (const auto& [count, chosen] : choices[j])
        model.set_cost(chosen,
                       weight * std::min(integers.size_of(j, static_cast<int>(count)), 1e6));
    }
  }
  if (resource) {
    for (const auto& [amount, variable] : model.rows.front().terms)
      model.set_cost(variable, amount);
    // A tracked row without a limit has no real capacity.
    if (!problem.limits()[*resource]) model.rows.erase(model.rows.begin());
  }
  const milp::Answer answer = milp::solve(model, {}, watch);
  if (answer.status != Status::optimal) return {answer.status, std::nullopt};
  Design design = read_counts(integers, answer.values);
  try {
    Evaluation evaluation = recheck(problem, design, watch);
    if (!evaluation.feasible()) return {Status::failed, std::nullopt};
    return {Status::optimal, Solution{std::move(design), std::move(evaluation)}};
  } catch (const Stopped& stopped) {
    return {stopped.reason, std::nullopt};
  }
}

bool may_never_work(const Problem& problem) {
  if (problem.catalog().demand_curve) return true;
  return std::ranges::any_of(problem.subsystems(), [](const Subsystem& subsystem) {
    return subsystem.min_units == 0 ||
           std::ranges::any_of(subsystem.components,
                               [](const Component& c) { return c.reliability.works() == 0; });
  });
}

Result without_working_design(const Problem& problem, Watch& watch) {
  Result result;
  result.status = Status::infeasible;
  result.upper_bound = 0;
  result.loss_bound = kInfinity;
  if (may_never_work(problem) && !problem.has_choices()) {
    Smallest smallest = smallest_design(problem, std::nullopt, watch);
    result.status = smallest.status;
    if (smallest.solution) {
      result.solution = confirm(std::move(*smallest.solution), kInfinity);
      result.notes.emplace_back("every feasible design has reliability 0");
    }
  }
  if (result.status == Status::infeasible) {
    result.notes = explain(problem, watch.aside(kExplanationSeconds));
  }
  return result;
}

}  // namespace rap
