#include "knapsack/solution.hpp"

#include <fmt/format.h>

#include <cmath>
#include <stdexcept>
#include <utility>

#include <algorithm>
#include "schemes/loss.hpp"
#include "structure/evaluation.hpp"
#include "structure/levels.hpp"
#include "structure/mean_times.hpp"
#include "support/checkpoint.hpp"

namespace rap {
namespace {

bool is_repaired_to_a_demand(const Subsystem& subsystem) {
  return subsystem.demand && std::ranges::any_of(subsystem.components, [](const Component& own) {
           return own.failure_rate.has_value();
         });
}

}  // namespace

double system_loss(const IntegerProblem& problem, const std::vector<double>& losses,
                   const std::vector<int>& copies) {
  double loss = 0;
  for (std::size_t m = 0; m < problem.modules(); ++m) {
    loss += problem.compound(m) != nullptr ? module_loss(*problem.compound(m), losses, copies)
                                           : losses[problem.lone(m)];
  }
  return loss;
}

double design_loss(const IntegerProblem& problem, const Design& design) {
  if (problem.ignores_reliability()) {
    double loss = 0;
    for (std::size_t r = 0; r < problem.rows().size(); ++r)
      loss += problem.rows()[r].weight * static_cast<double>(problem.use_of(design, r));
    return loss;
  }
  if (problem.is_coupled()) {
    std::vector<ByLevel> by_level;
    for (std::size_t i = 0; i < problem.subsystems().size(); ++i)
      by_level.push_back(fitted_losses(problem.scheme(i), parts_of(design[i])));
    return loss_over_levels(problem.problem(), problem.load(), by_level,
                            copies_in(problem.problem(), design));
  }
  std::vector<double> losses;
  losses.reserve(problem.subsystems().size());
  for (std::size_t i = 0; i < problem.subsystems().size(); ++i)
    losses.push_back(problem.scheme(i).loss(parts_of(design[i])));
  return system_loss(problem, losses, copies_in(problem.problem(), design));
}

std::vector<SubsystemFigures> subsystem_figures(const Problem& problem, const Design& design) {
  std::vector<SubsystemFigures> figures;
  const Load load = load_of(problem);
  std::vector<ByLevel> losses;
  std::vector<double> if_all_worked;
  for (std::size_t i = 0; i < problem.subsystems().size(); ++i) {
    checkpoint();
    const std::unique_ptr<Scheme> scheme = scheme_of(problem.subsystems()[i], load);
    const std::vector<Part> parts = parts_of(design.at(i));
    figures.push_back({scheme->loss(parts), scheme->standby_of(parts)});
    losses.push_back(load.empty() ? ByLevel{figures.back().loss} : fitted_losses(*scheme, parts));
    if_all_worked.push_back(parts.empty() ? kInfinity : 0);
  }
  for_each_level(load, losses, [&](double share, std::size_t, const std::vector<double>& level) {
    const std::vector<double> importance = importances(problem, level, copies_in(problem, design));
    for (std::size_t i = 0; i < figures.size(); ++i) figures[i].importance += share * importance[i];
  });
  const std::vector<double> critical =
      importances(problem, if_all_worked, copies_in(problem, design));
  for (std::size_t i = 0; i < figures.size(); ++i) {
    figures[i].single_point_of_failure = critical[i] > 0 && if_all_worked[i] == 0;
  }
  return figures;
}

void add_warnings(const Problem& problem, std::vector<std::string>& notes) {
  notes.insert(notes.begin(), problem.catalog().warnings.begin(), problem.catalog().warnings.end());
  if (const auto& curve = problem.catalog().demand_curve;
      curve && curve->levels.size() > 1 &&
      std::ranges::any_of(problem.subsystems(), is_repaired_to_a_demand))
    notes.emplace_back(
        "mtbf and mean_downtime count the outages that a failure starts, and none that a rising "
        "demand does");
  if (problem.has_formulas() && problem.keeps_installed())
    notes.emplace_back(
        "a formula's n counts the kept units too, and what those alone would use is taken off");
  if (const auto& structure = problem.structure()) {
    notes.insert(notes.end(), structure->notes().begin(), structure->notes().end());
    if (!structure->copied_blocks().empty() && !problem.constraints().empty())
      notes.emplace_back("in a copied block, constraints count the units of one copy");
  }
}

void add_mean_times(const Problem& problem, Result& result, Watch& watch) {
  if (!result.solution) return;
  const Design& design = result.solution->design;
  const bool is_left = has_mean_life(problem, design) && effort_of_mean_life(problem, design) > 500;
  if (is_left) {
    result.notes.emplace_back("the mttf of so large a design is left to rap evaluate");
    return;
  }
  try {
    const Overtime overtime(watch, kSecondsToRecheck);
    result.solution->times = mean_times(problem, design);
  } catch (const Stopped&) {
    result.notes.emplace_back("there was no time left for the mean times");
  }
}

Evaluation recheck(const Problem& problem, const Design& design, Watch& watch) {
  const Watch::Step step(watch, Method::recheck);
  const Overtime overtime(watch, kSecondsToRecheck);
  return check(problem, design);
}

Solution certify(const Problem& problem, Design design, double loss, Watch& watch) {
  Evaluation evaluation = recheck(problem, design, watch);
  return confirm({std::move(design), std::move(evaluation)}, loss);
}

Solution confirm(Solution checked, double loss) {
  const Design& design = checked.design;
  const Evaluation& evaluation = checked.evaluation;
  if (!evaluation.feasible()) {
    throw Refused("the checker refused a design: " + evaluation.violations.front());
  }
  const double exact = -evaluation.log_reliability;
  const double allowed = kCheckerAgreement * std::min(loss, exact) +
                         kLeastFailure * kMaxCopies * static_cast<double>(design.size());
  if (exact != loss && !(std::abs(exact - loss) <= allowed)) {
    throw std::logic_error(
        fmt::format("the checker found ln R = {} where the method had {}", -exact, -loss));
  }
  return checked;
}

}  // namespace rap
