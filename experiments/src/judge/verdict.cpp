#include "judge/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "rap/error.hpp"
#include "support/text.hpp"

namespace rap::experiment {
namespace {

/// The checker's first few, with the excess over each limit that it does not give.
std::string broken_rules(const Problem& problem, const Evaluation& evaluation) {
  constexpr std::size_t kMostShown = 5;
  std::vector<std::string> rules = evaluation.violations;
  for (std::size_t r = 0; r < problem.limits().size(); ++r) {
    const std::optional<Decimal>& limit = problem.limits()[r];
    if (!limit || evaluation.resources[r] <= *limit) continue;
    for (std::string& rule : rules) {
      if (rule.starts_with(problem.catalog().resources[r] + " is ") &&
          rule.ends_with("limit of " + limit->to_string()))
        rule += fmt::format(" by {:.6g}", evaluation.resources[r].to_double() - limit->to_double());
    }
  }
  if (rules.size() > kMostShown) {
    rules[kMostShown] = fmt::format("and {} more", rules.size() - kMostShown);
    rules.resize(kMostShown + 1);
  }
  return join(rules, "; ");
}

}  // namespace

Judgement Judge::on_value(const Printed& claimed) const {
  const bool is_bounded = instance_.question.kind == Instance::Question::Kind::most_reliable ||
                          (reference_.proved && !reference_.best);
  const double least_loss = is_bounded ? reference_.least_loss : 0;
  if (!is_impossible(claimed, instance_.problem, least_loss)) {
    return {.verdict = Verdict::possible,
            .note = is_bounded ? "" : "a reliability alone does not answer this question"};
  }
  if (reference_.proved && !reference_.best)
    return {.verdict = Verdict::impossible, .note = "the instance has no feasible design"};
  if (claimed.value() > 1 && !is_bounded)
    return {.verdict = Verdict::impossible,
            .note = "claimed is a reliability here too, not a cost"};
  const double bound = std::exp(-least_loss);
  return {.verdict = Verdict::impossible,
          .note = fmt::format("{:.3g} above the proved {} of {:.12g}", claimed.value() - bound,
                              is_bounded && reference_.proved ? "optimum" : "bound", bound)};
}

Judgement Judge::on_infeasible(const Answer& answer, const Evaluation& evaluation) {
  const GivenDesign& given = answer.design.value();
  Judgement judgement{Verdict::infeasible, evaluation.reliability};
  judgement.note = broken_rules(instance_.problem, evaluation);
  if (given.decimals.empty()) return judgement;
  const auto choices = checker_.feasible_before_rounding(given);
  if (choices && (instance_.question.kind != Instance::Question::Kind::cheapest ||
                  rate(instance_, {given.design, *choices}).evaluation.feasible())) {
    judgement.verdict = Verdict::rounding;
    judgement.note += "; it is feasible with an r that rounds to the printed one";
    judgement.misstates = answer.claimed && !fits_before_rounding(given, *answer.claimed);
    if (judgement.misstates)
      judgement.note +=
          fmt::format(", but no such r gives the value claimed: the design has {:.12g}",
                      evaluation.reliability);
  }
  return judgement;
}

/// Whether the claim fits the design at some r that rounds to the printed one.
bool Judge::fits_before_rounding(const GivenDesign& given, const Printed& claimed) {
  if (given.decimals.empty()) return false;
  const auto shifted = [&](double direction) {
    GivenDesign other = given;
    for (std::size_t k = 0; k < other.choices.size(); ++k) {
      Probability& r = other.choices[k].reliability;
      const double moved = r.works() + direction * std::pow(10.0, -given.decimals[k]) / 2;
      r = Probability::parse(fmt::format("{:.16f}", std::clamp(moved, 0.0, 1.0)));
    }
    try {
      return checker_.check(other).reliability;
    } catch (const InputError&) {
      return std::numeric_limits<double>::quiet_NaN();  // A formula has no value there.
    }
  };
  const double low = shifted(-1);
  const double high = shifted(1);
  return low <= high && claimed.could_be(std::clamp(claimed.value(), low, high), 0);
}

Judgement Judge::on_feasible(const Answer& answer, const Rating& rating) {
  const double reliability = rating.evaluation.reliability;
  const double loss = rating.objective.loss;
  Judgement judgement{Verdict::feasible, reliability, rating.objective,
                      is_hit(loss, reference_, hit_gap_)};
  judgement.beats_proof =
      is_clearly_less(loss, reference_.least_loss) || (reference_.proved && !reference_.best);
  if (judgement.hit) judgement.verdict = Verdict::optimal;
  if (!reference_.proved) {
    const bool beats = reference_.best && is_clearly_less(loss, reference_.best->loss);
    if (beats) judgement.verdict = Verdict::new_best;
    judgement.note = beats ? "beats the best design known" : "no optimum is proved";
  }
  if (judgement.beats_proof) judgement.note = "beats what we proved, which is a fault of ours";
  const std::optional<Printed>& claimed = answer.claimed;
  if (claimed && claimed->places() < 1 && std::abs(claimed->value() - reliability) > 0.005)
    judgement.note +=
        fmt::format("{}the claim has no decimals", judgement.note.empty() ? "" : "; ");
  if (!claimed ||
      claimed->could_be(reliability, floating_point_slack(instance_.problem, reliability)))
    return judgement;
  judgement.verdict = Verdict::value_off;
  judgement.note = fmt::format(
      "the design has {:.12g}, and the claim is {:.3g} {}{}{}{}", reliability,
      std::abs(claimed->value() - reliability), claimed->value() > reliability ? "more" : "less",
      fits_before_rounding(*answer.design, *claimed) ? ", which rounding r could explain" : "",
      judgement.note.empty() ? "" : "; ", judgement.note);
  return judgement;
}

Judgement Judge::operator()(const Answer& answer) {
  if (!answer.design) return answer.claimed ? on_value(*answer.claimed) : Judgement{};
  Rating rating;
  try {
    rating = rate(instance_, *answer.design, checker_);
  } catch (const InputError& error) {
    return {.verdict = Verdict::infeasible, .note = error.what()};
  }
  return rating.evaluation.feasible() ? on_feasible(answer, rating)
                                      : on_infeasible(answer, rating.evaluation);
}

bool is_hit(double loss, const Reference& reference, double hit_gap) {
  return reference.proved && reference.best && loss <= reference.best->loss * (1 + hit_gap);
}

bool is_clearly_less(double loss, double other) {
  constexpr double kRounding = 1e-14;
  return loss < other * (1 - kOptimalityTolerance - kRounding);
}

double floating_point_slack(const Problem& problem, double reliability) {
  const double steps = 4 * (static_cast<double>(problem.subsystems().size()) + 8);
  return steps * std::numeric_limits<double>::epsilon() * reliability;
}

bool is_impossible(const Printed& claimed, const Problem& problem, double least_loss) {
  const double bound = std::exp(-least_loss * (1 - kOptimalityTolerance));
  return claimed.value() > 1 || claimed.is_above(bound + floating_point_slack(problem, bound));
}

}  // namespace rap::experiment
