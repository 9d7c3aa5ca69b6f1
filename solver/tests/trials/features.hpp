// What a problem can have, and what can be asked of it: the one list that the trials must cover.

#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <initializer_list>
#include <string_view>
#include <utility>

#include "dice.hpp"

namespace rap::test {

/// Each is a departure from a series of plain parallel subsystems under a limit on cost.
enum class Feature {
  voting,
  cold,
  warm,
  best_standby,
  wear_out,
  repair,
  common_cause,
  capacity,
  crews,
  repair_on_the_way,
  proof_test,  // The last of the schemes.
  limits,
  max_units,
  min_units,
  left_out,
  stock,
  no_mixing,
  at_most,
  at_least,
  equality,
  kept,
  copies,
  structure,
  formulas,
  chosen_r,
  demand_curve,
  no_cost_limit,
  wide_amounts,
  extremes,
};

inline constexpr auto kFeatureNames = std::to_array<std::string_view>({
    "k out of n",   "cold standby",  "warm standby",  "best standby",    "wear-out",
    "repair",       "common cause",  "capacity",      "crews",           "repair on the way",
    "proof test",   "limits",        "max_units",     "min_units",       "left out",
    "stock",        "no mixing",     "constraint <=", "constraint >=",   "constraint =",
    "kept units",   "copies",        "structure",     "formulas",        "chosen r",
    "demand curve", "no cost limit", "1e-6 to 1e9",   "extreme chances",
});
inline constexpr std::size_t kFeatures = kFeatureNames.size();
inline constexpr std::size_t kSchemes = static_cast<std::size_t>(Feature::proof_test) + 1;
inline constexpr std::size_t kPairs = kFeatures * (kFeatures - 1) / 2;
static_assert(kFeatures == static_cast<std::size_t>(Feature::extremes) + 1);

class Features {
 public:
  Features() = default;
  Features(std::initializer_list<Feature> features) {
    for (const Feature feature : features) set(feature);
  }

  [[nodiscard]] bool has(Feature feature) const { return bits_[static_cast<std::size_t>(feature)]; }
  Features& set(Feature feature, bool on = true) {
    bits_[static_cast<std::size_t>(feature)] = on;
    return *this;
  }

 private:
  std::bitset<kFeatures> bits_;
};

enum class Question { most_reliable, target, failure_cost, weakest, frontier, evaluate };

inline constexpr auto kQuestionNames =
    std::to_array<std::string_view>({"the most reliable design", "--target", "--failure-cost",
                                     "--objective weakest", "rap frontier", "rap evaluate"});
inline constexpr std::size_t kQuestions = kQuestionNames.size();

/// The pairs in turn, the earlier feature first, for any number.
std::pair<Feature, Feature> pair_of(std::uint64_t number);

/// Mostly several at once, since faults hide where they meet. Every other run of kPairs seeds, from
/// 0 on, has each pair in turn among them.
Features random_features(Dice& dice, std::uint64_t seed);

/// Words of the error with which the manual says that this is refused; empty if it is answered.
std::string_view refusal_of(Question question, const Features& features);

}  // namespace rap::test
