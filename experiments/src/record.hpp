#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "specification.hpp"
#include "workers.hpp"

namespace rap::experiment {

/// What the reports need from the record of one run. docs/experiments.md has the file format.
struct Record {
  /// P6's own, or crashed, hung or out_of_memory; missing if the run has no current record.
  std::string status = "missing";
  std::optional<double> reliability;
  std::optional<double> upper_bound;
  std::optional<double> optimum;  ///< Proved by the exact method.
  std::optional<double> seconds;
  std::optional<double> exact_seconds;
  double time_limit = 0;
  std::string machine;  ///< The CBC version and the processor.

  /// Whether it has an answer from P6, be that a design, infeasibility or a time limit.
  [[nodiscard]] bool answered() const {
    return status == "bounded" || status == "time_limit" || status == "infeasible";
  }
  [[nodiscard]] std::optional<double> gap() const { return difference(upper_bound, reliability); }
  [[nodiscard]] std::optional<double> distance() const { return difference(optimum, reliability); }
  [[nodiscard]] bool is_optimal() const;

 private:
  static std::optional<double> difference(std::optional<double> a, std::optional<double> b) {
    return a && b ? std::optional(*a - *b) : std::nullopt;
  }
};

std::filesystem::path record_file(const Setup& setup, const Specification& specification,
                                  const Run& run);

/// Solves a run by both methods. Returns the output that write_record expects in an Ending.
std::string solve_run(const Run& run);
/// By when solve_run should have returned.
double deadline_seconds(const Run& run);

void write_record(const std::filesystem::path& file, const Group& group, const Run& run,
                  const Ending& ending);

/// A missing record if the file is absent, damaged or made from other inputs; the time limit is
/// not one of those. Throws InputError if a later release wrote it.
Record read_record(const std::filesystem::path& file, const Group& group, const Run& run);

/// Rechecks a record's designs in rational arithmetic, from the record and its catalog alone.
/// Returns how many there are; throws InputError with what is wrong.
int verify_record(const std::filesystem::path& file, const std::filesystem::path& instances);

}  // namespace rap::experiment
