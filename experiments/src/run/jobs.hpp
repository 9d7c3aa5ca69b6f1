#pragma once

#include <filesystem>

#include "run/workers.hpp"
#include "support/json.hpp"

namespace rap::experiment {

/// Something to solve in a worker, and the record that it leaves. It refers to what it was made
/// from.
struct Job {
  std::string label;
  std::filesystem::path file;
  Json inputs;
  double time_limit;
  double deadline_seconds;
  /// Gives each method's result under its name. The first one's status is the record's. Under
  /// "refusal" it gives instead why no job should go on.
  std::function<Json()> solve;
  /// Whether its record is current, has an answer, and was made with the same time limit.
  std::function<bool()> is_done;
  bool supervises = false;  ///< As for a Task.
  /// It finds an optimum to judge by, so a low memory limit for the methods does not hold for it.
  bool is_reference = false;
};

/// For a worker that should have stopped by itself.
inline constexpr double kGraceSeconds = 3;

/// Writes each job's record as it ends. Returns false if interrupted.
bool run_jobs(const std::vector<Job>& jobs, const WorkerLimits& limits,
              const std::atomic<bool>& interrupt);

}  // namespace rap::experiment
