#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/scores.hpp"

namespace rap::experiment {
namespace {

constexpr std::size_t kMostClaimsShown = 100;
constexpr std::size_t kMostFaultsShown = 20;

/// A reliability shows five digits of its chance of failure, and no fewer than six places.
std::string shown_value(std::optional<double> value, const ScoredInstance& instance) {
  if (!value) return "";
  if (minimises_cost(instance.question)) return fmt::format("{:.7g}", *value);
  if (*value > 0 && *value < 1e-3) return fmt::format("{:.4e}", *value);
  const std::optional<Objective>& best = instance.reference.best;
  const double loss = std::clamp(best ? best->loss : 1, 1e-10, 1.0);
  return fixed(value, std::max(6, 4 - static_cast<int>(std::floor(std::log10(loss)))));
}

/// With a star where the instance is open.
std::string shown_optimum(const ScoredInstance& instance) {
  const Reference& reference = instance.reference;
  if (!reference.best) return reference.proved ? "none" : "*";
  return shown_value(reference.best->value, instance) + (reference.proved ? "" : "*");
}

std::string per_cent(std::optional<double> share) { return share ? fixed(100 * *share, 2) : ""; }

std::string three_digits(double value) { return fmt::format("{:.3g}", value); }

Sheet method_sheet(const Scores& scores, std::size_t method) {
  Sheet sheet{scores.board.methods[method] + ", on each instance.",
              {"Instance", "Optimum", "Claimed", "Best", "Mean", "Worst", "SD", "Feasible", "Hits",
               "Gap", "MPI (%)", "Time (s)"},
              "lrrrrrrrrrrr"};
  bool open = false;
  bool costs = false;
  bool repeated = false;
  for (const auto& entry : scores.tallies[method]) repeated |= entry.second.runs > 1;
  for (const auto& [i, own] : scores.tallies[method]) {
    const ScoredInstance& instance = scores.board.instances[i];
    open |= !instance.reference.proved;
    costs |= instance.question.kind != Instance::Question::Kind::most_reliable;
    sheet.rows.push_back(
        {instance.name, shown_optimum(instance),
         own.impossible_claim.empty() ? own.best_claim : own.impossible_claim + "!",
         shown_value(own.best_value(), instance), repeated ? shown_value(own.mean, instance) : "",
         repeated ? shown_value(own.worst, instance) : "", scientific(own.deviation),
         fmt::format("{}/{}", own.feasible, own.runs), std::to_string(own.hits),
         scientific(gap_of(own.best_value(), instance)), per_cent(scores.mpi(method, i)),
         fixed(own.seconds, 3)});
  }
  sheet.drop_empty_columns();
  const auto has = [&](const char* heading) {
    return std::ranges::count(sheet.header, heading) > 0;
  };
  if (has("Best"))
    sheet.caption += " The figures are over feasible runs, and the gap is the best one's.";
  if (has("Claimed"))
    sheet.caption +=
        " A claimed value came with no design, and an exclamation mark shows that it is "
        "impossible.";
  if (has("MPI (%)"))
    sheet.caption += fmt::format(" MPI is over {}.", scores.board.methods[*scores.baseline]);
  if (costs) sheet.caption += " Each value is what its instance's question optimises.";
  if (open) sheet.caption += " A star marks the best design known for an open instance.";
  return sheet;
}

Sheet standings_sheet(const Scores& scores, const std::string& conditions) {
  Sheet sheet{
      conditions +
          " Hits are optimal runs, and an instance with a hit is solved. The relative gap is "
          "the share by which -ln R, or the cost, of a feasible run exceeds the best known.",
      {"Method", "Solved", "Runs", "Feasible", "Hits", "Relative gap", "MPI (%)", "Time (s)",
       "Mean rank"},
      "lrrrrrrrr"};
  for (std::size_t m = 0; m < scores.standings.size(); ++m) {
    const Standing& own = scores.standings[m];
    sheet.rows.push_back({scores.board.methods[m],
                          fmt::format("{}/{}", own.solved, scores.tallies[m].size()),
                          std::to_string(own.runs), std::to_string(own.feasible),
                          std::to_string(own.hits), scientific(own.relative_gap), per_cent(own.mpi),
                          fixed(own.seconds, 3), fixed(own.mean_rank, 2)});
  }
  sheet.drop_empty_columns();
  if (const std::size_t ranked = scores.ranking.instances; ranked > 0) {
    sheet.caption += fmt::format(
        " Methods are ranked by their means on the {} instance{} that all have; a run with no "
        "feasible design, even one with a value, counts as the worst possible.",
        ranked, ranked == 1 ? "" : "s");
  }
  return sheet;
}

Sheet verdicts_sheet(const Scores& scores) {
  Sheet sheet{"The verdicts on the runs. Each design was rechecked against its instance.",
              {"Method"},
              "l" + std::string(kVerdictNames.size(), 'r')};
  sheet.header.insert(sheet.header.end(), kVerdictNames.begin(), kVerdictNames.end());
  for (std::size_t m = 0; m < scores.standings.size(); ++m) {
    std::vector<std::string>& cells = sheet.rows.emplace_back(1, scores.board.methods[m]);
    for (const std::size_t count : scores.standings[m].verdicts)
      cells.push_back(count == 0 ? "" : std::to_string(count));
  }
  sheet.drop_empty_columns();
  return sheet;
}

Sheet tests_sheet(const Scores& scores) {
  const Ranking& ranking = scores.ranking;
  Sheet sheet{
      "Wilcoxon's signed-rank test on the means of each instance, two-sided, with Holm's "
      "correction over these pairs.",
      {"Method", "Against", "Wins", "Ties", "Losses", "W", "p", "Holm's p"},
      "llrrrrrr"};
  if (ranking.friedman) {
    sheet.caption += fmt::format(
        " Friedman's test on all methods: chi-squared is {:.2f} with {} degrees of freedom, and p "
        "is {:.3g}.",
        ranking.friedman->statistic, scores.tallies.size() - 1, ranking.friedman->p);
  }
  for (const Duel& duel : ranking.duels) {
    sheet.rows.push_back({scores.board.methods[duel.first], scores.board.methods[duel.second],
                          std::to_string(duel.wins), std::to_string(duel.ties),
                          std::to_string(duel.losses), in_full(duel.test.statistic),
                          three_digits(duel.test.p), three_digits(duel.holm_p)});
  }
  return sheet;
}

}  // namespace

std::vector<Sheet> method_sheets(const Scores& scores) {
  std::vector<Sheet> sheets;
  for (std::size_t m = 0; m < scores.tallies.size(); ++m) sheets.push_back(method_sheet(scores, m));
  return sheets;
}

std::vector<Sheet> summary_sheets(const Scores& scores, const std::string& conditions) {
  std::vector<Sheet> sheets{standings_sheet(scores, conditions), verdicts_sheet(scores)};
  if (!scores.ranking.duels.empty()) sheets.push_back(tests_sheet(scores));
  return sheets;
}

Sheet runs_sheet(const Scores& scores) {
  const Scoreboard& board = scores.board;
  const auto is_claim = [](const ScoredRun& run) { return run.status.empty(); };
  const bool all =
      board.runs.size() <= kMostClaimsShown && std::ranges::all_of(board.runs, is_claim);
  Sheet sheet{
      "", {"Method", "Instance", "Seed", "Claimed", "Its design", "Verdict", "Note"}, "lllrrll"};
  std::size_t faults = 0;
  for (const ScoredRun& run : board.runs) {
    const Judgement& judgement = run.judgement;
    const bool is_plain =
        (judgement.objective && !judgement.is_false()) || judgement.verdict == Verdict::possible;
    if (!all && (is_plain || ++faults > kMostFaultsShown)) continue;
    const ScoredInstance& instance = board.instances[run.instance];
    sheet.rows.push_back({board.methods[run.method], instance.name, run.seed, run.claimed,
                          fixed(judgement.reliability, 10),
                          std::string(to_string(judgement.verdict)), judgement.note});
  }
  sheet.drop_empty_columns();
  sheet.caption =
      all ? "The verdict on each row."
          : fmt::format("Runs with no feasible design, or a false value: {}{}.", faults,
                        faults > kMostFaultsShown ? ", of which these are the first" : "");
  return sheet;
}

}  // namespace rap::experiment
