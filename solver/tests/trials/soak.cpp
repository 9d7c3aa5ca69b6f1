// rap-soak: tries seeded problems on every question, for as long as asked.

#include <fmt/format.h>
#include <unistd.h>

#include <cmath>
#include <csignal>
#include <future>
#include <mutex>
#include <random>

#include "command_line.hpp"
#include "support/files.hpp"
#include "support/stopwatch.hpp"
#include "trials/certified.hpp"
#include "trials/properties.hpp"
#include "trials/trial.hpp"

namespace rap::cli {
namespace {

/// One seed in so many is also tried at a size beyond brute force.
constexpr std::uint64_t kLargeEvery = 997;
/// Finding out which features decide an answer takes longer than the trial, so the table counts one
/// seed in so many. Both are prime to the number of pairs.
constexpr std::uint64_t kMeasuredEvery = 11;

thread_local std::array<char, 64> last_words{};

void on_crash(int /*signal*/) {
  const std::string_view words(last_words.data());
  const bool is_written = write(STDOUT_FILENO, words.data(), words.size()) >= 0;
  _exit(is_written ? kInternalFailure : kBadInput);
}

class Soak {
 public:
  explicit Soak(const Arguments& arguments)
      : first_(static_cast<std::uint64_t>(
            arguments.number("seed").value_or(static_cast<double>(std::random_device()()) * 1e5))),
        problems_(arguments.number("problems").value_or(INFINITY)),
        seconds_(arguments.number("seconds").value_or(INFINITY)),
        program_(arguments.text("program")) {}

  test::Tally work() {
    test::Tally tally;
    for (std::uint64_t k = next_++;
         static_cast<double>(k) < problems_ && clock_.seconds() < seconds_ && !interrupted_;
         k = next_++) {
      *fmt::format_to_n(last_words.data(), last_words.size() - 1, "CRASHED --seed {}\n", first_ + k)
           .out = '\0';
      try_seed(first_ + k, tally);
      ++tried_;
    }
    return tally;
  }

  [[nodiscard]] int report(const test::Tally& tally) const {
    print(fmt::format("{}{} problems from seed {} in {:.0f} s: {} failed\n", tally.text(),
                      tried_.load(), first_, clock_.seconds(), failures_.load()));
    if (tally.leaves_too_many_unproved())
      print("FAILED: more than one search in 10,000 ended unproved\n");
    return failures_ == 0 && !tally.leaves_too_many_unproved() ? kSuccess : kInternalFailure;
  }

 private:
  template <typename Job>
  void attempt(const Job& job) {
    try {
      job();
    } catch (const std::exception& error) {
      ++failures_;
      const std::lock_guard lock(printing_);
      print(fmt::format("FAILED {}\n", error.what()));
    }
  }

  /// New problems find more faults than further questions about the same one, so each gets one or
  /// two.
  void try_seed(std::uint64_t seed, test::Tally& tally) {
    test::Trial trial(seed);
    test::Dice dice(seed);
    const std::size_t first = dice.below(test::kQuestions);
    const std::size_t second = dice.one_in(2) ? first : 0;
    for (std::size_t q = 0; q < test::kQuestions; ++q) {
      if (problems_ == 1 || q == first || q == second)
        attempt([&] {
          trial.ask(static_cast<test::Question>(q), tally, seed % kMeasuredEvery == 0, program_);
        });
    }
    if (program_ || (problems_ != 1 && seed % kLargeEvery != 0)) return;
    attempt([&] { test::try_every_property(seed, tally); });
    attempt([&] { test::try_certificate(seed, tally); });
  }

  std::uint64_t first_;
  double problems_;
  double seconds_;
  std::optional<std::string> program_;
  const std::atomic<bool>& interrupted_ = catch_interrupts();
  Stopwatch clock_;
  std::atomic<std::uint64_t> next_ = 0;
  std::atomic<std::uint64_t> tried_ = 0;
  std::atomic<std::uint64_t> failures_ = 0;
  std::mutex printing_;
};

int soak(const Arguments& arguments) {
  std::signal(SIGABRT, on_crash);
  std::signal(SIGSEGV, on_crash);
  Soak soak(arguments);
  std::vector<std::future<test::Tally>> jobs;
  for (int job = std::max(arguments.whole("jobs").value_or(1), 1); job > 0; --job)
    jobs.push_back(std::async(std::launch::async, &Soak::work, &soak));
  test::Tally tally;
  for (std::future<test::Tally>& job : jobs) tally.add(job.get());
  return soak.report(tally);
}

}  // namespace
}  // namespace rap::cli

int main(int argc, char** argv) {
  using namespace rap::cli;
  const FlagGroup flags{
      "What to try (Ctrl-C ends it too)",
      {{"seconds", "S", "of wall-clock time"},
       {"problems", "N", "the number of seeds; a single one is asked every question"},
       {"seed", "N", "the first (default: at random)"},
       {"jobs", "N", "threads (default 1)"},
       {"program", "FILE", "ask this rap, such as an earlier release, and not this build"}}};
  return run({"rap-soak",
              "Holds the solver to brute force, on seeded problems.",
              "Exit status: 0 every answer is right, 3 one is not, or too many have no proof.",
              {{"run", "", 0, 0, "Try problems.", "rap-soak run --seconds 60", {flags}, soak}}},
             {argv, static_cast<std::size_t>(argc)});
}
