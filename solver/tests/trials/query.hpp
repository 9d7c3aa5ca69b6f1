#pragma once

#include "oracle.hpp"

namespace rap::test {

/// A question with its figures.
struct Query {
  Question question = Question::most_reliable;
  double allowed_loss = 0;  ///< The target's.
  double failure_cost = 0;
  bool by_units = false;  ///< The cost in those two is the number of units, and not r0.
  std::size_t axes = 1;   ///< Of a frontier: the first resources.
  int points = 0;         ///< Or 0 for the whole frontier.
  Candidate given{};      ///< To evaluate.

  [[nodiscard]] std::string cost_name() const { return by_units ? "units" : "r0"; }
  [[nodiscard]] std::vector<std::string> axis_names() const {
    return axes == 1 ? std::vector<std::string>{"r0"} : std::vector<std::string>{"r0", "r1"};
  }
  [[nodiscard]] double cost_of(const Rating& design) const;
  /// What the question minimises, and what then breaks a tie. Both are infinite for a design that
  /// is no answer to it.
  [[nodiscard]] std::pair<double, double> rank_of(const Rating& design) const;
};

/// With figures near those of the problem's own designs. Nothing if the problem has none that make
/// sense.
std::optional<Query> random_query(Dice& dice, Question question, const Oracle& oracle);

/// The oracle's designs. Where r is chosen, the best of them for a query are followed by better
/// ones from a search over r, which starts from `near` too.
std::vector<Rating> rivals(const Oracle& oracle, const Query& query,
                           const std::optional<Candidate>& near = {});

/// Those that no other matches on the first resources and in loss. Losses within `tie` are equal.
std::vector<Rating> undominated(std::vector<Rating> designs, std::size_t axes, double tie);

/// The figures of the oracle's own answer; empty unless some design that works is one.
std::vector<double> answer_of(const Oracle& oracle, const Query& query);

}  // namespace rap::test
