#include "models/infeasibility.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "milp/cbc.hpp"
#include "models/count_model.hpp"
#include "problem/solution.hpp"
#include "support/text.hpp"

namespace rap {
namespace {

constexpr auto kCap = IntegerProblem::FreeComponents::cap;

/// The verdict stands without its explanation, which therefore gets only this long.
constexpr double kExplanationSeconds = 3;

struct Smallest {
  Status status;
  std::optional<Solution> solution;
};

/// The feasible design of least `resource`, or of least size without one, however unreliable.
Smallest smallest_design(const Problem& problem, std::optional<std::size_t> resource,
                         Watch& watch) {
  std::vector<std::size_t> tracked;
  if (resource) tracked.push_back(*resource);
  const IntegerProblem integers(problem, kCap, tracked);
  if (integers.plainly_infeasible()) return {Status::infeasible, std::nullopt};
  milp::Model model;
  add_counts(model, integers);
  if (resource) model.rows.erase(model.rows.begin());  // The tracked row has no real capacity.
  for (std::size_t component = 0; component < integers.components().size(); ++component) {
    model.columns[component].cost = resource ? static_cast<double>(integers.amounts(component)[0])
                                             : integers.components()[component].size * 1e6;
  }
  const milp::Answer answer = milp::solve(model, {}, watch);
  if (answer.status != Status::optimal) return {answer.status, std::nullopt};
  Design design = read_counts(integers, answer.values);
  Evaluation evaluation = check(problem, design);
  if (!evaluation.feasible()) return {Status::failed, std::nullopt};
  return {Status::optimal, Solution{std::move(design), std::move(evaluation)}};
}

std::optional<std::string> stock_shortage(const Problem& problem) {
  for (const Subsystem& subsystem : problem.subsystems()) {
    int available = 0;
    for (const Component& component : subsystem.components) {
      const int stock = std::min(component.stock.value_or(kMaxUnits), kMaxUnits);
      available = problem.mixing() ? available + stock : std::max(available, stock);
    }
    if (available < subsystem.min_units) {
      return fmt::format("subsystem {} needs {} units, but its stock allows {}",
                         quote(subsystem.name), subsystem.min_units, available);
    }
  }
  return std::nullopt;
}

std::vector<std::string> explain(const Problem& problem, Watch watch) {
  if (const auto shortage = stock_shortage(problem)) return {*shortage};
  const IntegerProblem integers(problem, kCap);
  std::vector<std::string> notes;
  std::vector<std::string> limits;
  Problem unlimited = problem;
  for (std::size_t row = 0; row < integers.rows().size(); ++row) {
    const IntegerProblem::Row& bounds = integers.rows()[row];
    if (!bounds.resource) break;
    const std::size_t resource = *bounds.resource;
    const std::string& name = problem.catalog().resources[resource];
    const std::string limit =
        fmt::format("the {} limit of {}", name, problem.limits()[resource].value_or(0).to_string());
    limits.push_back(limit);
    unlimited = unlimited.with_limit(resource, std::nullopt);
    const Smallest least = smallest_design(problem.with_limit(resource, {}), resource, watch);
    if (least.solution && check(problem, least.solution->design).feasible()) {
      throw std::logic_error("a problem that was found infeasible has a feasible design");
    }
    if (least.solution) {
      notes.push_back(
          fmt::format("{} cannot be met: with the rest unchanged, the least {} that "
                      "would do is {}",
                      limit, name, least.solution->evaluation.resources[resource].to_string()));
    } else if (bounds.least_use > bounds.capacity) {
      notes.push_back(fmt::format("{} cannot be met: every design needs at least {}", limit,
                                  integers.to_decimal(row, bounds.least_use).to_string()));
    }
  }
  if (!notes.empty()) return notes;
  if (!problem.constraints().empty()) {
    if (smallest_design(unlimited, std::nullopt, watch).status == Status::infeasible) {
      return {"the constraints cannot be met within the unit limits, whatever the resource limits"};
    }
    limits.emplace_back("the constraints");
  }
  return {join(limits, " and ") + " cannot be met together"};
}

bool has_dead_component(const Subsystem& subsystem) {
  return std::ranges::any_of(subsystem.components,
                             [](const Component& c) { return c.reliability.works() == 0; });
}

}  // namespace

Result without_working_design(const Problem& problem, Watch& watch) {
  Result result;
  result.status = Status::infeasible;
  result.upper_bound = 0;
  if (std::ranges::any_of(problem.subsystems(), has_dead_component)) {
    Smallest smallest = smallest_design(problem, std::nullopt, watch);
    result.status = smallest.status;
    if (smallest.solution) {
      result.solution = certify(problem, std::move(smallest.solution->design), kInfinity);
      result.notes.emplace_back("every feasible design has reliability 0");
    }
  }
  if (result.status == Status::infeasible) {
    result.notes = explain(problem, watch.aside(kExplanationSeconds));
  }
  return result;
}

}  // namespace rap
