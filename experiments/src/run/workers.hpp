#pragma once

#include <atomic>
#include <functional>
#include <string>
#include <vector>

namespace rap::experiment {

/// How a worker process ended.
struct Ending {
  std::string failure;  ///< crashed, hung or out_of_memory; empty if it finished.
  std::string output;   ///< What its work returned, or the details of the failure.
  double wall_seconds = 0;
  double cpu_seconds = 0;
  long peak_memory_kib = 0;
};

struct Task {
  std::function<std::string()> work;  ///< Runs in a process of its own.
  double deadline_seconds;
  std::function<void(const Ending&)> on_end;  ///< Runs in the caller's.
  /// Whether the work starts processes, holds them to the memory limit, and ends them on SIGTERM.
  bool supervises = false;
  std::size_t least_memory_bytes = 0;  ///< It may take this much, whatever the limits say.
};

inline constexpr std::size_t kDefaultMemoryBytes = std::size_t{4} << 30;

struct WorkerLimits {
  std::size_t jobs;
  std::size_t memory_bytes;  ///< For each.
};

/// Runs tasks in forked processes, so the caller must have only one thread. No worker outlives the
/// call, however it ends. Returns false if it was interrupted.
bool run_in_workers(const std::vector<Task>& tasks, const WorkerLimits& limits,
                    const std::atomic<bool>& interrupt);

}  // namespace rap::experiment
