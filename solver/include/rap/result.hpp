#pragma once

#include <atomic>
#include <cstddef>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rap/design.hpp"

namespace rap {

enum class Status {
  optimal,  ///< Proved best for the problem itself, within kOptimalityTolerance.
  bounded,  ///< P6 finished with a design and a bound.
  time_limit,
  memory_limit,
  interrupted,
  infeasible,  ///< Proved to have no design.
  failed,      ///< CBC gave no usable answer.
};

/// The enumerator's name, as JSON and CSV spell it.
std::string_view to_string(Status status);

/// No feasible design has a -ln(reliability) lower than an optimal one's by more than this share.
inline constexpr double kOptimalityTolerance = 1e-9;

/// One solve of P6.
struct Iteration {
  double L = 0;
  double epsilon = 0;
  int tangents = 0;
  std::string form;
  std::optional<double> exp_objective;  ///< Unclamped; absent unless P6 was solved to optimality.
  std::optional<double> reliability;    ///< Of this iteration's design.
  std::size_t variables = 0;
  std::size_t constraints = 0;
  std::size_t nonzeros = 0;
  long nodes = 0;
  double seconds = 0;
};

/// A design that has passed the checker, with the checker's figures.
struct Solution {
  Design design;
  Evaluation evaluation;
};

/// What every method returns.
struct Result {
  Status status = Status::failed;
  std::optional<Solution> solution;  ///< The best found; a stopped search may have none.
  /// No design that answers the question asked is more reliable, whatever the status.
  double upper_bound = 1;
  double seconds = 0;
  std::vector<Iteration> iterations;  ///< P6 only.
  std::vector<std::string> notes;     ///< Why there is no design, or what the method had to change.
  std::optional<double> expected_cost{};  ///< Of the design, from solve_least_expected_cost.
};

struct Progress {
  double seconds;
  std::optional<double> reliability;  ///< Of the best design so far.
  double upper_bound;
};

/// How a caller limits and follows a solve.
struct Control {
  double time_limit = std::numeric_limits<double>::infinity();  ///< Wall-clock seconds, in all.
  /// Set it, from any thread or a signal handler, to stop with the best design so far.
  const std::atomic<bool>* interrupt = nullptr;
  /// Called on the solving thread, about once a second.
  std::function<void(const Progress&)> on_progress{};
  /// Runs CBC in a child process, where it can neither print nor abort the caller.
  bool isolate_cbc = false;
  /// Called on the solving thread before each look at `interrupt`, for a host that must itself ask
  /// whether to set it. It should be quick, and must not throw.
  std::function<void()> on_poll{};
};

}  // namespace rap
