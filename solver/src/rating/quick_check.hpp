#pragma once

#include "rap/printed.hpp"
#include "rating/quick_sums.hpp"

namespace rap::quick {

/// The checker, with the formulas in interval arithmetic wherever that decides their limits.
class Checker {
 public:
  explicit Checker(Problem problem);
  Checker(const Checker&) = delete;
  Checker& operator=(const Checker&) = delete;

  [[nodiscard]] const Problem& problem() const { return problem_; }
  Evaluation check(const Design& design, const std::vector<Choice>& choices);

  /// For a design of the right shape: the total of each resource that has a formula, with its
  /// index. Each choice's reliability lies anywhere within its entry of `ranges`.
  std::vector<std::pair<std::size_t, Total>> totals(const Design& design,
                                                    const std::vector<Choice>& choices,
                                                    std::span<const Range> ranges);

 private:
  Problem problem_;
  Problem without_formulas_;
  std::vector<std::pair<std::size_t, FormulaSum>> sums_;
  std::vector<std::size_t> starts_;  // Per subsystem, the place of its first component.
  std::vector<Range> unchosen_;      // Per component.
};

/// Just wide enough for each choice's reliability.
std::vector<Range> ranges_of(const std::vector<Choice>& choices);

/// As rap::feasible_before_rounding.
std::optional<std::vector<Choice>> unround(Checker& checker, const GivenDesign& given);

}  // namespace rap::quick
