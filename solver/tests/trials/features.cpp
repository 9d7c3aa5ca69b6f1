#include "features.hpp"

namespace rap::test {

std::pair<Feature, Feature> pair_of(std::uint64_t number) {
  std::size_t first = number % kPairs;
  std::size_t second = 1;
  for (; first >= second; ++second) first -= second;
  return {static_cast<Feature>(first), static_cast<Feature>(second)};
}

Features random_features(Dice& dice, std::uint64_t seed) {
  using enum Feature;
  const auto [first, second] = pair_of(seed);
  const bool has_pair = seed / kPairs % 2 == 0;
  Features features = has_pair ? Features{first, second} : Features{};
  const auto add = [&](Feature feature, bool on) {
    features.set(feature, features.has(feature) || on);
  };
  add(static_cast<Feature>(dice.below(kSchemes)), dice.one_in(5));
  add(max_units, !dice.one_in(3));
  for (const Feature often : {limits, structure, extremes}) add(often, dice.one_in(2));
  for (const Feature rule : {at_most, at_least, formulas}) add(rule, dice.one_in(3));
  for (const Feature rule : {equality, min_units, stock, no_mixing, kept, no_cost_limit})
    add(rule, dice.one_in(5));
  for (const Feature of_blocks : {copies, left_out})
    add(of_blocks, features.has(structure) && dice.one_in(3));
  add(wide_amounts, dice.one_in(8));
  add(chosen_r, !has_pair && dice.one_in(12));
  add(demand_curve, !features.has(chosen_r) && dice.one_in(12));
  // These two mean little on their own.
  add(formulas, features.has(chosen_r) && !dice.one_in(6));
  add(structure, features.has(left_out) && !dice.one_in(8));
  return features;
}

std::string_view refusal_of(Question question, const Features& features) {
  using enum Feature;
  if (features.has(chosen_r)) {
    if (features.has(demand_curve)) return "--demand-curve cannot be combined with min_reliability";
    if (question == Question::failure_cost)
      return "--failure-cost cannot be combined with min_reliability";
    if (question == Question::weakest)
      return "--objective weakest cannot be combined with min_reliability";
    if (question == Question::frontier) return "a frontier cannot be combined with min_reliability";
  }
  if (question == Question::weakest &&
      (features.has(structure) || features.has(copies) || features.has(left_out)))
    return "--objective weakest has no meaning under a structure";
  return {};
}

}  // namespace rap::test
