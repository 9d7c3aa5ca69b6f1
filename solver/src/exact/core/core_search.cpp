#include "exact/core/core_search.hpp"

#include "exact/core/exact_fill.hpp"

namespace rap::exact {

bool CoreSearch::has_choice(const Core& core) const {
  return methods_ == CoreMethods::both && core.candidates.rows <= Tuning::kMostSimplexRows;
}

bool CoreSearch::finishes(bool branches, const Core& core, double to_beat, const Report& report,
                          std::size_t allowed) {
  const auto search = [&] {
    if (branches) return branch_and_bound(core, watch_, report);
    if (const auto found = meeting_.solve(core, to_beat)) report(*found);
  };
  try {
    if (watch_.finishes_within(allowed, search)) return true;
    watch_.enforce();  // The whole attempt may have had its work too.
  } catch (const Stopped& stopped) {
    if (branches || stopped.reason != Status::memory_limit || !has_choice(core)) throw;
    methods_ = CoreMethods::branch_and_bound;
  }
  return false;
}

std::size_t CoreSearch::solve(const Core& core, double to_beat, const Report& report) {
  if (const auto filled = has_choice(core) ? fill_exactly(core, watch_) : std::nullopt) {
    report(*filled);
    return 0;
  }
  for (int failures = 1;; ++failures) {
    if (!has_choice(core)) branches_ = methods_ == CoreMethods::branch_and_bound;
    const std::size_t before = watch_.work();
    if (finishes(branches_, core, to_beat, report,
                 has_choice(core) ? patience_ : Watch::kNoLimit)) {
      const std::size_t work = watch_.work() - before;
      if (branches_ || failures > 1 || work > next_race_)
        patience_ = std::max(patience_, 30 * work);
      return work;
    }
    branches_ = !branches_;
    if (failures % 2 == 0) patience_ *= 4;
  }
}

void CoreSearch::compare_on(const Core& core, std::size_t work) {
  if (work < next_race_ || !has_choice(core)) return;
  next_race_ = 20 * work;
  const Report ignore = [](const CoreDesign&) {};
  const std::size_t allowed =
      branches_ && work > Tuning::kWorkInCache ? std::max(Tuning::kWorkInCache, work / 8) : work;
  if (finishes(!branches_, core, kInfinity, ignore, allowed)) branches_ = !branches_;
}

}  // namespace rap::exact
