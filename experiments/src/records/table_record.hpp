#pragma once

// The record of one row of a table: the exact method's result, and P6's where the table has it.

#include "records/record.hpp"
#include "sets/set.hpp"

namespace rap::experiment {

/// What the reports need from it.
struct Record {
  /// The first method's, or crashed, hung or out_of_memory; missing if there is no current record.
  std::string status = "missing";
  // These three are the first method's too.
  std::optional<double> reliability;
  std::optional<double> upper_bound;
  std::optional<double> seconds;
  std::optional<double> optimum;  ///< Proved by the exact method.
  std::optional<double> exact_seconds;
  std::optional<Solution> solution;  ///< In a table without P6: the exact method's, checked anew.
  double time_limit = 0;
  std::string cbc_version;
  std::string processor;

  /// Whether it has an answer, be that a design, infeasibility or a time limit.
  [[nodiscard]] bool answered() const;
  [[nodiscard]] std::optional<double> gap() const { return difference(upper_bound, reliability); }
  [[nodiscard]] std::optional<double> distance() const { return difference(optimum, reliability); }
  [[nodiscard]] bool is_optimal() const;

 private:
  static std::optional<double> difference(std::optional<double> a, std::optional<double> b) {
    return a && b ? std::optional(*a - *b) : std::nullopt;
  }
};

std::filesystem::path record_file(const Set& set, const Case& own, const Setup& setup);

/// Whether its inputs name an InstanceCopy, as they do not themselves state the problem.
bool needs_instance_copy(const Set& set, const Case& own);

/// What the record must hold under "inputs" to be current. The time limit is not among them.
Json inputs_of(const Set& set, const Case& own, const Setup& setup);

/// A missing record unless it is current.
Record read_record(const Set& set, const Case& own, const Setup& setup);

/// The design in a method's JSON result, checked anew. Throws InputError if it is infeasible.
Solution recorded_solution(const Problem& problem, const Json& result, const std::string& source);

}  // namespace rap::experiment
