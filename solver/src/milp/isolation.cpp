#include "milp/isolation.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <memory>
#include <system_error>
#include <thread>

namespace rap::milp {
namespace {

/// In shared memory, with the values after it.
struct Posted {
  bool done;
  Status status;
  double objective;
  double bound;
  decltype(Answer::nodes) nodes;
  std::size_t values;
};

struct Shared {
  std::atomic<bool> interrupt;  // From the parent.
  Posted posted;
};

[[noreturn]] void answer_as_child(Shared& shared, double* values, double seconds,
                                  const std::function<Answer(Watch&)>& solve) {
  std::signal(SIGINT, SIG_IGN);
  std::signal(SIGTERM, SIG_IGN);
  std::signal(SIGABRT, [](int) { _exit(1); });
  const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
  dup2(nowhere, STDOUT_FILENO);
  dup2(nowhere, STDERR_FILENO);
  // It must not outlive a parent that is killed.
  std::thread([parent = getppid()] {
    while (getppid() == parent) std::this_thread::sleep_for(std::chrono::milliseconds(200));
    _exit(1);
  }).detach();
  try {
    Watch watch({.time_limit = seconds, .interrupt = &shared.interrupt});
    const Answer answer = solve(watch);
    std::ranges::copy(answer.values, values);
    shared.posted = {true,         answer.status, answer.objective,
                     answer.bound, answer.nodes,  answer.values.size()};
  } catch (...) {
    _exit(1);
  }
  _exit(0);
}

}  // namespace

Answer solve_apart(std::size_t columns, Watch& watch, const std::function<Answer(Watch&)>& solve) {
  const std::size_t bytes = sizeof(Shared) + columns * sizeof(double);
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  const auto unmap = [bytes](Shared* shared) { munmap(shared, bytes); };
  const std::unique_ptr<Shared, decltype(unmap)> shared(new (memory) Shared{}, unmap);
  const Posted* posted = &shared->posted;
  auto* values = static_cast<double*>(static_cast<void*>(shared.get() + 1));
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start CBC");
  if (child == 0) answer_as_child(*shared, values, std::max(watch.seconds_left(), 1e-9), solve);

  // CBC stops within 0.3 s of being told to, unless it hangs.
  constexpr double kGraceSeconds = 0.5;
  Answer answer;
  double last_moment = kInfinity;
  for (int pause = 100; waitpid(child, nullptr, WNOHANG) == 0;
       pause = std::min(pause * 5 / 4, 2000)) {
    if (const std::optional<Status> reason = watch.poll(); reason && last_moment == kInfinity) {
      answer.status = *reason;
      shared->interrupt = true;
      last_moment = watch.seconds() + kGraceSeconds;
    }
    if (watch.seconds() > last_moment) kill(child, SIGKILL);
    std::this_thread::sleep_for(std::chrono::microseconds(pause));
  }
  if (!posted->done) return answer;
  if (posted->status != Status::interrupted) answer.status = posted->status;
  answer.objective = posted->objective;
  answer.bound = posted->bound;
  answer.nodes = posted->nodes;
  answer.values.assign(values, values + posted->values);
  return answer;
}

}  // namespace rap::milp
