#pragma once

// What the trials demand of an answer. They run in the tests and in rap-soak alike, so they throw.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "rap/rap.hpp"

namespace rap::test {

template <typename... Arguments>
void demand(bool holds, fmt::format_string<Arguments...> otherwise, Arguments&&... arguments) {
  if (!holds) throw std::logic_error(fmt::format(otherwise, std::forward<Arguments>(arguments)...));
}

/// To within what `optimal` promises.
inline bool no_more(double loss, double other) {
  return loss <= other * (1 + kOptimalityTolerance) + 1e-295;
}

inline void demand_same(double found, double expected) {
  demand(no_more(found, expected) && no_more(expected, found), "found {} where {} is right", found,
         expected);
}

inline double loss_in(const Solution& solution) { return 0 - solution.evaluation.log_reliability; }

/// Infinity without a design.
inline double loss_in(const Result& result) {
  return result.solution ? loss_in(*result.solution) : INFINITY;
}

/// Of a search for the most reliable design, however it ended.
inline void demand_valid_bound(const Result& result, double least_loss) {
  demand(result.upper_bound >= std::exp(-least_loss * (1 + kOptimalityTolerance)) * (1 - 1e-15),
         "a bound of {} cuts off a loss of {}", result.upper_bound, least_loss);
  demand(no_more(result.loss_bound, least_loss) &&
             no_more(result.unreliability_bound(), -std::expm1(-least_loss)),
         "a bound of {} is above the least loss, {}", result.loss_bound, least_loss);
  if (result.status == Status::optimal)
    demand(no_more(loss_in(result), least_loss), "proved a loss of {}, but a design has {}",
           loss_in(result), least_loss);
}

}  // namespace rap::test
