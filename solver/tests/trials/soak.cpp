// rap-soak: tries seeded problems on every question, for as long as asked.

#include <fmt/format.h>

#include <cmath>
#include <random>

#include "command_line.hpp"
#include "support/files.hpp"
#include "support/stopwatch.hpp"
#include "trials/choices.hpp"
#include "trials/properties.hpp"

namespace rap::cli {
namespace {

/// One seed in so many is also tried at a size beyond brute force.
constexpr std::uint64_t kLargeEvery = 1000;
/// And one in so many with reliabilities that are chosen.
constexpr std::uint64_t kChoicesEvery = 50;

int soak(const Arguments& arguments) {
  const auto first = static_cast<std::uint64_t>(
      arguments.number("seed").value_or(static_cast<double>(std::random_device()()) * 1e5));
  const double problems = arguments.number("problems").value_or(INFINITY);
  const double seconds = arguments.number("seconds").value_or(INFINITY);
  const std::atomic<bool>& interrupted = catch_interrupts();
  const Stopwatch clock;
  test::Tally tally;
  std::uint64_t tried = 0;
  std::uint64_t failures = 0;
  for (; static_cast<double>(tried) < problems && clock.seconds() < seconds && !interrupted;
       ++tried) {
    const std::uint64_t seed = first + tried;
    try {
      test::Dice dice(seed);
      const test::Features features = test::random_features(dice);
      test::ask_questions(dice, features, tally);
      if (seed % kLargeEvery == 0) test::try_every_property(dice, features, tally);
      if (seed % kChoicesEvery == 1) test::try_choices(dice, features, tally);
    } catch (const std::exception& error) {
      ++failures;
      print(fmt::format("FAILED --seed {} --problems 1: {}\n", seed, error.what()));
    }
  }
  std::string report;
  for (const auto& [name, count] : tally) report += fmt::format("{:10}  {}\n", count, name);
  print(fmt::format("{}{} problems from seed {} in {:.0f} s: {} failed\n", report, tried, first,
                    clock.seconds(), failures));
  return failures == 0 ? kSuccess : kInternalFailure;
}

}  // namespace
}  // namespace rap::cli

int main(int argc, char** argv) {
  using namespace rap::cli;
  const FlagGroup flags{"How long (Ctrl-C ends it too)",
                        {{"seconds", "S", "of wall-clock time"},
                         {"problems", "N", "the number of seeds"},
                         {"seed", "N", "the first (default: at random)"}}};
  return run({"rap-soak",
              "Holds the solver to brute force, on seeded problems.",
              "Exit status: 0 every answer is right, 3 one is not.",
              {{"run", "", 0, 0, "Try problems.", "rap-soak run --seconds 60", {flags}, soak}}},
             {argv, static_cast<std::size_t>(argc)});
}
