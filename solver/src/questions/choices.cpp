#include "questions/choices.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "exact/choice/search.hpp"
#include "knapsack/solution.hpp"
#include "questions/report.hpp"
#include "support/checkpoint.hpp"
#include "support/text.hpp"

namespace rap {
namespace {

Result report_choices(const Problem& problem, exact::ChoiceOutcome found, Watch& watch) {
  exact::Outcome outcome{found.status, std::nullopt};
  outcome.lower_bound = found.lower_bound;
  if (!found.best) return report(problem, std::move(outcome), watch);
  outcome.design = std::move(found.best->design);
  outcome.loss = found.best->loss;
  Result result = report(problem.with_choices(found.best->choices), std::move(outcome), watch);
  if (result.solution) result.solution->choices = std::move(found.best->choices);
  if (result.status == Status::bounded)
    result.notes.emplace_back(result.solution
                                  ? "the 17 digits of a reliability are too few to close the gap"
                                  : "no design was found: any that exists has almost no chance of "
                                    "working, or meets a limit too closely for 17 digits to tell");
  return result;
}

/// Closes in on the least limit that reaches a target, between one that does and one that does not.
class CheapestChoices {
 public:
  CheapestChoices(const Problem& problem, const Probability& target, std::size_t resource,
                  Watch& watch)
      : problem_(problem),
        target_(target),
        wanted_(minus_log(target)),
        resource_(resource),
        watch_(watch) {}

  void run() {
    if (!find_enough()) return;
    close_in();
    // Where a count steps over the target, other designs of that price may be more reliable.
    if (is_sound() && best_.best.value().loss < wanted_ * (1 - 1000 * kOptimalityTolerance))
      break_tie();
  }

  [[nodiscard]] Result result(const Problem& stated) {
    if (best_.best || !is_sound()) {
      best_.status = is_sound() ? Status::optimal : last_outcome_.status;
      Result result = report_choices(stated, std::move(best_), watch_);
      result.cost_bound = result.status == Status::optimal ? enough_ * (1 - kOptimalityTolerance)
                                                           : std::max(too_little_, 0.0);
      return result;
    }
    Result most = best_choices(stated, watch_);
    if (!most.solution || most.status != Status::optimal) return most;
    most.notes.insert(
        most.notes.begin(),
        fmt::format("the target {} cannot be reached: the most that the limits allow is {}",
                    target_.to_string(), reliability_in_full(most.solution->evaluation)));
    most.status = Status::infeasible;
    most.solution.reset();
    return most;
  }

 private:
  struct Probe {
    double limit = 0;  // Both as logarithms.
    double excess = kInfinity;
  };

  [[nodiscard]] bool is_sound() const {
    return last_outcome_.status == Status::optimal || last_outcome_.status == Status::infeasible;
  }

  void break_tie() {
    const Decimal limit = std::min(price_, problem_.limits()[resource_].value_or(price_));
    exact::ChoiceOutcome alike =
        exact::search_choices(IntegerProblem(problem_.with_limit(resource_, limit)), watch_);
    if (alike.status != Status::bounded) last_outcome_.status = alike.status;
    if (alike.best && alike.best->loss < best_.best.value().loss) best_ = std::move(alike);
  }

  void close_in() {
    for (int step = 0;
         is_sound() && too_little_ < enough_ * (1 - kOptimalityTolerance) && enough_ > 0; ++step) {
      const double just_less = enough_ * (1 - 0.9 * kOptimalityTolerance);
      const double low = std::max(too_little_, 0.0);
      const double halfway = too_little_ < 0 && step > 5 ? 0
                             : low > 0                   ? std::sqrt(low * enough_)
                                                         : enough_ / 4;
      // The logarithm of the loss is nearly linear in that of the limit.
      const double secant = std::exp(last_.limit - last_.excess * (last_.limit - before_.limit) /
                                                       (last_.excess - before_.excess));
      const bool trusts_secant =
          step % 4 != 3 && secant > low && secant < enough_ * (1 + kOptimalityTolerance);
      const double limit = trusts_secant   ? std::max(secant * (1 + kOptimalityTolerance / 8),
                                                      low * (1 + kOptimalityTolerance / 2))
                           : step % 2 == 0 ? just_less
                                           : halfway;
      try_limit(Decimal::parse(fmt::format("{:.12g}", std::min(limit, just_less))));
      // So close to the answer that the digits cannot tell, where a little less can.
      if (last_outcome_.status == Status::bounded)
        try_limit(Decimal::parse(
            fmt::format("{:.12g}", std::min(limit, just_less) * (1 - kOptimalityTolerance / 20))));
    }
  }

  bool find_enough() {
    const auto has_a_limit = [](const Subsystem& own) { return own.max_units.has_value(); };
    if (problem_.limits()[resource_] || std::ranges::all_of(problem_.subsystems(), has_a_limit))
      return try_limit(problem_.limits()[resource_]);
    // Only this resource may limit the counts, so it cannot be left open.
    for (int exponent = -2; exponent < 300 && is_sound();
         exponent += 1 + std::max(exponent, 0) / 12) {
      if (try_limit(Decimal(1, exponent))) return true;
    }
    return false;
  }

  /// Returns whether the best design within it reaches the target.
  bool try_limit(const std::optional<Decimal>& limit) {
    const Problem within = problem_.with_limit(resource_, limit);
    last_outcome_ = exact::search_choices(IntegerProblem(within), watch_, wanted_);
    const std::optional<exact::ChosenDesign>& found = last_outcome_.best;
    bool is_enough = found && found->loss < wanted_ * (1 + 1e-12);
    double amount = limit.value_or(0).to_double();
    if (is_enough) {
      const Problem chosen = within.with_choices(found->choices);
      try {
        const Overtime overtime(watch_, kSecondsToRecheck / 2);
        is_enough = found->loss < wanted_ * (1 - 1e-12) || reaches(chosen, found->design, target_);
        if (is_enough) {
          price_ = check(chosen, found->design).resources[resource_];
          enough_ = amount = price_.to_double();
        }
      } catch (const Stopped& stopped) {
        last_outcome_.status = stopped.reason;
        return false;
      }
    }
    // A gap that is left open does no harm, unless the target lies in it.
    if (last_outcome_.status == Status::bounded &&
        (is_enough || last_outcome_.lower_bound > wanted_))
      last_outcome_.status = Status::optimal;
    if (is_enough) best_ = last_outcome_;
    if (!is_enough && is_sound()) too_little_ = amount;
    before_ = std::exchange(
        last_, {std::log(amount), found ? std::log(found->loss / wanted_) : kInfinity});
    return is_enough;
  }

  const Problem& problem_;
  Probability target_;
  double wanted_;
  std::size_t resource_;
  Watch& watch_;
  double too_little_ = -1;
  double enough_ = kInfinity;
  Decimal price_;  // The same, with all its digits.
  Probe before_;
  Probe last_;
  exact::ChoiceOutcome last_outcome_;
  exact::ChoiceOutcome best_;
};

}  // namespace

Result best_choices(const Problem& problem, Watch& watch) {
  return report_choices(problem, exact::search_choices(IntegerProblem(problem), watch), watch);
}

Result cheapest_choices(const Problem& problem, const Probability& target,
                        std::string_view resource, Watch& watch) {
  const Problem counted = name_key(resource) == "units" ? problem.with_unit_count() : problem;
  CheapestChoices search(counted, target, counted.catalog().resource_index(resource), watch);
  search.run();
  return search.result(problem);
}

}  // namespace rap
