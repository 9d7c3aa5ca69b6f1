#pragma once

#include <map>
#include <string>
#include <vector>

#include "features.hpp"

namespace rap::test {

/// What the trials have reached.
struct Tally {
  using Counts = std::map<std::string, std::uint64_t>;

  /// By question and pair: the trials in which both features changed the answer. Where the manual
  /// refuses the pair, those in which it was refused by name.
  std::array<std::array<std::uint64_t, kPairs>, kQuestions> cells{};
  Counts methods;  ///< How often each was on a route.
  Counts notes;    ///< How often each kind was checked.
  Counts others;
  struct Searches {
    std::uint64_t all = 0;
    std::uint64_t unproved = 0;  ///< They ended with a valid bound.
  };
  Searches for_counts;
  Searches for_reliabilities;

  void add(const Tally& other);
  /// Counts every pair of these features.
  void reach(Question question, const Features& features, bool is_refusal);
  [[nodiscard]] std::uint64_t cell(Question question, std::size_t pair) const {
    return cells[static_cast<std::size_t>(question)][pair];
  }
  /// The methods that can be on a route, and were on fewer than `least`.
  [[nodiscard]] std::vector<std::string> methods_below(std::uint64_t least) const;

  /// Over one search in 10,000. Up to three are no rate yet.
  [[nodiscard]] bool leaves_too_many_unproved() const {
    const std::uint64_t unproved = for_counts.unproved + for_reliabilities.unproved;
    return unproved > 3 && unproved * 10'000 > for_counts.all + for_reliabilities.all;
  }

  /// A table of the pairs for each question, and then the other counts.
  [[nodiscard]] std::string text() const;
};

/// Such as "stock with chosen r, under --target".
std::string cell_name(Question question, std::size_t pair);

}  // namespace rap::test
