#include "commands/scoring.hpp"

#include <algorithm>
#include <cmath>

#include "command_line.hpp"
#include "support/reject.hpp"

namespace rap::experiment {
namespace {

void add_to_note(std::string& note, const std::string& more) {
  note += note.empty() || more.empty() ? more : "; " + more;
}

/// When the last unbroken series of optimal designs began.
std::optional<double> time_of_hit(const RunRecord& record, const Reference& reference, double gap) {
  std::optional<double> since;
  for (const RunRecord::Step& step : record.progress) {
    const bool hits = step.loss && is_hit(*step.loss, reference, gap);
    since = hits ? since.value_or(step.seconds) : std::optional<double>();
  }
  return since;
}

}  // namespace

Scoring::Scoring(const std::vector<std::string>& methods, double hit_gap, Outcome& outcome)
    : hit_gap_(hit_gap), outcome_(outcome), board_{methods, {}, {}} {
  for (const std::string& method : methods) methods_.emplace(method, methods_.size());
}

void Scoring::add_instance(const Case& own, const Reference& reference) {
  instances_.emplace(&own, instances_.size());
  board_.instances.push_back({own.name, own.origin.data, own.instance.question, reference});
  judges_.emplace_back(own.instance, reference, hit_gap_);
  if (!own.known_optimum || !reference.proved) return;
  const double optimum = reference.best ? reference.best->value : 0;
  if (std::abs(optimum - *own.known_optimum) > kKnownOptimumTolerance) {
    outcome_.add(fmt::format("instance {}: the proved optimum {} contradicts the known optimum {}",
                             own.name, optimum, *own.known_optimum),
                 cli::kNoAnswer);
  }
}

Judgement Scoring::judge_on(const Case& own, const Answer& answer) {
  return judges_[instances_.at(&own)](answer);
}

void Scoring::keep(ScoredRun run) {
  if (run.judgement.beats_proof) {
    outcome_.add(
        fmt::format("internal failure: the design at {} beats what is proved of instance {}",
                    run.source, board_.instances[run.instance].name),
        cli::kInternalFailure);
  }
  board_.runs.push_back(std::move(run));
}

void Scoring::add_run(const Entry& entry, const RunRecord& record,
                      const std::filesystem::path& file) {
  const std::size_t instance = instances_.at(&entry.about);
  const Reference& reference = board_.instances[instance].reference;
  Judgement judgement;
  try {
    judgement = judge_on(entry.about, record.answer(entry.about.problem()));
  } catch (const InputError& error) {
    reject("{}: {}", file.string(), error.what());
  }
  add_to_note(judgement.note, record.status == "missing" ? "the run has no record" : record.note);
  if (!judgement.reliability && judgement.note.empty()) judgement.note = record.status;
  if (record.least_loss && reference.best &&
      is_clearly_less(reference.best->loss, *record.least_loss)) {
    outcome_.add(
        fmt::format("internal failure: the best design known beats the bound in {}", file.string()),
        cli::kInternalFailure);
  }
  const auto hit_seconds = judgement.hit ? time_of_hit(record, reference, hit_gap_) : std::nullopt;
  keep({position_of(entry.method.name()), instance, std::to_string(entry.seed),
        std::move(judgement), record.claimed, record.seconds, hit_seconds, record.evaluations,
        record.status, file.string()});
}

void Scoring::add_claims(const ClaimsFile& file, Numbering numbering) {
  std::vector<const Claim*> failed;
  for (const Claim& claim : file.claims) {
    Judgement judgement = judge_on(*claim.about, claim.answer(numbering));
    if (judgement.verdict == Verdict::no_design)
      judgement.note = "the row has no value and no design";
    if (judgement.is_false() && judgement.verdict != Verdict::impossible) failed.push_back(&claim);
    add_to_note(judgement.note, file.remark);
    const std::optional<double> hit_seconds = judgement.hit ? claim.seconds : std::nullopt;
    keep({position_of(claim.method), instances_.at(claim.about), claim.seed, std::move(judgement),
          claim.claimed, claim.seconds, hit_seconds, claim.evaluations, "", claim.place});
  }
  suggest_numbering(file, failed, numbering);
}

void Scoring::suggest_numbering(const ClaimsFile& file, const std::vector<const Claim*>& failed,
                                Numbering numbering) {
  constexpr std::size_t kMostTried = 1000;
  const bool is_catalog = numbering == Numbering::catalog;
  const std::size_t tried = std::min(failed.size(), kMostTried);
  std::size_t held = 0;
  for (std::size_t k = 0; k < tried; ++k) {
    const Claim& claim = *failed[k * failed.size() / tried];
    const Answer other = claim.answer(is_catalog ? Numbering::by_reliability : Numbering::catalog);
    held += judge_on(*claim.about, other).is_false() ? 0 : 1;
  }
  // A design that is simply wrong may hold by chance.
  if (held == 0 || 2 * held < tried) return;
  show_note(fmt::format("{}: {} of {} rows that fail would hold with --numbering {}", file.name,
                        held, tried, is_catalog ? "by-reliability" : "catalog"));
}

Scoreboard Scoring::take_board() {
  const auto claims = std::ranges::find(board_.runs, "", &ScoredRun::status);
  std::ranges::stable_sort(board_.runs.begin(), claims, {}, &ScoredRun::method);
  return std::move(board_);
}

Reference reference_from(const Case& own, const RunRecord& record) {
  if (record.status == "refused") reject("{}: {}", own.row.where(), record.note);
  Reference reference{.least_loss = record.least_loss.value_or(0),
                      .proved = record.status == "optimal" || record.status == "infeasible"};
  if (const std::optional<GivenDesign> design = record.answer(own.problem()).design) {
    const Rating rating = rate(own.instance, *design);
    if (!rating.evaluation.feasible())
      reject("the recorded optimum of {} is infeasible; run it again", own.name);
    reference.best = rating.objective;
    if (reference.proved) reference.least_loss = rating.objective.loss;
  }
  return reference;
}

}  // namespace rap::experiment
