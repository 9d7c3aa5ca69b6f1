#include "milp/isolation.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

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

[[noreturn]] void answer_as_child(Posted& posted, double* values, Watch watch,
                                  const std::function<Answer(Watch&)>& solve) {
  std::signal(SIGINT, SIG_IGN);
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
    const Answer answer = solve(watch);
    std::ranges::copy(answer.values, values);
    posted = {true,         answer.status, answer.objective,
              answer.bound, answer.nodes,  answer.values.size()};
  } catch (...) {
    _exit(1);
  }
  _exit(0);
}

}  // namespace

Answer solve_apart(std::size_t columns, Watch& watch, const std::function<Answer(Watch&)>& solve) {
  const std::size_t bytes = sizeof(Posted) + columns * sizeof(double);
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  const auto unmap = [bytes](Posted* shared) { munmap(shared, bytes); };
  const std::unique_ptr<Posted, decltype(unmap)> posted(new (memory) Posted{}, unmap);
  auto* values = static_cast<double*>(static_cast<void*>(posted.get() + 1));
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start CBC");
  if (child == 0) answer_as_child(*posted, values, watch.helper(), solve);

  Answer answer;
  answer.status = Status::failed;
  for (int pause = 100; waitpid(child, nullptr, WNOHANG) == 0;
       pause = std::min(pause * 5 / 4, 10'000)) {
    if (watch.poll() == Status::interrupted) {
      kill(child, SIGKILL);
      answer.status = Status::interrupted;
    }
    std::this_thread::sleep_for(std::chrono::microseconds(pause));
  }
  if (!posted->done) return answer;
  answer.status = posted->status;
  answer.objective = posted->objective;
  answer.bound = posted->bound;
  answer.nodes = posted->nodes;
  answer.values.assign(values, values + posted->values);
  return answer;
}

}  // namespace rap::milp
