#include "support.hpp"
#include "trials/choices.hpp"
#include "trials/properties.hpp"

namespace rap::test {
namespace {

/// Every kind of trial must have had something to judge, in one of so many seeds.
template <typename Try>
void try_seeds(std::uint64_t first, std::uint64_t count, std::uint64_t one_in, Try trial) {
  Tally tally;
  for (std::uint64_t seed = first; seed < first + trials(count); ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    REQUIRE_NOTHROW(trial(dice, random_features(dice), tally));
  }
  REQUIRE(tally.size() > 1);
  CHECK(!tally.contains(kLeftOpen));
  for (const auto& answered : tally) {
    INFO(answered.first);
    CHECK(answered.second > trials(count) / one_in);
  }
}

// In parts, so that the cores share them.
template <std::uint64_t kPart>
struct Part : std::integral_constant<std::uint64_t, kPart> {};

TEST_CASE_TEMPLATE("every question agrees with brute force", Own, Part<0>, Part<1>, Part<2>,
                   Part<3>) {
  constexpr std::uint64_t kEach = 7500;
  try_seeds(Own::value * kEach, kEach, 40, ask_questions);
}

TEST_CASE("no design on a grid beats the reliabilities that are chosen") {
  try_seeds(0, 1000, 30, try_choices);
}

TEST_CASE("larger problems keep the properties that need no brute force") {
  try_seeds(0, 300, 10, try_every_property);
}

}  // namespace
}  // namespace rap::test
