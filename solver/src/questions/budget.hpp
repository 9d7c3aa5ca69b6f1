#pragma once

#include <string_view>

#include "exact/outcome.hpp"

namespace rap {

/// A problem whose limit on one resource is left open, counted in that resource's whole steps.
class Budget {
 public:
  /// The resource may be "units" where the problem does not count them.
  Budget(const Problem& problem, std::string_view resource);

  /// The best design that uses at most `steps`. Row 0 of its prices is this resource.
  [[nodiscard]] exact::Outcome best_within(Amount steps, Watch& watch) const;

  /// No design uses less.
  [[nodiscard]] Amount least() const { return scale_.rows()[0].least_use; }
  /// More is not allowed, or cannot help.
  [[nodiscard]] Amount most() const { return most_; }
  [[nodiscard]] Amount used_by(const Design& design) const { return scale_.use_of(design, 0); }
  [[nodiscard]] Decimal amount_of(Amount steps) const { return scale_.to_decimal(0, steps); }
  [[nodiscard]] const Problem& problem() const { return scale_.problem(); }
  [[nodiscard]] std::size_t resource() const { return scale_.rows()[0].resource.value_or(0); }

 private:
  IntegerProblem scale_;
  Amount most_;
};

}  // namespace rap
