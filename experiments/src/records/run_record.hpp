#pragma once

// The record of one method on one instance with one seed.

#include "judge/verdict.hpp"
#include "methods/method.hpp"
#include "records/record.hpp"

namespace rap::experiment {

struct RunRecord {
  /// One of the designs that the run gave.
  struct Step {
    double seconds;
    std::optional<double> loss;  ///< Nothing if it is infeasible.
  };

  std::string status = "missing";
  std::string note;
  double time_limit = 0;
  std::optional<double> seconds;
  std::optional<double> least_loss;
  PrintedDesign printed;  ///< Of the answer, with `counts` empty if there is none.
  std::string claimed;
  std::optional<double> evaluations;
  std::vector<Step> progress;

  /// Whether the run ended in a way that another try would repeat.
  [[nodiscard]] bool is_finished() const;
  /// Throws InputError if the design is not one of the problem.
  [[nodiscard]] Answer answer(const Problem& problem) const;
};

/// What a record holds under "run". Every design in it is rated by the checker.
Json run_json(const Instance& instance, const Trace& trace);

/// Throws Json::exception if it is damaged.
RunRecord parse_run_record(const Json& record);

/// Rechecks the answer against the figures beside it. Returns its design, if it has one, and throws
/// InputError with what is wrong.
std::optional<GivenDesign> verify_run(const Instance& instance, const Json& record);

}  // namespace rap::experiment
