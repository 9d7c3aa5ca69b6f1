#pragma once

#include <string_view>

#include "exact/search.hpp"
#include "questions/scale.hpp"

namespace rap {

/// A problem whose limit on one resource is left open. Limits are the marks of a scale, and each
/// search has rows of its own that hold every design within its limit.
class Budget {
 public:
  /// The resource may be "units" where the problem does not count them.
  Budget(const Problem& problem, std::string_view resource, Watch& watch);
  /// For designs that need not work. A search then gives the one that uses least.
  static Budget ignoring_reliability(const Problem& problem, std::size_t resource);

  /// The best design within a limit. Its first price is for one unit of the resource. Throws
  /// InputError if amounts so large cannot be added exactly.
  [[nodiscard]] exact::Outcome best_within(Amount limit, Watch& watch,
                                           const exact::SearchOptions& options = {}) const;
  /// For a local search or a bound: it caps a component that the limit leaves too many of.
  [[nodiscard]] IntegerProblem within(Amount limit) const;

  /// The whole problem, or as much of it as leaves a table's steps fine for the cheaper designs.
  [[nodiscard]] IntegerProblem for_local_search() const;

  [[nodiscard]] const Scale& scale() const { return scale_; }
  /// No design uses less.
  [[nodiscard]] Amount least() const { return least_; }
  /// More is not allowed, or cannot help.
  [[nodiscard]] Amount most() const { return most_; }
  /// Whether nothing is known of how much can help, as only this limit keeps the counts finite.
  [[nodiscard]] bool is_open_ended() const { return is_open_ended_; }
  /// A limit so many times as high, but not above the most.
  [[nodiscard]] Amount raised(Amount limit, double factor) const;
  /// The least limit that an outcome's design keeps.
  [[nodiscard]] Amount used_by(const exact::Outcome& outcome) const;

  [[nodiscard]] const Problem& problem() const { return whole_.problem(); }
  [[nodiscard]] std::size_t resource() const { return whole_.rows()[0].resource.value_or(0); }

 private:
  /// A problem that is `open_ended` is one for_least_use().
  struct Whole {
    IntegerProblem problem;
    bool is_open_ended;
  };

  explicit Budget(Whole whole);
  static Whole tracking(const Problem& given, std::string_view resource, Watch& watch);
  [[nodiscard]] Decimal limit_at(Amount mark) const;
  [[nodiscard]] IntegerProblem for_search(Amount limit) const;

  IntegerProblem whole_;  // With the resource in its first row, and only the limit that was stated.
  bool is_open_ended_;
  Scale scale_;
  Amount least_ = 0;
  Amount most_ = 0;
  Amount first_above_zero_ = 1;  // A limit worth trying after 0.
};

}  // namespace rap
