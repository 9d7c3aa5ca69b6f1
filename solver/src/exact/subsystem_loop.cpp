#include "exact/subsystem_loop.hpp"

#include <future>

namespace rap::exact {
namespace {

/// Below this many components in all, starting a thread costs more than it saves.
constexpr std::size_t kComponentsForThread = 2000;

Menu run_range(const SubsystemLoop::Job& job, Lister& lister, std::size_t rows, std::size_t first,
               std::size_t last, Watch& watch) {
  Menu menu(rows);
  menu.reserve(8 * (last - first));
  for (std::size_t subsystem = first; subsystem < last; ++subsystem) {
    job(lister, subsystem, menu);
    menu.close_subsystem();
    watch.require(2 * menu.bytes());
  }
  return menu;
}

}  // namespace

Menu SubsystemLoop::run(const Job& job) {
  const std::size_t rows = problem_.rows().size();
  const std::size_t subsystems = problem_.subsystems().size();
  if (problem_.components().size() < kComponentsForThread) {
    return run_range(job, lister_, rows, 0, subsystems, watch_);
  }
  auto second_half = std::async([&, watch = watch_.helper()]() mutable {
    Lister lister(problem_, limits_, watch);
    return run_range(job, lister, rows, subsystems / 2, subsystems, watch);
  });
  const std::size_t before = watch_.work();
  Menu menu = run_range(job, lister_, rows, 0, subsystems / 2, watch_);
  menu.append(second_half.get());
  watch_.tick(watch_.work() - before);  // The helper did about as much again.
  return menu;
}

}  // namespace rap::exact
