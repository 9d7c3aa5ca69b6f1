#pragma once

// From judged runs to the figures of a paper's tables.

#include <map>
#include <string>
#include <vector>

#include "judge/verdict.hpp"

namespace rap::experiment {

struct ScoredRun {
  std::size_t method;
  std::size_t instance;
  std::string seed;
  Judgement judgement;
  std::string claimed{};  ///< As printed.
  std::optional<double> seconds{};
  std::optional<double> hit_seconds{};  ///< From when on its answer was optimal.
  std::optional<double> evaluations{};
  std::string status{};  ///< Of a run that was made here.
  std::string source{};  ///< The record, or the file and line.
};

struct ScoredInstance {
  std::string name;
  std::string data;
  Instance::Question question;
  Reference reference;
};

struct Scoreboard {
  std::vector<std::string> methods;
  std::vector<ScoredInstance> instances;
  std::vector<ScoredRun> runs;
};

/// One method on one instance. The figures are over its feasible runs.
struct Tally {
  std::size_t runs = 0;
  std::size_t feasible = 0;
  std::size_t hits = 0;
  std::optional<Objective> best{};
  std::optional<double> mean{};
  std::optional<double> worst{};
  std::optional<double> deviation{};
  std::optional<double> relative_gap{};  ///< The mean.
  std::optional<double> seconds{};       ///< The mean.
  std::string best_claim{};              ///< The highest possible value that has no design.
  std::string impossible_claim{};        ///< One of those that are impossible.
  /// What ranks it: the mean reliability of all its runs, or their mean of least cost / cost. A run
  /// that is not feasible counts as 0.
  double merit = 0;

  [[nodiscard]] std::optional<double> best_value() const {
    return best ? std::optional(best->value) : std::nullopt;
  }
};

/// For each method, by instance.
using Tallies = std::vector<std::map<std::size_t, Tally>>;
Tallies tally(const Scoreboard& board);

/// How far a value falls short of the best design known.
std::optional<double> gap_of(std::optional<double> value, const ScoredInstance& instance);
/// The share by which a feasible run's loss exceeds that of the best design known; 0 for a hit.
std::optional<double> relative_gap_of(const Judgement& judgement, const Reference& reference);

/// (R - B) / (1 - B), from the best of each. Nothing where B has too few digits to tell its sign.
std::optional<double> mpi_of(const Tally& own, const Tally& baseline,
                             const Instance::Question& question);

}  // namespace rap::experiment
