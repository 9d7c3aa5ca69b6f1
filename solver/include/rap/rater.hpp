#pragma once

#include <memory>
#include <span>
#include <vector>

#include "rap/problem.hpp"

namespace rap {

/// Rates many designs of one problem in floating point, for a search of the caller's own. It finds
/// the same designs feasible as check(). One thread at a time may use it.
class Rater {
 public:
  struct Rating {
    /// Minus infinity for a design with no figure, such as one that mixes standby units.
    double log_reliability = 0;
    bool feasible = false;
    std::vector<double> use;     ///< Of each resource of the catalog; NaN where it is unknown.
    std::vector<double> excess;  ///< Over each resource's limit, or 0.
    /// How far the other rules are broken, in sum: units too many or too few, components mixed,
    /// constraints missed, and so on. It is 0 exactly if they all hold.
    double violation = 0;
  };

  explicit Rater(const Problem& problem);
  Rater(Rater&&) noexcept;
  Rater& operator=(Rater&&) noexcept;
  ~Rater();

  /// The counts of a design: one for each component, and then for each copied block.
  [[nodiscard]] std::size_t counts() const;
  /// Its reliabilities: one for each component that has a range.
  [[nodiscard]] std::size_t reliabilities() const;

  /// Valid until the next call. A reliability is taken as the shortest decimal that gives that
  /// double. Throws InputError for a wrong length, or a value that is no count or probability.
  const Rating& rate(std::span<const int> counts, std::span<const double> reliabilities = {});

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace rap
