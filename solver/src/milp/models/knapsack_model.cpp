#include "milp/models/knapsack_model.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "milp/models/count_model.hpp"

namespace rap {

milp::Model knapsack_model(const IntegerProblem& problem, const Menu& menu) {
  milp::Model model;
  std::vector<milp::Expression> choices(menu.subsystems());
  std::vector<milp::Expression> uses(problem.rows().size());
  for (std::size_t i = 0; i < menu.subsystems(); ++i) {
    for (std::size_t item = menu.begin(i); item < menu.end(i); ++item) {
      const milp::Variable chosen =
          model.add_integer(fmt::format("w_{}_{}", i + 1, item - menu.begin(i) + 1), 1);
      model.set_cost(chosen, menu.points().loss[item]);
      choices[i].push_back({1, chosen});
      for (std::size_t r = 0; r < uses.size(); ++r) {
        uses[r].push_back({static_cast<double>(menu.points().use(item)[r]), chosen});
      }
    }
  }
  for (std::size_t i = 0; i < menu.subsystems(); ++i) {
    // Solvers disagree about empty rows, so infeasibility is spelled out.
    if (choices[i].empty())
      choices[i].push_back({1, model.add_integer(fmt::format("none_{}", i + 1), 0)});
    model.add_row(fmt::format("choose_{}", i + 1), std::move(choices[i]), Sense::equal, 1);
  }
  for (std::size_t r = 0; r < uses.size(); ++r)
    add_capacity_row(model, problem, r, std::move(uses[r]));
  return model;
}

void add_unit_count(milp::Model& model, const IntegerProblem& problem, const Menu& menu) {
  double most = 0;
  for (const IntegerSubsystem& subsystem : problem.subsystems()) most += subsystem.most;
  const milp::Variable count = model.add_integer("units", most);
  milp::Expression terms{{-1, count}};
  for (std::size_t item = 0; item < menu.count(); ++item) {
    terms.push_back({static_cast<double>(menu.units(item)), static_cast<milp::Variable>(item)});
  }
  model.add_row("count_units", std::move(terms), Sense::equal, 0);
  model.branch_first = count;
}

Design read_choices(const IntegerProblem& problem, const Menu& menu,
                    const std::vector<double>& values) {
  std::vector<std::size_t> items;
  for (std::size_t i = 0; i < menu.subsystems(); ++i) {
    const double* best =
        std::max_element(values.data() + menu.begin(i), values.data() + menu.end(i));
    items.push_back(static_cast<std::size_t>(best - values.data()));
  }
  return menu.design(problem, items);
}

}  // namespace rap
