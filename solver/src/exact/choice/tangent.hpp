#pragma once

#include "knapsack/integer_problem.hpp"

namespace rap::exact {

/// A lower bound on the loss of the compound modules, which is exact at one reference: a constant,
/// plus multiples of the logarithms of their subsystems' chances of failing and of working.
struct Tangent {
  double loss = 0;  ///< At the reference.
  double constant = 0;
  std::vector<double> of_failing;  ///< By subsystem.
  std::vector<double> of_working;
};

/// `odds` are the logarithms of each subsystem's odds against working. One that is `frozen` is
/// taken to be no better than that, and gets no multiples.
Tangent tangent_at(const IntegerProblem& problem, const std::vector<int>& copies,
                   const std::vector<double>& odds, const std::vector<bool>& frozen);

}  // namespace rap::exact
