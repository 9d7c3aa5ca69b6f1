#pragma once

#include "records/instance_copy.hpp"
#include "records/run_record.hpp"
#include "run/jobs.hpp"

namespace rap::experiment {

/// One method on one instance with one seed. What it refers to must outlive it and its job.
struct Entry {
  const Method& method;
  const Case& about;
  const InstanceCopy& copy;
  int seed;
  double time_limit;
  std::filesystem::path path;  ///< Of its record and its log, within their folders.

  [[nodiscard]] std::filesystem::path record_file(const Setup& setup) const;
  [[nodiscard]] Job job(const Setup& setup, std::size_t memory_bytes) const;
  /// A missing record unless it is current.
  [[nodiscard]] RunRecord record(const Setup& setup) const;

 private:
  [[nodiscard]] Json inputs() const;
  [[nodiscard]] Json solve(const Setup& setup, std::size_t memory_bytes) const;
};

}  // namespace rap::experiment
