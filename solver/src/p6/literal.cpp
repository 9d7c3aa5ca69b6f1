#include <fmt/format.h>

#include <algorithm>

#include "milp/models/count_model.hpp"
#include "p6/forms.hpp"

namespace rap::p6 {

using milp::Expression;
using milp::Variable;

namespace {

struct Cell {
  Variable z;
  Variable y;
};

/// left <= sum over k of line(k, l) at t, with y_ik standing for t_i z_ik.
template <typename LineOf>
Expression below_tangent(Variable left, const std::vector<Cell>& cells, LineOf line_of) {
  Expression terms{{1, left}};
  for (std::size_t k = 0; k < cells.size(); ++k) {
    const Line line = line_of(static_cast<int>(k));
    terms.push_back({-line.intercept, cells[k].z});
    terms.push_back({-line.slope, cells[k].y});
  }
  return terms;
}

std::vector<Cell> add_subsystem(milp::Model& model, const IntegerProblem& problem, const Grid& grid,
                                std::size_t subsystem) {
  const std::size_t i = subsystem + 1;
  const double epsilon = grid.epsilon();
  const Variable alpha = model.add_free(fmt::format("alpha_{}", i), grid.span());
  const Variable beta = model.add_free(fmt::format("beta_{}", i), 1);
  const Variable t = model.add_continuous(fmt::format("t_{}", i), epsilon, epsilon);  // (6.10)
  model.set_cost(alpha, -1);

  std::vector<Cell> cells;
  Expression one_cell;
  for (int k = 0; k < grid.cells(); ++k) {  // (6.8)
    cells.push_back({model.add_integer(fmt::format("z_{}_{}", i, k), 1),
                     model.add_continuous(fmt::format("y_{}_{}", i, k), kInfinity, epsilon)});
    one_cell.push_back({1, cells.back().z});
  }
  model.add_row(fmt::format("c6.1_{}", i), one_cell, Sense::equal, 1);

  for (int l = 0; l < grid.tangents(); ++l) {
    model.add_row(fmt::format("c6.2_{}_{}", i, l + 1),
                  below_tangent(alpha, cells, [&](int k) { return grid.f(k, l); }), Sense::at_most,
                  0);
    model.add_row(fmt::format("c6.3_{}_{}", i, l + 1),
                  below_tangent(beta, cells, [&](int k) { return grid.g(k, l); }), Sense::at_most,
                  0);
  }

  Expression log_failure{{-1, beta}};
  const std::size_t first = problem.subsystems()[subsystem].first;
  for (std::size_t j = 0; j < problem.problem().subsystems()[subsystem].components.size(); ++j) {
    // Strength is -ln(1 - r_ij), kept finite at r_ij = 1.
    log_failure.push_back(
        {-problem.components()[first + j].strength, static_cast<Variable>(first + j)});
  }
  model.add_row(fmt::format("c6.4_{}", i), log_failure, Sense::at_most, 0);

  for (std::size_t k = 0; k < cells.size(); ++k) {
    const auto [z, y] = cells[k];
    model.add_row(fmt::format("c6.7a_{}_{}", i, k), {{1, y}, {-epsilon, z}}, Sense::at_most, 0);
    model.add_row(fmt::format("c6.7b_{}_{}", i, k), {{1, y}, {-1, t}}, Sense::at_most, 0);
    model.add_row(fmt::format("c6.7c_{}_{}", i, k), {{1, y}, {-1, t}, {-epsilon, z}},
                  Sense::at_least, -epsilon);
  }
  return cells;
}

}  // namespace

Program literal_form(const IntegerProblem& problem, const Grid& grid) {
  Program program;
  add_counts(program.model, problem);  // (6.5), (6.6) and (6.9)
  std::vector<std::vector<Cell>> cells;
  cells.reserve(problem.subsystems().size());
  for (std::size_t subsystem = 0; subsystem < problem.subsystems().size(); ++subsystem)
    cells.push_back(add_subsystem(program.model, problem, grid, subsystem));
  program.start_from = [&problem, grid, cells,
                        columns = program.model.columns.size()](const Design& design) {
    std::vector<double> values = count_values(problem, design);
    values.resize(columns);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const auto k = static_cast<std::size_t>(grid.cell_of(log_failure(problem, design, i)));
      values[static_cast<std::size_t>(cells[i].at(k).z)] = 1;
    }
    return values;
  };
  program.read_design = [&problem](const std::vector<double>& values) {
    return read_counts(problem, values);
  };
  return program;
}

}  // namespace rap::p6
