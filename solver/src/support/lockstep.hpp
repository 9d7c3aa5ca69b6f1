#pragma once

#include <future>

#include "support/watch.hpp"

namespace rap {

/// Shares a long tree search between two threads. They meet after fixed amounts of work and only
/// then exchange anything, so the search is the same on every run and on any number of cores.
///
/// A worker has `is_idle()`, `step()`, and `meet(other)`, in which it learns what the other has
/// found and, if it is idle, takes some of the other's work. `second` makes one that counts on a
/// given watch.
template <typename Worker, typename Make>
void search_in_lockstep(Worker& first, Watch& watch, std::size_t work_per_round,
                        const Make& second) {
  const auto round = [work_per_round](Worker& worker, const Watch& own) {
    for (const std::size_t end = own.work() + work_per_round;
         !worker.is_idle() && own.work() < end;)
      worker.step();
  };
  constexpr int kRoundsAlone = 4;
  for (int count = 0; count < kRoundsAlone; ++count) round(first, watch);
  if (first.is_idle()) return;
  Watch helper_watch = watch.helper();
  Worker helper = second(helper_watch);
  while (true) {
    first.meet(helper);
    helper.meet(first);
    if (first.is_idle() && helper.is_idle()) return;
    auto helping = std::async(std::launch::async, [&] { round(helper, helper_watch); });
    round(first, watch);
    watch.wait_for(helping);
  }
}

}  // namespace rap
