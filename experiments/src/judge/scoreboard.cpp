#include "judge/scoreboard.hpp"

#include <algorithm>
#include <cmath>

#include "judge/statistics.hpp"

namespace rap::experiment {
namespace {

/// All hits have the same, so that they tie.
double merit_of(const Judgement& judgement, const ScoredInstance& instance) {
  if (!judgement.objective) return 0;
  const std::optional<Objective>& best = instance.reference.best;
  const double value = judgement.hit ? best->value : judgement.objective->value;
  if (!minimises_cost(instance.question)) return value;
  return best && best->value > 0 ? best->value / value : 1 / (1 + value);
}

Tally tally_of(const std::vector<const ScoredRun*>& runs, const ScoredInstance& instance) {
  Tally own{runs.size()};
  std::vector<double> values, gaps, seconds, merits;
  for (const ScoredRun* run : runs) {
    const Judgement& judgement = run->judgement;
    merits.push_back(merit_of(judgement, instance));
    if (judgement.verdict == Verdict::possible &&
        (own.best_claim.empty() || Printed(run->claimed).value() > Printed(own.best_claim).value()))
      own.best_claim = run->claimed;
    if (judgement.verdict == Verdict::impossible) own.impossible_claim = run->claimed;
    if (!judgement.objective) continue;
    own.hits += judgement.hit ? 1 : 0;
    if (!own.best || judgement.objective->loss < own.best->loss) own.best = judgement.objective;
    values.push_back(judgement.objective->value);
    if (const auto gap = relative_gap_of(judgement, instance.reference)) gaps.push_back(*gap);
    if (run->seconds) seconds.push_back(*run->seconds);
  }
  own.feasible = values.size();
  own.mean = mean_if_any(values);
  if (!values.empty()) {
    own.worst =
        minimises_cost(instance.question) ? std::ranges::max(values) : std::ranges::min(values);
  }
  own.deviation = deviation_of(values);
  own.relative_gap = mean_if_any(gaps);
  own.seconds = mean_if_any(seconds);
  own.merit = mean_of(merits);
  return own;
}

}  // namespace

Tallies tally(const Scoreboard& board) {
  std::map<std::pair<std::size_t, std::size_t>, std::vector<const ScoredRun*>> groups;
  for (const ScoredRun& run : board.runs) groups[{run.method, run.instance}].push_back(&run);
  Tallies tallies(board.methods.size());
  for (const auto& [key, runs] : groups)
    tallies[key.first].emplace(key.second, tally_of(runs, board.instances[key.second]));
  return tallies;
}

std::optional<double> gap_of(std::optional<double> value, const ScoredInstance& instance) {
  const std::optional<Objective>& best = instance.reference.best;
  if (!value || !best) return std::nullopt;
  return minimises_cost(instance.question) ? *value - best->value : best->value - *value;
}

std::optional<double> relative_gap_of(const Judgement& judgement, const Reference& reference) {
  if (!judgement.objective || !reference.best) return std::nullopt;
  if (judgement.hit) return 0;
  const double gap = judgement.objective->loss / reference.best->loss - 1;
  return std::isfinite(gap) ? std::optional(gap) : std::nullopt;
}

std::optional<double> mpi_of(const Tally& own, const Tally& baseline,
                             const Instance::Question& question) {
  if (!own.best || question.kind != Instance::Question::Kind::most_reliable) return std::nullopt;
  // From the chances of failure, which keep their digits near 1.
  const auto fails = [](const Objective& objective) { return -std::expm1(-objective.loss); };
  double room = baseline.best ? fails(*baseline.best) : 0;
  if (!baseline.best_claim.empty()) {
    const Printed claim(baseline.best_claim);
    if (!baseline.best || claim.is_above(baseline.best->value)) {
      if (claim.could_be(own.best->value, 0)) return std::nullopt;
      room = 1 - claim.value();
    }
  }
  return room > 0 ? std::optional((room - fails(*own.best)) / room) : std::nullopt;
}

}  // namespace rap::experiment
