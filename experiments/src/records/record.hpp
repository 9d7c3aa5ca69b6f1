#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "records/specification.hpp"
#include "support/json.hpp"

namespace rap::experiment {

inline constexpr int kFormatVersion = 1;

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

void create_folder(const std::filesystem::path& folder);

/// What a run's record must hold under "inputs" to be current.
Json inputs_of(const Group& group, const Run& run);

/// In any order of keys, so that a tool which sorts them does not make a record stale.
bool same_inputs(const Json& a, const Json& b);

/// Throws InputError if a later release wrote it, and Json::exception if it is damaged.
Json load_record(const std::filesystem::path& file);

/// Has `read` read a record. False if the file is absent, damaged or made from other inputs; the
/// time limit is not one of those. Throws InputError if a later release wrote it.
bool read_if_current(const std::filesystem::path& file, const Json& inputs,
                     const std::function<void(const Json&)>& read);

/// A missing record unless it is current.
Record read_record(const std::filesystem::path& file, const Group& group, const Run& run);

}  // namespace rap::experiment
