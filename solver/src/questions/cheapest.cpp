// The cheapest design for a target: the best design within each limit that a Bracket proposes.

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>
#include "exact/quick_bound.hpp"
#include "problem/scheme_rules.hpp"
#include "questions/bracket.hpp"
#include "questions/report.hpp"
#include "questions/second_opinion.hpp"
#include "rap/exact.hpp"
#include "support/checkpoint.hpp"
#include "support/reject.hpp"

namespace rap {
namespace {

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

int units_in(const std::vector<int>& counts) { return std::reduce(counts.begin(), counts.end()); }

/// Whether more units would do better, but no design may hold them.
bool is_at_the_cap(const Problem& problem, const Design& design) {
  for (std::size_t i = 0; i < problem.subsystems().size(); ++i) {
    if (units_in(design[i]) >= kMaxUnits) return true;
  }
  return false;
}

/// Whether some subsystem falls short only because its spares run, and age, from the start.
bool has_spares_that_wear_out(const Problem& problem, const Design& design) {
  for (std::size_t i = 0; i < problem.subsystems().size(); ++i) {
    const Subsystem& own = problem.subsystems()[i];
    if (could_shelve_its_spares(own) &&
        (units_in(design[i]) >= kMaxUnits || own.components.front().reliability.works() == 0))
      return true;
  }
  return false;
}

class CheapestSearch {
 public:
  CheapestSearch(const Problem& problem, const Probability& target, std::string_view resource,
                 Watch& watch)
      : problem_(problem),
        target_(target),
        wanted_(minus_log(target)),
        watch_(watch),
        budget_(problem, resource, watch),
        bracket_(budget_, wanted_),
        local_(budget_.for_local_search()),
        // A close call is for the checker, so the local search stays clear of it.
        opinion_(local_, {.wanted_loss = wanted_ * (1 - 4 * kOptimalityTolerance)}, watch) {}

  Result run() {
    while (best_.is_finished() && !(best_.design && bracket_.is_closed())) {
      Amount limit = bracket_.next();
      exact::Outcome outcome = search_within(limit);
      if (outcome.status == Status::bounded && bracket_.beside(limit) < limit &&
          limit < budget_.most())
        outcome = search_within(limit = bracket_.beside(limit));
      if (!outcome.is_finished()) least_ = least_by_bounds(outcome, limit);
      if (is_enough_) {
        bracket_.record(budget_.used_by(outcome), true, outcome.loss);
        best_ = std::move(outcome);
      } else if (!outcome.is_finished()) {
        best_.status = outcome.status;
      } else if (limit == budget_.most()) {
        return out_of_reach(outcome);
      } else {
        bracket_.record(limit, false, outcome.loss);
      }
    }
    if (best_.is_finished()) break_tie();
    opinion_.review(budget_, best_, best_.design ? budget_.used_by(best_) : budget_.most());
    const double cost_bound = budget_.scale().value(least_hopeful());
    Result result = report(problem_, std::move(best_), watch_);
    result.cost_bound = cost_bound;
    return result;
  }

 private:
  /// Sets `is_enough_`.
  exact::Outcome search_within(Amount limit) {
    // At the most that can help, the best design is reported even if it falls short.
    exact::SearchOptions options;
    if (limit < budget_.most()) options.wanted_loss = wanted_;
    exact::Outcome outcome = budget_.best_within(limit, watch_, options);
    is_enough_ = reaches_target(outcome);
    // A gap that is left open does no harm, unless the target lies in it.
    if (outcome.status == Status::bounded &&
        (is_enough_ || outcome.lower_bound > wanted_ * (1 - kUnresolvedGap)))
      outcome.status = is_enough_ || limit < budget_.most() ? Status::optimal : outcome.status;
    return outcome;
  }

  bool reaches_target(exact::Outcome& outcome) {
    if (!outcome.design) return false;
    if (std::abs(outcome.loss - wanted_) > kOptimalityTolerance * wanted_ + kLeastLoss)
      return outcome.loss < wanted_;
    try {
      const Overtime overtime(watch_, 0);
      return reaches(problem_.with_choices(outcome.choices), *outcome.design, target_);
    } catch (const Stopped& stopped) {
      outcome.status = stopped.reason;
      return false;
    }
  }

  /// Where a count steps over the target, other choices of r at that price may be more reliable.
  void break_tie() {
    if (!problem_.has_choices() || best_.loss >= wanted_ * (1 - 1000 * kOptimalityTolerance))
      return;
    exact::Outcome alike = budget_.best_within(budget_.used_by(best_), watch_);
    const Status status =
        alike.is_finished() || alike.status == Status::bounded ? Status::optimal : alike.status;
    if (alike.loss < best_.loss) best_ = std::move(alike);
    best_.status = status;
  }

  /// What a stopped search within `limit` proves of the least limit that reaches the target.
  [[nodiscard]] Amount least_by_bounds(const exact::Outcome& outcome, Amount limit) const {
    const double allowed = wanted_ * (1 + kOptimalityTolerance);
    if (outcome.lower_bound > allowed) return limit + 1;
    if (outcome.prices.empty() || outcome.prices[0] <= 0) return 0;
    const double spare = std::max(allowed - outcome.dual_bound, 0.0) / outcome.prices[0];
    return budget_.scale().mark_near(budget_.scale().value(limit) * (1 - kAmpleRounding) - spare);
  }

  /// After a stop, quick bounds raise it toward the design in hand.
  [[nodiscard]] Amount least_hopeful() {
    Amount least = std::max(least_, bracket_.least_hopeful());
    if (!best_.design) return least;
    Amount enough = budget_.used_by(best_);
    least = std::min(least, enough);
    if (best_.is_finished() || problem_.has_choices()) return least;
    const Watch::Step step(watch_, Method::quick_bound);
    for (const Watch all = watch_.afterwards(Tuning::kSecondsForBound);
         least < enough && all.seconds_left() > 0;) {
      // The design in hand is mostly close to the cheapest.
      const Amount limit = enough - 1 - (enough - least) / 6;
      Watch one = all.afterwards(Tuning::kSecondsForBound / 3);
      const IntegerProblem within = budget_.within(limit);
      if (within.plainly_infeasible() || exact::quick_bound(within, one) > wanted_) {
        least = limit + 1;
      } else {
        enough = limit;
      }
    }
    return least;
  }

  Result out_of_reach(const exact::Outcome& outcome) {
    exact::Outcome none{Status::infeasible, std::nullopt};
    opinion_.review(budget_, none, budget_.most());
    const Amount used = outcome.design ? budget_.used_by(outcome) : 0;
    Result best = report(problem_, outcome, watch_);
    if (!best.solution) return best;
    const Design& design = best.solution->design;
    const std::string reach =
        is_at_the_cap(problem_, design)
            ? fmt::format("within the cap of {} units in a subsystem, the best is", kMaxUnits)
        : limits_nothing(problem_) ? "however many units are fitted, the ceiling is"
                                   : "the most that the limits allow is";
    std::string note = fmt::format("the target {} cannot be reached: {} {}", target_.to_string(),
                                   reach, reliability_in_full(best.solution->evaluation));
    // Countless choices of r can tie, and a design that never works is not the cheapest of its
    // kind.
    if (outcome.design && !problem_.has_choices())
      note += fmt::format(", at {} {}", budget_.problem().catalog().resources[budget_.resource()],
                          budget_.scale().amount(used).to_string());
    if (limits_nothing(problem_) && has_spares_that_wear_out(problem_, design))
      best.notes.emplace_back(
          "all units are taken to run; if the spares wait on a shelf, use --standby cold");
    // That note is about a design that is not given.
    std::erase_if(best.notes, [](const std::string& own) { return own.starts_with("the mttf "); });
    best.notes.insert(best.notes.begin(), std::move(note));
    best.status = Status::infeasible;
    best.solution.reset();
    return best;
  }

  const Problem& problem_;
  Probability target_;
  double wanted_;
  Watch& watch_;
  Budget budget_;
  Bracket bracket_;
  IntegerProblem local_;
  SecondOpinion opinion_;
  exact::Outcome best_;
  bool is_enough_ = false;  // Of the last search.
  Amount least_ = 0;        // By the bounds of a search that was stopped.
};

}  // namespace

Result solve_cheapest(const Problem& problem, const Probability& target, std::string_view resource,
                      const ExactOptions& options) {
  if (target.works() == 0 || target.fails() == 0) reject("the target must lie in (0, 1)");
  Watch watch = watch_for(problem, options);
  Result result = CheapestSearch(problem, target, resource, watch).run();
  result.minimised = resource;
  return result;
}

}  // namespace rap
