#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "configurations/lister.hpp"
#include "counts/count_model.hpp"
#include "p6/forms.hpp"

namespace rap::p6 {
namespace {

constexpr std::size_t kMostStepsPerSubsystem = 3'000'000;
constexpr std::size_t kMostBinaries = 1'000'000;

double log_failure(const IntegerProblem& problem, std::size_t stage, std::size_t component,
                   int count) {
  return -count * problem.options()[problem.stages()[stage].first + component].strength;
}

std::optional<Menu> list_configurations(const IntegerProblem& problem, const Grid& grid,
                                        Watch& watch) {
  const ListingLimits limits{.worst_loss = 1e-12 - std::log(grid.L()) * (1 + 1e-12),
                             .negligible_loss = loss_at(-grid.saturating_log_failure()),
                             .most_steps = kMostStepsPerSubsystem};
  Lister lister(problem, limits, watch);
  const std::vector<double> free(problem.rows().size());
  Menu menu(problem.rows().size());
  try {
    for (std::size_t stage = 0; stage < problem.stages().size(); ++stage) {
      lister.list(stage, free, kInfinity, menu);
      menu.close_stage();
      if (menu.count() > kMostBinaries) return std::nullopt;
    }
  } catch (const TooManyConfigurations&) {
    return std::nullopt;
  }
  return menu;
}

}  // namespace

std::optional<Program> extended_form(const IntegerProblem& problem, const Grid& grid,
                                     Watch& watch) {
  std::optional<Menu> menu = list_configurations(problem, grid, watch);
  if (!menu) return std::nullopt;
  Program program;
  milp::Model& model = program.model;
  std::vector<milp::Expression> uses(problem.rows().size());
  milp::Expression all_units;
  for (std::size_t i = 0; i < menu->stages(); ++i) {
    milp::Expression one_configuration;
    for (std::size_t item = menu->begin(i); item < menu->end(i); ++item) {
      watch.tick(static_cast<std::size_t>(grid.tangents()));
      double log_q = 0;
      double units = 0;
      for (const Part& part : menu->parts(item)) {
        units += part.count;
        log_q += log_failure(problem, i, static_cast<std::size_t>(part.component), part.count);
      }
      const double phi = grid.phi(log_q);
      const bool allowed = phi > -kInfinity;
      const milp::Variable chosen = model.add_integer(
          fmt::format("w_{}_{}", i + 1, item - menu->begin(i) + 1), allowed ? 1 : 0);
      if (allowed) model.set_cost(chosen, -phi);
      one_configuration.push_back({1, chosen});
      all_units.push_back({units, chosen});
      for (std::size_t r = 0; r < uses.size(); ++r) {
        uses[r].push_back({static_cast<double>(menu->points().use(item)[r]), chosen});
      }
    }
    if (one_configuration.empty()) {
      one_configuration.push_back({1, model.add_integer(fmt::format("none_{}", i + 1), 0)});
    }
    model.add_row(fmt::format("choose_{}", i + 1), one_configuration, Sense::equal, 1);
  }
  for (std::size_t r = 0; r < uses.size(); ++r) add_capacity_row(model, problem, r, uses[r]);

  // Redundant, but where every unit uses about the same, one branch on it closes most of the gap.
  double most_units = 0;
  for (const IntegerProblem::Stage& stage : problem.stages()) most_units += stage.most;
  model.branch_first = model.add_integer("units", most_units);
  all_units.push_back({-1, *model.branch_first});
  model.add_row("count_units", all_units, Sense::equal, 0);

  program.read_design = [&problem, menu = std::move(*menu)](const std::vector<double>& values) {
    std::vector<std::size_t> items;
    for (std::size_t i = 0; i < menu.stages(); ++i) {
      const double* best =
          std::max_element(values.data() + menu.begin(i), values.data() + menu.end(i));
      items.push_back(static_cast<std::size_t>(best - values.data()));
    }
    return menu.design(problem.problem(), items);
  };
  return program;
}

double objective_of(const IntegerProblem& problem, const Grid& grid, const Design& design) {
  double sum = 0;
  for (std::size_t i = 0; i < design.size(); ++i) {
    double log_q = 0;
    for (std::size_t j = 0; j < design[i].size(); ++j) {
      log_q += log_failure(problem, i, j, design[i][j]);
    }
    sum += grid.phi(log_q);
  }
  return sum;
}

}  // namespace rap::p6
