#pragma once

#include <string_view>

#include "questions/second_opinion.hpp"

namespace rap {

/// A problem whose limit on one resource is left open, counted in that resource's whole steps.
class Budget {
 public:
  /// The resource may be "units" where the problem does not count them.
  Budget(const Problem& problem, std::string_view resource);

  /// The best design that uses at most `steps`. Row 0 of its prices is this resource. See
  /// SearchOptions for `wanted_loss`.
  [[nodiscard]] exact::Outcome best_within(Amount steps, Watch& watch,
                                           double wanted_loss = kInfinity) const;

  /// Lets the local search review a question's answer. If it was stopped, that may give a better
  /// design, and the bound on the loss then covers the designs that cost no more than that one.
  void review(SecondOpinion& opinion, exact::Outcome& outcome, const Watch& watch) const;

  /// After a stop: raises `least`, below which no design reaches a loss, toward `enough`.
  [[nodiscard]] Amount quick_least(double loss, Amount least, Amount enough,
                                   const Watch& watch) const;

  [[nodiscard]] const IntegerProblem& integers() const { return scale_; }
  /// No design uses less.
  [[nodiscard]] Amount least() const { return scale_.rows()[0].least_use - shift(); }
  /// More is not allowed, or cannot help.
  [[nodiscard]] Amount most() const { return most_; }
  [[nodiscard]] Amount used_by(const Design& design) const {
    return scale_.use_of(design, 0) - shift();
  }
  [[nodiscard]] Decimal amount_of(Amount steps) const { return scale_.to_decimal(0, steps); }
  [[nodiscard]] const Problem& problem() const { return scale_.problem(); }
  [[nodiscard]] std::size_t resource() const { return scale_.rows()[0].resource.value_or(0); }

 private:
  [[nodiscard]] Amount shift() const { return scale_.rows()[0].shift; }

  IntegerProblem scale_;
  Amount most_;
};

}  // namespace rap
