// The best reliability only rises with a limit, so the least limit that reaches a target can be
// bracketed. The log of the loss is nearly linear in the limit, which says where to look.

#include <algorithm>

#include "questions/budget.hpp"
#include "questions/choices.hpp"
#include "questions/report.hpp"
#include "rap/exact.hpp"
#include "support/checkpoint.hpp"
#include "support/reject.hpp"

namespace rap {
namespace {

/// Between a limit that is too little and one that is enough.
class Bracket {
 public:
  Bracket(const Budget& budget, double wanted_loss)
      : log_wanted_(std::log(wanted_loss)),
        too_little_(budget.least() - 1),
        enough_(budget.most() + 1),
        most_(budget.most()) {}

  [[nodiscard]] bool is_closed() const { return too_little_ + 1 >= enough_; }

  [[nodiscard]] Amount least_hopeful() const { return too_little_ + 1; }

  void record(Amount limit, bool is_enough, double loss) {
    const Amount width = enough_ - too_little_;
    (is_enough ? enough_ : too_little_) = limit;
    before_ = last_;
    last_ = {static_cast<double>(limit), std::log(loss) - log_wanted_};
    const bool progressed = 2 * (enough_ - too_little_) <= width ||
                            std::abs(last_.excess) < std::abs(before_.excess) / 2;
    stalls_ = progressed ? 0 : stalls_ + 1;
    misses_ = is_enough ? 0 : misses_ + 1;
  }

  [[nodiscard]] Amount next() const {
    const bool open = enough_ > most_;
    // Where designs lie far apart, halving would only creep up on the one in hand.
    if (!open && misses_ > 0 && misses_ % 3 == 0) return enough_ - 1;
    const Amount safe =
        open ? std::min(most_, 2 * (too_little_ + 1)) : too_little_ + (enough_ - too_little_) / 2;
    const double secant = last_.limit - last_.excess * (last_.limit - before_.limit) /
                                            (last_.excess - before_.excess);
    if (stalls_ >= 2 || !std::isfinite(secant) || !std::isfinite(before_.excess)) return safe;
    const Amount highest = open ? safe : enough_ - 1;
    const auto guess = static_cast<Amount>(std::clamp(std::ceil(secant), 0.0, 0x1p61));
    return std::clamp(guess, too_little_ + 1, highest);
  }

 private:
  struct Probe {
    double limit = 0;
    double excess = kInfinity;  // Of the log of the loss.
  };

  double log_wanted_;
  Amount too_little_;
  Amount enough_;
  Amount most_;
  Probe before_;
  Probe last_;
  int stalls_ = 0;
  int misses_ = 0;  // In a row.
};

/// What a stopped search within `limit` proves of the least limit that reaches a loss.
Amount least_by_bounds(const exact::Outcome& outcome, Amount limit, double wanted) {
  const double allowed = wanted * (1 + kOptimalityTolerance);
  if (outcome.lower_bound > allowed) return limit + 1;
  if (outcome.prices.empty() || outcome.prices[0] <= 0) return 0;
  const double spare = std::max(allowed - outcome.dual_bound, 0.0) / outcome.prices[0] + 1;
  return spare < static_cast<double>(limit) ? limit - static_cast<Amount>(spare) : 0;
}

bool limits_nothing(const Problem& problem) {
  const auto is_limited = [](const Subsystem& subsystem) {
    return subsystem.max_units || std::ranges::any_of(subsystem.components, [](const Component& c) {
             return c.stock.has_value();
           });
  };
  return std::ranges::none_of(problem.limits(),
                              [](const auto& limit) { return limit.has_value(); }) &&
         problem.constraints().empty() && std::ranges::none_of(problem.subsystems(), is_limited);
}

Result out_of_reach(const Problem& problem, const Budget& budget, const Probability& target,
                    exact::Outcome outcome, Watch& watch) {
  Result best = report(problem, std::move(outcome), watch);
  if (!best.solution) return best;
  best.notes.insert(
      best.notes.begin(),
      fmt::format("the target {} cannot be reached: {} {}, at {} {}", target.to_string(),
                  limits_nothing(problem) ? "however many units are fitted, the ceiling is"
                                          : "the most that the limits allow is",
                  reliability_in_full(best.solution->evaluation),
                  budget.problem().catalog().resources[budget.resource()],
                  budget.amount_of(budget.used_by(best.solution->design)).to_string()));
  best.status = Status::infeasible;
  best.solution.reset();
  return best;
}

}  // namespace

Result solve_cheapest(const Problem& problem, const Probability& target, std::string_view resource,
                      const ExactOptions& options) {
  if (target.works() == 0 || target.fails() == 0) reject("the target must lie in (0, 1)");
  Watch watch = watch_for(problem, options);
  if (problem.has_choices()) return cheapest_choices(problem, target, resource, watch);
  const Budget budget(problem, resource);
  const double wanted = minus_log(target);
  const auto is_enough = [&](exact::Outcome& outcome) {
    if (!outcome.design) return false;
    const bool clear = std::abs(outcome.loss - wanted) > kOptimalityTolerance * wanted + kLeastLoss;
    if (clear) return outcome.loss < wanted;
    try {
      const Overtime overtime(watch, 0);
      return reaches(problem, *outcome.design, target);
    } catch (const Stopped& stopped) {
      outcome.status = stopped.reason;
      return false;
    }
  };
  // A close call is for the checker, so the local search stays clear of it.
  SecondOpinion opinion(budget.integers(), {.wanted_loss = wanted * (1 - 4 * kOptimalityTolerance)},
                        watch);
  Bracket bracket(budget, wanted);
  exact::Outcome best;
  Amount least = 0;
  while (best.is_finished() && (!best.design || !bracket.is_closed())) {
    const Amount limit = bracket.next();
    // At the most that can help, the best design is reported even if it falls short.
    exact::Outcome outcome =
        budget.best_within(limit, watch, limit < budget.most() ? wanted * (1 + 1e-6) : kInfinity);
    const bool enough = is_enough(outcome);
    if (!outcome.is_finished()) least = least_by_bounds(outcome, limit, wanted);
    if (enough) {
      bracket.record(budget.used_by(*outcome.design), true, outcome.loss);
      best = std::move(outcome);
    } else if (!outcome.is_finished()) {
      best.status = outcome.status;
    } else if (limit == budget.most()) {
      if (budget.integers().rows()[0].is_cut_short)
        reject(
            "the target takes over 100,000 times the {} of the smallest designs, if it can be "
            "reached; say how much it may take with --limit",
            resource);
      exact::Outcome none{Status::infeasible, std::nullopt};
      opinion.review(none);
      return out_of_reach(problem, budget, target, std::move(outcome), watch);
    } else {
      bracket.record(limit, false, outcome.loss);
    }
  }
  if (best.is_finished() && best.design && budget.integers().rows()[0].is_rounded) {
    // Designs of the same price can lie a few steps apart.
    const Amount used = budget.used_by(*best.design);
    const Amount hair = budget.integers().hair(0, used);
    exact::Outcome alike = budget.best_within(std::min(used + hair, budget.most()), watch);
    if (alike.is_finished() && alike.loss < best.loss) best = std::move(alike);
  }
  budget.review(opinion, best, watch);
  least = std::max(least, bracket.least_hopeful());
  if (best.design) {
    const Amount enough = budget.used_by(*best.design);
    least = budget.quick_least(wanted, std::min(least, enough), enough, watch);
  }
  Result result = report(problem, std::move(best), watch);
  result.cost_bound = budget.amount_of(least).to_double();
  return result;
}

}  // namespace rap
