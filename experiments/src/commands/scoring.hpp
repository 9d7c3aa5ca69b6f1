#pragma once

#include "commands/experiment.hpp"
#include "judge/scoreboard.hpp"
#include "run/entry.hpp"

namespace rap::experiment {

/// Puts records and claims before the judge. Whatever contradicts a proof goes into the outcome.
class Scoring {
 public:
  Scoring(const std::vector<std::string>& methods, double hit_gap, Outcome& outcome);

  /// Comes before the runs on it.
  void add_instance(const Case& own, const Reference& reference);
  void add_run(const Entry& entry, const RunRecord& record, const std::filesystem::path& file);
  /// Throws InputError with the line of a design that cannot be read.
  void add_claims(const ClaimsFile& file, Numbering numbering);

  [[nodiscard]] std::size_t position_of(const std::string& method) const {
    return methods_.at(method);
  }
  /// The runs made here come first, by method, and then the claims as they were read.
  [[nodiscard]] Scoreboard take_board();

 private:
  Judgement judge_on(const Case& own, const Answer& answer);
  void keep(ScoredRun run);
  void suggest_numbering(const ClaimsFile& file, const std::vector<const Claim*>& failed,
                         Numbering numbering);

  double hit_gap_;
  Outcome& outcome_;
  Scoreboard board_;
  std::vector<Judge> judges_;  ///< One for each instance of the board.
  std::map<std::string, std::size_t> methods_;
  std::map<const Case*, std::size_t> instances_;
};

/// What the record of the exact method proves. Throws InputError if it refused the instance.
Reference reference_from(const Case& own, const RunRecord& record);

}  // namespace rap::experiment
