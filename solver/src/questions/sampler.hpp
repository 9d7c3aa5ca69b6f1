#pragma once

#include <array>
#include <map>

#include "exact/outcome.hpp"

namespace rap {

/// The best designs within budgets on the first rows of a problem.
class Sampler {
 public:
  Sampler(const IntegerProblem& problem, std::size_t axes, Watch& watch)
      : problem_(problem), axes_(axes), watch_(watch) {}

  /// On an even grid of at most `count` budgets, coarse ones first.
  void spread(std::size_t count);
  /// Every point, from the most reliable down.
  void walk_down();
  /// The same for a series over one row, by stretches of budgets, from the cheapest up.
  void sweep_up();

  /// Less those that only tie with a point of less use.
  [[nodiscard]] std::vector<Solution> points() const;

 private:
  using Use = std::array<Amount, 2>;

  [[nodiscard]] Use capacities() const;
  Amount least(std::size_t axis, Amount enough);
  exact::Outcome search(const Use& budget);
  std::optional<Use> best_within(const Use& budget);

  void keep(const Use& use, Solution point);

  const IntegerProblem& problem_;
  std::size_t axes_;
  Watch& watch_;
  std::map<Use, Solution> points_;
};

}  // namespace rap
