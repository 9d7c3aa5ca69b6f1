#pragma once

// A design's totals in floating point, each between bounds that are never too narrow. Where they
// leave a comparison open, the checker must decide it.

#include <unordered_map>

#include "formula/enclosure.hpp"
#include "rap/problem.hpp"

namespace rap::quick {

struct Total {
  double value;
  /// By how much it is above its bound, or 0; nothing if the digits cannot tell whether it is.
  std::optional<double> excess;
  double width = 0;  ///< Of the bounds on a total of formulas.
};

/// The sum of coefficient times count. Where it can, it adds whole numbers of steps, exactly.
class LinearSum {
 public:
  using Terms = std::vector<std::pair<std::size_t, Decimal>>;  ///< (place of a count, coefficient)
  LinearSum(const Terms& terms, const std::optional<Decimal>& bound, Sense sense);

  [[nodiscard]] Total of(std::span<const int> counts) const;

 private:
  std::vector<std::pair<std::size_t, double>> terms_;  // In steps, as is the bound.
  std::optional<double> bound_;
  Sense sense_;
  double steps_in_one_ = 1;
  bool is_whole_ = false;
};

/// The use of a resource that has a formula.
class FormulaSum {
 public:
  /// The problem must outlive it.
  FormulaSum(const Problem& problem, std::size_t resource);

  /// `instances` are per subsystem. `chosen` is per component, and counts where that has a range:
  /// the total and any excess then hold for all of those reliabilities.
  Total of(std::span<const int> counts, std::span<const int> instances,
           std::span<const Range> chosen);

 private:
  /// Of some units of one component.
  struct Known {
    AmountCurve curve;
    std::optional<Enclosure> fixed;  // Unless it depends on a choice.
  };
  Enclosure amount_of(std::size_t place, const Component& component, int count,
                      const Range& chosen);

  const Problem& problem_;
  const Formula& formula_;
  std::optional<Decimal> limit_;
  std::unordered_map<std::uint64_t, Known> known_;
};

}  // namespace rap::quick
