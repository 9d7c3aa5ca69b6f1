#include "report/scores.hpp"
#include "support/csv.hpp"

namespace rap::experiment {
namespace {

std::string value_text(const std::optional<Objective>& objective) {
  return objective ? in_full(objective->value) : "";
}

std::string optimum_text(const Reference& reference) {
  return reference.proved ? value_text(reference.best) : "";
}

}  // namespace

TextRows runs_csv(const Scores& scores) {
  const Scoreboard& board = scores.board;
  TextRows csv{{"method", "instance", "seed", "verdict", "reliability", "claimed", "optimum",
                "seconds", "note", "value", "relative_gap", "hit_seconds", "evaluations", "status",
                "source"}};
  csv.reserve(board.runs.size() + 1);
  for (const ScoredRun& run : board.runs) {
    const ScoredInstance& instance = board.instances[run.instance];
    const Judgement& judgement = run.judgement;
    csv.push_back(
        {guard_formula(board.methods[run.method]), guard_formula(instance.name),
         guard_formula(run.seed), std::string(to_string(judgement.verdict)),
         in_full(judgement.reliability), run.claimed, optimum_text(instance.reference),
         fixed(run.seconds, 6), guard_formula(judgement.note), value_text(judgement.objective),
         in_full(relative_gap_of(judgement, instance.reference)), fixed(run.hit_seconds, 6),
         in_full(run.evaluations), run.status, guard_formula(run.source)});
  }
  return csv;
}

TextRows tallies_csv(const Scores& scores) {
  TextRows csv{{"method",       "instance",   "runs",    "feasible",  "hits",
                "best",         "mean",       "worst",   "std",       "optimum",
                "gap",          "mpi",        "seconds", "mean_gap",  "relative_gap",
                "best_claimed", "best_known", "bound",   "objective", "data"}};
  for (std::size_t m = 0; m < scores.tallies.size(); ++m) {
    for (const auto& [i, own] : scores.tallies[m]) {
      const ScoredInstance& instance = scores.board.instances[i];
      const Reference& reference = instance.reference;
      csv.push_back({guard_formula(scores.board.methods[m]),
                     guard_formula(instance.name),
                     std::to_string(own.runs),
                     std::to_string(own.feasible),
                     std::to_string(own.hits),
                     value_text(own.best),
                     in_full(own.mean),
                     in_full(own.worst),
                     in_full(own.deviation),
                     optimum_text(reference),
                     in_full(gap_of(own.best_value(), instance)),
                     in_full(scores.mpi(m, i)),
                     fixed(own.seconds, 6),
                     in_full(gap_of(own.mean, instance)),
                     in_full(own.relative_gap),
                     own.best_claim,
                     value_text(reference.best),
                     reference.proved ? optimum_text(reference)
                                      : in_full(value_at(instance.question, reference.least_loss)),
                     std::string(objective_name(instance.question)),
                     instance.data});
    }
  }
  return csv;
}

TextRows standings_csv(const Scores& scores) {
  TextRows csv{{"method", "instances", "solved", "runs", "feasible", "hits", "relative_gap", "mpi",
                "seconds", "mean_rank"}};
  for (std::size_t m = 0; m < scores.standings.size(); ++m) {
    const Standing& own = scores.standings[m];
    csv.push_back({guard_formula(scores.board.methods[m]), std::to_string(scores.tallies[m].size()),
                   std::to_string(own.solved), std::to_string(own.runs),
                   std::to_string(own.feasible), std::to_string(own.hits),
                   in_full(own.relative_gap), in_full(own.mpi), fixed(own.seconds, 6),
                   in_full(own.mean_rank)});
  }
  return csv;
}

TextRows tests_csv(const Scores& scores) {
  const Ranking& ranking = scores.ranking;
  TextRows csv{{"test", "method", "other", "instances", "wins", "ties", "losses", "statistic", "p",
                "holm_p", "distribution"}};
  if (ranking.friedman) {
    csv.push_back({"friedman", "", "", std::to_string(ranking.instances), "", "", "",
                   in_full(ranking.friedman->statistic), in_full(ranking.friedman->p), "",
                   "chi-squared"});
  }
  for (const Duel& duel : ranking.duels) {
    csv.push_back({"wilcoxon", guard_formula(scores.board.methods[duel.first]),
                   guard_formula(scores.board.methods[duel.second]),
                   std::to_string(duel.wins + duel.ties + duel.losses), std::to_string(duel.wins),
                   std::to_string(duel.ties), std::to_string(duel.losses),
                   in_full(duel.test.statistic), in_full(duel.test.p), in_full(duel.holm_p),
                   duel.test.exact ? "exact" : "normal"});
  }
  return csv;
}

}  // namespace rap::experiment
