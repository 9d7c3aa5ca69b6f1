#include <csignal>
#include <future>

#include "helpers.hpp"
#include "schemes/scheme.hpp"
#include "support/checkpoint.hpp"

namespace rap::test {
namespace {

std::atomic<bool> host_interrupted = false;
void on_host_interrupt(int /*signal*/, siginfo_t* /*details*/, void* /*context*/) {
  host_interrupted = true;
}

/// A host program's handler, with flags and a mask that signal() would not put back.
class Host {
 public:
  Host() {
    struct sigaction action {};
    action.sa_sigaction = on_host_interrupt;
    action.sa_flags = SA_SIGINFO;
    sigemptyset(&action.sa_mask);
    sigaddset(&action.sa_mask, SIGUSR1);
    sigaction(SIGINT, &action, &before_);
    sigaction(SIGINT, nullptr, &own_);
    host_interrupted = false;
  }
  Host(const Host&) = delete;
  Host& operator=(const Host&) = delete;
  ~Host() { sigaction(SIGINT, &before_, nullptr); }

  [[nodiscard]] bool undisturbed() const {
    struct sigaction now {};
    sigaction(SIGINT, nullptr, &now);
    return now.sa_sigaction == own_.sa_sigaction && now.sa_flags == own_.sa_flags &&
           sigismember(&now.sa_mask, SIGUSR1) == 1;
  }

  /// Whether the handler was the host's at every look during a call, and after it.
  template <typename Call>
  [[nodiscard]] bool undisturbed_by(Call call) const {
    auto running = std::async(std::launch::async, call);
    bool always = true;
    while (running.wait_for(std::chrono::microseconds(50)) != std::future_status::ready) {
      always &= undisturbed();
    }
    running.get();
    return always && undisturbed();
  }

 private:
  struct sigaction before_ {};
  struct sigaction own_ {};
};

TEST_CASE("no call takes over the host's handler for Ctrl-C") {
  const Host host;
  CHECK(host.undisturbed_by([] { solve_p6(fyffe(191)); }));
  CHECK(host.undisturbed_by([] { solve_exact(fyffe(60)); }));
  for (const double epsilon : {0.1, 0.01, 0.001}) {
    CHECK(host.undisturbed_by([=] {
      solve_p6(fyffe(191), {Form::literal, 0.7, epsilon, 0.1, epsilon, 6, {}, {1.5}});
    }));
  }
}

TEST_CASE("Ctrl-C during CBC's first LP interrupts the solve") {
  const Host host;
  auto solving = std::async(std::launch::async, [] {
    return solve_p6(fyffe(191), {.form = Form::literal,
                                 .lower_bound = 0.7,
                                 .epsilon = 0.001,
                                 .control = {30, &host_interrupted}});
  });
  solving.wait_for(std::chrono::milliseconds(100));
  std::raise(SIGINT);
  CHECK(solving.get().status == Status::interrupted);
}

TEST_CASE("an interrupt stops a long renewal sum") {
  const Subsystem seals =
      parse_catalog("part,weibull_shape,weibull_scale,standby\nseal,1.5,1,cold\n", "seals.csv",
                    {.mission_time = 40})
          .subsystems.front();
  std::atomic<bool> stop = false;
  Watch watch({.interrupt = &stop});
  watch.enforce();  // The watch will not look again for a while, unless it is made to.
  stop = true;
  CHECK_THROWS_AS(static_cast<void>(scheme_of(seals)->loss_alone({0, 60}, watch)), Stopped);
}

TEST_CASE("reading, building a diagram and rechecking all pass checkpoints") {
  const GenerateOptions options{.subsystems = 200};
  const Catalog catalog = generate_catalog(options);
  const std::string text = generate_structure(Topology::ladder, options);
  const Problem problem(catalog, {.structure = parse_structure(text, "file", catalog)});
  const std::string sheet = to_csv(catalog);
  const std::atomic<bool> stop = true;
  Watch watch({.interrupt = &stop});
  const Overtime overtime(watch, 0);
  CHECK_THROWS_AS(parse_catalog(sheet, "file"), Stopped);
  CHECK_THROWS_AS(parse_structure(text, "file", catalog), Stopped);
  CHECK_THROWS_AS(check(problem, Design(200, {1, 0, 0, 0})), Stopped);
}

TEST_CASE("the search for the least limit that would do heeds an interrupt") {
  const std::atomic<bool> stop = true;
  const Result result = solve_exact(fyffe(60), {.control = {.interrupt = &stop}});
  CHECK(result.status == Status::infeasible);
  check_mentions(result.notes.at(0), "every design needs at least 68");
}

}  // namespace
}  // namespace rap::test
