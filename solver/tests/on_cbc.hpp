#pragma once

#include "milp/cbc.hpp"
#include "milp/models/knapsack_model.hpp"
#include "modules/module_lister.hpp"

namespace rap::test {

/// The least loss of the knapsack over every undominated configuration.
inline double loss_on_cbc(const Problem& problem, bool cuts = false) {
  Watch watch({});
  const IntegerProblem integers(problem);
  const milp::Model model = knapsack_model(integers, list_all(integers, {}, watch));
  return milp::solve(model, {1e6, cuts ? milp::Settings::Aids::all : milp::Settings::Aids::none},
                     watch)
      .objective;
}

}  // namespace rap::test
