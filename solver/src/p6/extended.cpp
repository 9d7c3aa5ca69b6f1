#include <cmath>

#include "milp/models/knapsack_model.hpp"
#include "modules/module_lister.hpp"
#include "p6/forms.hpp"

namespace rap::p6 {
namespace {

double log_failure(const IntegerProblem& problem, std::size_t subsystem, std::size_t component,
                   int count) {
  return -count * problem.components()[problem.subsystems()[subsystem].first + component].strength;
}

}  // namespace

std::optional<Program> extended_form(const IntegerProblem& problem, const Grid& grid,
                                     Watch& watch) {
  const ListingLimits limits{.worst_loss = 1e-12 - std::log(grid.L()) * (1 + 1e-12),
                             .negligible_loss = loss_at(-grid.saturating_log_failure())};
  std::optional<Menu> menu = list_all_if_few(problem, limits, watch);
  if (!menu) return std::nullopt;
  Program program{knapsack_model(problem, *menu), {}};
  add_unit_count(program.model, problem, *menu);
  for (std::size_t i = 0; i < menu->subsystems(); ++i) {
    for (std::size_t item = menu->begin(i); item < menu->end(i); ++item) {
      watch.tick(static_cast<std::size_t>(grid.tangents()));
      double log_q = 0;
      for (const Part& part : menu->parts(item)) {
        log_q += log_failure(problem, i, static_cast<std::size_t>(part.component), part.count);
      }
      milp::Model::Column& column = program.model.columns[item];
      column.cost = -grid.phi(log_q);
      if (column.cost == kInfinity) column.cost = column.upper = 0;  // A hair below L.
    }
  }
  program.read_design = [&problem, menu = std::move(*menu)](const std::vector<double>& values) {
    return read_choices(problem, menu, values);
  };
  return program;
}

double log_failure(const IntegerProblem& problem, const Design& design, std::size_t subsystem) {
  double log_q = 0;
  for (std::size_t j = 0; j < design[subsystem].size(); ++j)
    log_q += log_failure(problem, subsystem, j, design[subsystem][j]);
  return log_q;
}

double objective_of(const IntegerProblem& problem, const Grid& grid, const Design& design) {
  double sum = 0;
  for (std::size_t i = 0; i < design.size(); ++i) sum += grid.phi(log_failure(problem, design, i));
  return sum;
}

}  // namespace rap::p6
