#pragma once

#include "records/network_record.hpp"
#include "records/rrap.hpp"
#include "run/workers.hpp"

namespace rap::experiment {

/// Something to solve in a worker, and the record that it leaves.
struct Job {
  std::string label;
  std::filesystem::path file;
  Json inputs;
  double time_limit;
  double deadline_seconds;
  /// Gives each method's result under its name. The first one's status is the record's.
  std::function<Json()> solve;
  /// Whether its record is current, has an answer, and was made with the same time limit.
  std::function<bool()> is_done;
};

/// By P6 and by the exact method. A job refers to what it was made from.
Job job_for(const Setup& setup, const Specification& specification, const Group& group,
            const Run& run);
Job job_for(const Setup& setup, const NetworkCase& network);
Job job_for(const Setup& setup, const RrapCase& instance);

/// Writes each job's record as it ends. Returns false if interrupted.
bool run_jobs(const std::vector<Job>& jobs, const WorkerLimits& limits,
              const std::atomic<bool>& interrupt);

}  // namespace rap::experiment
