#include "questions/budget.hpp"

#include <algorithm>
#include <array>

#include "checker/checker.hpp"
#include "rap/exact.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {
namespace {

constexpr auto kCap = IntegerProblem::FreeComponents::cap;

/// A row has all the totals that designs can have only if it is exact and whole, and they do not
/// vary with r.
std::optional<Decimal> even_step(const IntegerProblem& problem, bool is_open_ended) {
  const IntegerProblem::Row& row = problem.rows()[0];
  const bool is_even =
      !row.table || (!row.is_rounded && !is_open_ended && !problem.problem().has_choices());
  return is_even ? std::optional(row.step) : std::nullopt;
}

/// The least amount above 0 in the table of the first row.
double least_entry(const IntegerProblem& problem) {
  Amount least = kMaxAmount;
  for (const std::vector<Amount>& uses : *problem.rows()[0].table) {
    for (const Amount use : uses) least = use > 0 ? std::min(least, use) : least;
  }
  return least < kMaxAmount ? static_cast<double>(least) * problem.rows()[0].step.to_double()
                            : 1e-9;
}

/// Where a constraint rewards units that nothing limits, ever higher limits would be tried in vain.
/// It gives up soon, and then says no.
bool has_clashing_rules(const IntegerProblem& whole, Watch& watch) {
  const auto is_endless = [](const IntegerSubsystem& own) {
    return own.rewarded && own.most == kMaxUnits;
  };
  if (whole.is_tabulated() || std::ranges::none_of(whole.subsystems(), is_endless)) return false;
  const Watch::Step step(watch, Method::feasibility_search);
  const Watch::Hush hush(watch);
  bool clash = false;
  return watch.finishes_within(Tuning::kWorkOnFarLimit, [&] {
    const IntegerProblem any = IntegerProblem::ignoring_reliability(whole.problem());
    clash = exact::search(any, watch, {.may_use_cbc = false}).status == Status::infeasible;
  }) && clash;
}

}  // namespace

Budget::Whole Budget::tracking(const Problem& given, std::string_view resource, Watch& watch) {
  const Watch::Step step(watch, Method::presolve);
  const Problem problem = name_key(resource) == "units" ? given.with_unit_count() : given;
  const std::array tracked{problem.catalog().resource_index(resource)};
  if (!problem.has_choices()) return {IntegerProblem(problem, kCap, tracked), false};
  try {
    return {IntegerProblem(problem, IntegerProblem::FreeComponents::refuse, tracked), false};
  } catch (const InputError&) {
    // Each limit that is tried will bound the units, or else give this error again.
    return {IntegerProblem::for_least_use(problem, tracked[0]), true};
  }
}

Budget::Budget(const Problem& problem, std::string_view resource, Watch& watch)
    : Budget(tracking(problem, resource, watch)) {
  if (has_clashing_rules(whole_, watch)) most_ = least_;
}

Budget Budget::ignoring_reliability(const Problem& problem, std::size_t resource) {
  if (problem.formula(resource) != nullptr)
    return Budget({IntegerProblem::for_least_use(problem, resource), true});
  return Budget({IntegerProblem::ignoring_reliability(problem, {&resource, 1}), false});
}

Budget::Budget(Whole whole)
    : whole_(std::move(whole.problem)),
      is_open_ended_(whole.is_open_ended),
      scale_(even_step(whole_, is_open_ended_)) {
  const IntegerProblem::Row& row = whole_.rows()[0];
  const std::optional<Decimal>& limit = problem().limits()[resource()];
  const bool is_unknown = is_open_ended() || (row.table && problem().has_choices());
  const double useful = is_unknown ? kInfinity : whole_.most_use(0) * (1 + kStepRounding);
  if (scale_.is_even()) {
    least_ = row.least_use - row.shift;
    // One mark beyond the capacity of a row with no limit stands for all that cannot be added.
    const Amount allowed = row.capacity + (limit || row.table ? 0 : 1);
    most_ = std::min(allowed, static_cast<Amount>(std::min(useful, 0x1p61))) - row.shift;
    return;
  }
  // A steep formula makes the whole problem's steps far too coarse for its cheapest designs.
  const IntegerProblem smallest =
      is_open_ended_ ? whole_ : IntegerProblem::for_least_use(problem(), resource());
  const double least = smallest.amount_of(0, smallest.rows()[0].least_use).to_double();
  const auto rounding = static_cast<double>(whole_.hair(0, row.capacity));
  most_ = scale_.mark_near((useful + rounding) * row.step.to_double() * (1 + kAmpleRounding));
  if (limit) most_ = std::min(most_, scale_.mark_of(*limit));
  least_ = std::min(scale_.mark_near(least * (1 - kSumRounding)), most_);
  first_above_zero_ = scale_.mark_near(least_entry(smallest)) + 1;
}

Decimal Budget::limit_at(Amount mark) const {
  const IntegerProblem::Row& row = whole_.rows()[0];
  if (scale_.is_even() && mark > row.capacity - row.shift)
    refuse_digits(problem().catalog().resources[resource()]);
  const Decimal amount = scale_.amount(mark);
  return std::min(amount, problem().limits()[resource()].value_or(amount));
}

IntegerProblem Budget::within(Amount limit) const {
  return whole_.with_limit(resource(), limit_at(limit), kCap);
}

IntegerProblem Budget::for_local_search() const {
  return scale_.is_even() || problem().has_choices()
             ? whole_
             : within(raised(std::max(least_, first_above_zero_), 1e6));
}

IntegerProblem Budget::for_search(Amount limit) const {
  if (!is_open_ended_ || !problem().has_choices())
    return whole_.ignores_reliability() ? within(limit)
                                        : whole_.with_limit(resource(), limit_at(limit));
  // What cannot be added is of no use where the counts stop far short of it by themselves.
  const IntegerProblem::Row& row = whole_.rows()[0];
  const bool is_beyond = scale_.is_even() && limit > row.capacity - row.shift;
  const std::array tracked{resource()};
  IntegerProblem limited(problem().with_limit(resource(), limit_at(is_beyond ? limit / 4 : limit)),
                         IntegerProblem::FreeComponents::refuse, tracked);
  if (is_beyond && 2 * limited.most_use(0) > static_cast<double>(limited.rows()[0].capacity))
    refuse_digits(problem().catalog().resources[resource()]);
  return limited;
}

exact::Outcome Budget::best_within(Amount limit, Watch& watch,
                                   const exact::SearchOptions& options) const {
  const IntegerProblem limited = [&] {
    const Watch::Step step(watch, Method::presolve);
    return for_search(limit);
  }();
  exact::Outcome outcome = exact::search(limited, watch, options);
  if (outcome.prices.empty()) return outcome;
  // A table's capacity need not be the limit to the step.
  const IntegerProblem::Row& row = limited.rows()[0];
  const double step = row.step.to_double();
  if (row.table)
    outcome.dual_bound +=
        outcome.prices[0] * (static_cast<double>(row.capacity - row.shift - row.leeway) -
                             limit_at(limit).to_double() / step);
  outcome.prices[0] /= step;
  return outcome;
}

Amount Budget::raised(Amount limit, double factor) const {
  return std::min(most_, std::max({scale_.mark_near(factor * scale_.value(limit)), limit + 1,
                                   first_above_zero_}));
}

Amount Budget::used_by(const exact::Outcome& outcome) const {
  const Design& design = outcome.design.value();
  // An open-ended problem has rows for the fewest copies only.
  if (scale_.is_even() && !is_open_ended_) return whole_.use_of(design, 0) - whole_.rows()[0].shift;
  return scale_.mark_of(
      resources_used(problem().with_choices(outcome.choices), design)[resource()]);
}

std::string default_resource(const Catalog& catalog) {
  const std::vector<std::string> resources = catalog.meaningful_resources();
  if (const auto cost = std::ranges::find(resources, "cost", name_key); cost != resources.end())
    return *cost;
  if (resources.size() <= 1) return resources.empty() ? "units" : resources.front();
  std::vector<std::string> flags;
  flags.reserve(resources.size());
  for (const std::string& name : resources) flags.push_back("--minimize " + shell_word(name));
  reject("the catalog has no cost; say what to minimise, with {} or --minimize units",
         join(flags, ", "));
}

}  // namespace rap
