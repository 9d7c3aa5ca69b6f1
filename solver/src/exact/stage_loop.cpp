#include "exact/stage_loop.hpp"

#include <future>

namespace rap::exact {
namespace {

/// Below this many components in all, starting a thread costs more than it saves.
constexpr std::size_t kComponentsForThread = 2000;

Menu run_range(const StageLoop::Job& job, Lister& lister, std::size_t rows, std::size_t first,
               std::size_t last, Watch& watch) {
  Menu menu(rows);
  menu.reserve(8 * (last - first));
  for (std::size_t stage = first; stage < last; ++stage) {
    job(lister, stage, menu);
    menu.close_stage();
    watch.require(2 * menu.bytes());
  }
  return menu;
}

}  // namespace

Menu StageLoop::run(const Job& job) {
  const std::size_t rows = problem_.rows().size();
  const std::size_t stages = problem_.stages().size();
  if (problem_.options().size() < kComponentsForThread) {
    return run_range(job, lister_, rows, 0, stages, watch_);
  }
  auto second_half = std::async([&, watch = watch_.helper()]() mutable {
    Lister lister(problem_, limits_, watch);
    return run_range(job, lister, rows, stages / 2, stages, watch);
  });
  const std::size_t before = watch_.work();
  Menu menu = run_range(job, lister_, rows, 0, stages / 2, watch_);
  menu.append(second_half.get());
  watch_.tick(watch_.work() - before);  // The helper did about as much again.
  return menu;
}

}  // namespace rap::exact
