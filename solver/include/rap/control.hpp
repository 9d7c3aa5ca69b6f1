#pragma once

#include <atomic>
#include <cstddef>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

namespace rap {

enum class Status {
  optimal,  ///< Proved best for the problem itself, within kOptimalityTolerance.
  bounded,  ///< Finished with a design and a bound, but no proof, as P6 does.
  time_limit,
  memory_limit,
  interrupted,
  infeasible,  ///< Proved to have no design.
  failed,      ///< CBC gave no usable answer.
};

/// The enumerator's name, as JSON and CSV spell it.
std::string_view to_string(Status status);

struct Progress {
  double seconds;
  std::optional<double> reliability;  ///< Of the best design so far.
  double upper_bound;
};

/// What one method did in a solve.
struct Effort {
  std::string method;
  std::size_t runs = 0;
  std::size_t work = 0;  ///< In steps of some nanoseconds each. CBC's is not counted.
  double seconds = 0;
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
