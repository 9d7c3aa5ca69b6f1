#include "questions/second_opinion.hpp"

#include <fmt/format.h>

#include "heuristic/descent.hpp"
#include "knapsack/solution.hpp"
#include "rap/error.hpp"

namespace rap {
namespace {

/// A quick solve should not pay for a thread, and large problems are quick for their size.
double seconds_before_thread(const IntegerProblem& problem, const Watch& watch) {
  return std::min(0.02 + 2e-5 * static_cast<double>(problem.components().size()),
                  watch.seconds_left() / 5);
}

/// The local search may end anywhere: it has reported what it found, and the solve is not its to
/// fail.
template <typename Job>
void for_so_long(Watch& watch, std::size_t work, const Job& job) {
  try {
    watch.finishes_within(work, job);
  } catch (const Stopped&) {
    return;
  } catch (const InputError&) {
    return;  // A scheme refused a configuration that the exact search had no need of.
  }
}

/// The look around a design follows every proof, so it takes a sample of the subsystems where they
/// are many, and in a plain series, whose proof takes hardly longer than rating its neighbours.
std::size_t stride_for(const IntegerProblem& problem) {
  const std::size_t components = problem.components().size();
  if (problem.has_structure() || !problem.problem().constraints().empty())
    return 1 + components / 400;
  return 1 + components / (12 + components / 16);
}

bool is_within_a_hundredth(const Progress& progress) {
  const double loss = -std::log(progress.reliability.value_or(0));
  return loss > 1e-12 && loss < -1.01 * std::log(progress.upper_bound);
}

bool beats(double value, double other) {
  return value < other * (1 - 2 * kOptimalityTolerance) - kLeastLoss;
}

}  // namespace

SecondOpinion::SecondOpinion(const IntegerProblem& problem, const heuristic::Aim& aim, Watch& watch)
    : problem_(problem),
      aim_(aim),
      watch_(watch),
      starts_at_(watch.seconds() + seconds_before_thread(problem, watch)) {
  watch.accompany([this] { return on_poll(); });
}

SecondOpinion::~SecondOpinion() {
  watch_.accompany(nullptr);
  ended_ = true;
  if (thread_.valid()) thread_.wait();
}

std::optional<double> SecondOpinion::on_poll() {
  if (watch_.seconds() < starts_at_) return std::nullopt;
  // The search can use the core better, once its own design is nearly the best.
  if (!aim_.counts_cost() && is_within_a_hundredth(watch_.progress())) ended_ = true;
  if (!thread_.valid() && !ended_) {
    thread_ = std::async(std::launch::async, [this] {
      Watch own({.interrupt = &ended_});
      search(problem_.for_another_thread(), Tuning::kPatienceBeside, own);
    });
  }
  const std::lock_guard lock(mutex_);
  return best_ && !aim_.counts_cost() ? std::optional(std::exp(-best_->loss)) : std::nullopt;
}

void SecondOpinion::keep(const IntegerProblem& problem, heuristic::Rival rival) {
  // The local search takes each subsystem's load to be its own.
  if (problem.is_coupled()) {
    rival.loss = design_loss(problem, rival.design);
    rival.value = value_of(rival.design, rival.loss);
    if (!aim_.is_reached_at(rival.loss)) return;
  }
  const std::lock_guard lock(mutex_);
  if (!best_ || rival.value < best_->value) best_ = std::move(rival);
}

void SecondOpinion::search(const IntegerProblem& problem, std::size_t patience, Watch& watch) {
  for_so_long(watch, Tuning::kMostRivalWork, [&] {
    heuristic::tabu_search(problem, aim_, patience, watch,
                           [&](heuristic::Rival rival) { keep(problem, std::move(rival)); });
  });
}

void SecondOpinion::end_thread() {
  watch_.accompany(nullptr);
  ended_ = true;
  if (thread_.valid()) thread_.get();
}

void SecondOpinion::look_around(const Design& design) {
  for_so_long(watch_, Tuning::kWorkOnNeighbours, [&] {
    heuristic::Position position(problem_, aim_, heuristic::Reach::near, watch_);
    position.go_to(design);
    if (step_down(position, stride_for(problem_), watch_))
      keep(problem_, {position.design(), position.loss(), position.value()});
  });
}

double SecondOpinion::value_of(const Design& design, double loss) const {
  return aim_.value(loss, aim_.counts_cost() ? static_cast<double>(problem_.use_of(design, 0)) : 0);
}

bool SecondOpinion::review(exact::Outcome& outcome) {
  const Watch::Step step(watch_, Method::second_opinion);
  end_thread();
  const bool finished = outcome.is_finished();
  if (finished && outcome.design) look_around(*outcome.design);
  if (outcome.status == Status::memory_limit) search(problem_, Tuning::kPatienceAfter, watch_);
  const double value = outcome.design ? value_of(*outcome.design, outcome.loss) : kInfinity;
  if (!best_ || !beats(best_->value, value) || !problem_.fits(best_->design)) return false;
  if (finished) {
    throw std::logic_error(
        fmt::format("the search proved a value of {}, but the local search has a design of {}",
                    value, best_->value));
  }
  outcome.design = std::move(best_->design);
  outcome.loss = best_->loss;
  return true;
}

exact::Outcome reviewed_search(const IntegerProblem& problem, Watch& watch,
                               const exact::SearchOptions& options) {
  SecondOpinion opinion(problem, {options.worst_loss}, watch);
  exact::Outcome outcome = exact::search(problem, watch, options);
  opinion.review(outcome);
  return outcome;
}

}  // namespace rap
