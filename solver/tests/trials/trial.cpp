#include "trial.hpp"

#include <algorithm>

#include "ablation.hpp"
#include "demands.hpp"
#include "invocation.hpp"
#include "judge_notes.hpp"
#include "tunings.hpp"

namespace rap::test {
namespace {

constexpr std::size_t kMostSteps = 1000;

/// Separate streams of one seed, so that asking one question does not change another.
Dice dice_for(std::uint64_t seed, std::uint64_t stream) { return Dice(seed * 32 + stream); }

Oracle small_problem(std::uint64_t seed, Features& features) {
  for (Dice dice = dice_for(seed, 0);;) {
    try {
      features = random_features(dice, seed);
      return Oracle(random_problem(dice, features), kMostSteps);
    } catch (const TooManyDesigns&) {
      continue;
    }
  }
}

/// Whether the manual lists this error as a limit of the product, which such a problem may meet.
bool is_known_limit(std::string_view error, const RandomProblem& made) {
  const auto says = [&](std::string_view words) {
    return error.find(words) != std::string_view::npos;
  };
  const bool may_hold_many =
      made.is_unbounded ||
      std::ranges::any_of(made.formulas, [](const KnownFormula* own) { return own != nullptr; });
  return ((made.narrow || (may_hold_many && made.rules.keep_installed)) &&
          says("more than 18 digits")) ||
         (may_hold_many && says("the limits allow more than")) ||
         (made.catalog.demand_curve && says("no design can meet the demand"));
}

/// P6 proves nothing, but its design and its bound must bracket the optimum.
void try_p6(const Oracle& oracle, const Problem& problem, Tally& tally) {
  try {
    validate_p6(problem, {});
  } catch (const InputError&) {
    return;
  }
  const Reply reply{solve_p6(problem)};
  judge({oracle, problem, {}, reply, false});
  for (const Effort& effort : reply.result.route) ++tally.methods[effort.method];
}

}  // namespace

Trial::Trial(std::uint64_t seed) : seed_(seed), oracle_(small_problem(seed, features_)) {}

const std::optional<Query>& Trial::query_for(Question question) {
  const auto [entry, is_new] = queries_.try_emplace(question);
  Dice dice = dice_for(seed_, 1 + static_cast<std::uint64_t>(question));
  if (is_new) entry->second = random_query(dice, question, oracle_);
  return entry->second;
}

const std::optional<Oracle>& Trial::ablation(Feature feature) {
  const auto [entry, is_new] = ablations_.try_emplace(feature);
  std::optional<RandomProblem> plain = is_new ? without(oracle_.made(), feature) : std::nullopt;
  if (!plain) return entry->second;

  try {
    entry->second.emplace(std::move(*plain), 4 * kMostSteps, &oracle_);
  } catch (const TooManyDesigns&) {
    entry->second.reset();
  }
  return entry->second;
}

Features Trial::present_features() {
  Features present;
  for (std::size_t k = 0; k < kFeatures; ++k)
    present.set(static_cast<Feature>(k),
                without(oracle_.made(), static_cast<Feature>(k)).has_value());
  return present;
}

bool Trial::depends_on(Question question, Feature feature) {
  const std::optional<Query>& query = query_for(question);
  if (!query || !refusal_of(question, features_).empty()) return false;
  const auto [answer, is_new] = answers_.try_emplace(question);
  if (is_new) answer->second = answer_of(oracle_, *query);
  if (answer->second.empty()) return false;
  const std::optional<Oracle>& plain = ablation(feature);
  // The oracle's search over r comes only near the best.
  const double same = oracle_.made().has_choices() ? 0.02 : 1e-7;
  const auto is_same = [&](double a, double b) { return std::abs(a - b) <= same * std::max(a, b); };
  return plain && !std::ranges::equal(answer->second, answer_of(*plain, *query), is_same);
}

bool Trial::is_refused_with(Question question, Feature feature) {
  return !refusal_of(question, features_).empty() && query_for(question) &&
         without(oracle_.made(), feature);
}

void Trial::expect_refusal(const Query& query, std::string_view words,
                           const std::optional<std::string>& program) {
  try {
    const Problem problem = oracle_.made().problem();
    program ? ask_command(oracle_.made(), problem, query, program)
            : ask_library(oracle_.made(), problem, query, {});
  } catch (const InputError& error) {
    const std::string_view said = error.what();
    return demand(
        said.find(words) != std::string_view::npos || is_known_limit(said, oracle_.made()),
        "it is refused with: {}", said);
  }
  demand(false, "it is not refused with: {}", words);
}

bool Trial::put(const Query& query, Tally& tally, const std::optional<std::string>& program) {
  const RandomProblem& made = oracle_.made();
  const Problem problem = made.problem();
  Dice dice = dice_for(seed_, 16 + static_cast<std::uint64_t>(query.question));
  const bool by_command = program || (can_be_written(made) && dice.one_in(6));
  // A question that takes many searches is slow on the routes of large problems.
  const bool takes_one_search =
      query.question == Question::most_reliable || query.question == Question::evaluate;
  const bool is_tuned = !by_command && dice.one_in(takes_one_search ? 2 : 6);
  const bool is_squeezed = !by_command && dice.one_in(8);
  const Tuning tuning = is_tuned ? random_tuning(dice) : Tuning{};
  ExactOptions options{.control = {.time_limit = 10, .isolate_cbc = true}, .tuning = &tuning};
  if (is_squeezed)
    options.memory_limit = std::size_t{made.has_choices() ? 10'000U : 200U} << dice.below(7);

  const Reply reply = by_command ? ask_command(made, problem, query, program)
                                 : ask_library(made, problem, query, options);
  // Short of memory, a search turns to branch and bound, which breaks no ties.
  const bool breaks_ties = !is_tuned && !is_squeezed && !by_command && !made.has_choices() &&
                           !made.narrow && !features_.has(Feature::extremes);
  const Hearing hearing{oracle_, problem, query, reply, breaks_ties};
  judge(hearing);
  judge_notes(hearing, by_command, tally);
  for (const Effort& effort : reply.result.route) ++tally.methods[effort.method];
  ++tally.others[by_command ? "through files and the command"
                 : is_tuned ? "by the routes of larger problems"
                            : "through the library"];
  if (query.question == Question::most_reliable && !program && !made.narrow &&
      !features_.has(Feature::extremes) && dice.one_in(4))
    try_p6(oracle_, problem, tally);

  const Status status = reply.result.status;
  if (is_squeezed && status == Status::memory_limit) {
    ++tally.others["stopped, with a valid bound"];
    return false;
  }
  const bool is_proved = status == Status::optimal || status == Status::infeasible;
  demand(is_proved || status == Status::time_limit ||
             (status == Status::bounded && made.has_choices()),
         "the status is {}", to_string(status));
  Tally::Searches& searches = made.has_choices() ? tally.for_reliabilities : tally.for_counts;
  ++searches.all;
  searches.unproved += is_proved ? 0 : 1;
  if (!is_proved)
    ++tally.others[fmt::format("unproved: --seed {} ({})\n{}", seed_, to_string(status),
                               command_text(made, query))];
  return is_proved;
}

void Trial::ask(Question question, Tally& tally, bool measures_reach,
                const std::optional<std::string>& program) {
  const RandomProblem& made = oracle_.made();
  const std::optional<Query>& query = query_for(question);
  if (!query || (program && !can_be_written(made))) return;
  try {
    std::string_view refusal = refusal_of(question, features_);
    // The features of a structure need not come out, and it is then a plain series.
    if (!refusal.empty() && !made.has_choices() && made.problem().is_series()) refusal = {};
    if (!refusal.empty()) {
      expect_refusal(*query, refusal, program);
      if (measures_reach) tally.reach(question, present_features(), true);
    } else if (put(*query, tally, program) && measures_reach) {
      Features decisive;
      for (std::size_t k = 0; k < kFeatures; ++k)
        decisive.set(static_cast<Feature>(k), depends_on(question, static_cast<Feature>(k)));
      tally.reach(question, decisive, false);
    }
  } catch (const std::exception& error) {
    if (dynamic_cast<const InputError*>(&error) == nullptr || !is_known_limit(error.what(), made))
      throw std::logic_error(
          fmt::format("--seed {}: {}\n{}", seed_, error.what(), command_text(made, *query)));
    ++tally.others["refused at a limit that the manual names"];
  }
}

}  // namespace rap::test
