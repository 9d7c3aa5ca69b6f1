#include "exact/core/core_search.hpp"

#include "exact/core/exact_fill.hpp"

namespace rap::exact {

bool CoreSearch::has_choice(const Core& core) const {
  // The simplex of the branch and bound is dense.
  constexpr std::size_t kMostRows = 30;
  return methods_ == CoreMethods::both && core.candidates.rows <= kMostRows;
}

bool CoreSearch::finishes(bool branches, const Core& core, double to_beat, const Report& report,
                          std::size_t allowed) {
  try {
    const Watch::Allowance allowance(watch_, allowed);
    if (branches) {
      branch_and_bound(core, watch_, report);
    } else if (const auto found = meeting_.solve(core, to_beat)) {
      report(*found);
    }
    return true;
  } catch (const OutOfWork&) {
    watch_.enforce();  // An outer allowance may have run out too.
  } catch (const Stopped& stopped) {
    if (branches || stopped.reason != Status::memory_limit || !has_choice(core)) throw;
    methods_ = CoreMethods::branch_and_bound;
  }
  return false;
}

std::size_t CoreSearch::solve(const Core& core, double to_beat, const Report& report) {
  if (const auto filled = has_choice(core) ? fill_exactly(core) : std::nullopt) {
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
  // The dynamic program's work takes longer once its lists outgrow the cache.
  constexpr std::size_t kWorkInCache = 200'000;
  const std::size_t allowed =
      branches_ && work > kWorkInCache ? std::max(kWorkInCache, work / 8) : work;
  if (finishes(!branches_, core, kInfinity, ignore, allowed)) branches_ = !branches_;
}

}  // namespace rap::exact
