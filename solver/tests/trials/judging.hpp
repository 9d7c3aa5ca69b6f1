#pragma once

// What the trials demand of an answer. They run in the tests and in rap-soak alike, so they throw.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "brute_force.hpp"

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

inline bool uses_no_more(const std::vector<std::int64_t>& a, const std::vector<std::int64_t>& b) {
  return std::ranges::equal(a, b, std::less_equal{});
}

/// What a point uses of a frontier's resources, which must be the catalog's first.
inline std::vector<std::int64_t> use_in(const Frontier& frontier, const Solution& point) {
  std::vector<std::int64_t> use = hundredths(point.evaluation.resources);
  use.resize(frontier.resources.size());
  return use;
}

inline void demand_undominated(const Frontier& frontier) {
  for (const Solution& point : frontier.points) {
    for (const Solution& other : frontier.points) {
      demand(&point == &other || loss_in(other) > loss_in(point) ||
                 !uses_no_more(use_in(frontier, other), use_in(frontier, point)),
             "the point at a loss of {} dominates that at {}", loss_in(other), loss_in(point));
    }
  }
}

/// Of a search for the most reliable design, however it ended.
inline void demand_valid_bound(const Result& result, double least_loss) {
  demand(result.upper_bound >= std::exp(-least_loss * (1 + kOptimalityTolerance)) * (1 - 1e-15),
         "a bound of {} cuts off a loss of {}", result.upper_bound, least_loss);
  demand(no_more(result.loss_bound, least_loss) &&
             no_more(result.unreliability_bound(), -std::expm1(-least_loss)),
         "a bound of {} is above the least loss, {}", result.loss_bound, least_loss);
  demand(no_more(least_loss, loss_in(result)), "a loss of {} beats the optimum", loss_in(result));
  if (result.status == Status::optimal) demand_same(loss_in(result), least_loss);
}

}  // namespace rap::test
