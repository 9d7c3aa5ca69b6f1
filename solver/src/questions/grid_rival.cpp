#include "questions/grid_rival.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "heuristic/descent.hpp"
#include "heuristic/tabu_search.hpp"
#include "questions/grid_problem.hpp"
#include "support/checkpoint.hpp"

namespace rap {
namespace {

std::vector<Probability> across(const ReliabilityRange& range) {
  std::vector<Probability> points;
  for (const double share : {0.0, 0.25, 0.5, 0.75, 1.0})
    points.push_back(
        at_log_odds(std::lerp(log_odds(range.least), log_odds(range.most), share), range));
  return points;
}

/// The chosen r comes first. Steps of several sizes let one subsystem pay for another's gain.
std::vector<Probability> around(const Probability& chosen, const ReliabilityRange& range) {
  std::vector points{chosen};
  for (const double step : {0.003, 0.02, 0.1, 0.3, 1.0}) {
    for (const double odds : {log_odds(chosen) - step, log_odds(chosen) + step}) {
      const Probability point = at_log_odds(odds, range);
      if (std::ranges::count(points, point) == 0) points.push_back(point);
    }
  }
  return points;
}

GridProblem fine_grid(const Problem& problem, const exact::Outcome& outcome) {
  // Each point takes a table, so most subsystems of a large system get only their own.
  const std::size_t stride = 1 + problem.subsystems().size() / Tuning::kSubsystemsOnFineGrid;
  std::vector<const Choice*> chosen(problem.subsystems().size());
  for (const Choice& choice : outcome.choices) chosen[choice.subsystem] = &choice;
  const auto points = [&](std::size_t i, std::size_t j) {
    const ReliabilityRange& range = problem.subsystems()[i].components[j].range.value();
    const bool is_in_use = chosen[i] != nullptr && chosen[i]->component == j;
    if (i % stride != 0) return std::vector{is_in_use ? chosen[i]->reliability : range.least};
    return is_in_use ? around(chosen[i]->reliability, range) : across(range);
  };
  const auto units = [&](std::size_t i) {
    const std::vector<int>& counts = outcome.design.value()[i];
    const int fitted = std::reduce(counts.begin(), counts.end());
    const int reach = i % stride == 0 ? 1 : 0;
    return std::pair(fitted - reach, std::max(fitted + reach, problem.subsystems()[i].required));
  };
  return {problem, points, units};
}

GridProblem coarse_grid(const Problem& problem) {
  const auto points = [&](std::size_t i, std::size_t j) {
    return across(problem.subsystems()[i].components[j].range.value());
  };
  const auto units = [&](std::size_t i) {
    const Subsystem& subsystem = problem.subsystems()[i];
    int least = std::max(subsystem.min_units, subsystem.required);
    for (const Component& component : subsystem.components)
      least = std::max(least, component.installed.value_or(0));
    return std::pair(0, least + 5);
  };
  return {problem, points, units};
}

}  // namespace

exact::Outcome rival_on_a_grid(const IntegerProblem& problem, const heuristic::Aim& aim,
                               const exact::Outcome& outcome, const Watch& watch) {
  const bool is_proved = outcome.is_finished() && outcome.design;
  exact::Outcome rival;
  Watch own =
      outcome.is_finished() ? watch.aside(kInfinity) : watch.afterwards(Tuning::kSecondsForBound);
  heuristic::for_so_long(own, Tuning::kWorkOnNeighbours, [&] {
    const Overtime overtime(own, 0);
    const GridProblem grid =
        is_proved ? fine_grid(problem.problem(), outcome) : coarse_grid(problem.problem());
    std::vector<std::size_t> tracked;
    if (aim.counts_cost()) tracked.push_back(problem.rows()[0].resource.value());
    const IntegerProblem integers(grid.problem(), IntegerProblem::FreeComponents::cap, tracked);
    const auto take = [&](const Design& design, double loss) {
      if (!integers.fits(design)) return;
      GivenDesign found = grid.original(design);
      rival = {
          .design = std::move(found.design), .loss = loss, .choices = std::move(found.choices)};
    };
    if (!is_proved) {
      return heuristic::tabu_search(
          integers, aim, Tuning::kPatienceAfter, own,
          [&](const heuristic::Rival& found) { take(found.design, found.loss); });
    }
    const Design start = grid.at_first_points(outcome.design.value());
    if (!integers.is_within_rows(start)) return;
    heuristic::Position position(integers, aim, heuristic::Reach::far, own);
    position.go_to(start);
    if (step_down(position, 1, own)) take(position.design(), position.loss());
  });
  return rival;
}

}  // namespace rap
