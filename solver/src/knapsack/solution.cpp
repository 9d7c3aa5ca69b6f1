#include "knapsack/solution.hpp"

#include <fmt/format.h>

#include <cmath>
#include <stdexcept>
#include <utility>

#include "schemes/loss.hpp"
#include "structure/evaluation.hpp"
#include "support/checkpoint.hpp"

namespace rap {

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
  std::vector<double> losses;
  losses.reserve(problem.subsystems().size());
  for (std::size_t i = 0; i < problem.subsystems().size(); ++i)
    losses.push_back(problem.scheme(i).loss(parts_of(design[i])));
  return system_loss(problem, losses, design.back());
}

std::vector<SubsystemFigures> subsystem_figures(const Problem& problem, const Design& design) {
  std::vector<SubsystemFigures> figures;
  std::vector<double> losses;
  std::vector<double> if_all_worked;
  for (std::size_t i = 0; i < problem.subsystems().size(); ++i) {
    checkpoint();
    const std::unique_ptr<Scheme> scheme = scheme_of(problem.subsystems()[i]);
    const std::vector<Part> parts = parts_of(design.at(i));
    figures.push_back({scheme->loss(parts), scheme->standby_of(parts)});
    losses.push_back(figures.back().loss);
    if_all_worked.push_back(parts.empty() ? kInfinity : 0);
  }
  const std::vector<double> importance = importances(problem, losses, design.back());
  const std::vector<double> critical = importances(problem, if_all_worked, design.back());
  for (std::size_t i = 0; i < figures.size(); ++i) {
    figures[i].importance = importance[i];
    figures[i].single_point_of_failure = critical[i] > 0 && if_all_worked[i] == 0;
  }
  return figures;
}

void add_warnings(const Problem& problem, std::vector<std::string>& notes) {
  notes.insert(notes.begin(), problem.catalog().warnings.begin(), problem.catalog().warnings.end());
  if (const auto& structure = problem.structure()) {
    notes.insert(notes.end(), structure->notes().begin(), structure->notes().end());
    if (!structure->copied_blocks().empty() && !problem.constraints().empty())
      notes.emplace_back("in a copied block, constraints count the units of one copy");
  }
}

Evaluation recheck(const Problem& problem, const Design& design, Watch& watch) {
  const Overtime overtime(watch, kSecondsToRecheck);
  return check(problem, design);
}

Solution certify(const Problem& problem, Design design, double loss, Watch& watch) {
  Evaluation evaluation = recheck(problem, design, watch);
  return confirm({std::move(design), std::move(evaluation)}, loss);
}

Solution confirm(Solution checked, double loss) {
  const auto& [design, evaluation] = checked;
  if (!evaluation.feasible()) {
    throw std::logic_error("the checker refused a design: " + evaluation.violations.front());
  }
  const double exact = -evaluation.log_reliability;
  const double allowed = kOptimalityTolerance / 10 * std::min(loss, exact) +
                         kLeastFailure * kMaxCopies * static_cast<double>(design.size());
  if (exact != loss && !(std::abs(exact - loss) <= allowed)) {
    throw std::logic_error(
        fmt::format("the checker found ln R = {} where the method had {}", -exact, -loss));
  }
  return checked;
}

}  // namespace rap
