#include "exact/dual/subsystem_loop.hpp"

#include <future>

namespace rap::exact {
namespace {

bool is_worth_a_thread(const IntegerProblem& problem, const Tuning& tuning) {
  std::size_t work = problem.components().size();
  for (std::size_t i = 0; i < problem.subsystems().size() && work < tuning.components_for_thread;
       ++i) {
    if (!problem.subsystems()[i].additive || problem.has_structure())
      work += Tuning::kSlowListing * problem.problem().subsystems()[i].components.size();
  }
  return work >= tuning.components_for_thread && problem.modules() > 1;
}

Menu run_range(const SubsystemLoop::Job& job, ModuleLister& lister, std::size_t rows,
               std::size_t first, std::size_t last, std::size_t expected, Watch& watch) {
  Menu menu(rows);
  menu.reserve(expected * (last - first));
  for (std::size_t subsystem = first; subsystem < last; ++subsystem) {
    job(lister, subsystem, menu);
    menu.close_subsystem();
    watch.require(2 * menu.bytes());
  }
  return menu;
}

}  // namespace

Menu SubsystemLoop::run(const Job& job, std::size_t expected) {
  const std::size_t rows = problem_.rows().size();
  const std::size_t subsystems = problem_.modules();
  if (!is_worth_a_thread(problem_, watch_.tuning())) {
    return run_range(job, lister_, rows, 0, subsystems, expected, watch_);
  }
  auto second_half = std::async([&, watch = watch_.helper()]() mutable {
    ModuleLister lister(problem_, limits_, watch);
    return run_range(job, lister, rows, subsystems / 2, subsystems, expected, watch);
  });
  const std::size_t before = watch_.work();
  Menu menu = run_range(job, lister_, rows, 0, subsystems / 2, expected, watch_);
  menu.append(watch_.wait_for(second_half));
  watch_.tick(watch_.work() - before);  // The helper did about as much again.
  return menu;
}

}  // namespace rap::exact
