#pragma once

#include "modules/node.hpp"

namespace rap::modules {

/// Some designs of a network: those that take one of these picks on each level.
struct Box {
  struct Pick {
    std::uint32_t item;  ///< Among the level's choices.
    float weight = 0;    ///< In the mixture that solves the relaxation.
    float excess = 0;    ///< What taking it adds to the bound, at least.
  };

  /// Level by level, and the most reliable first.
  std::vector<Pick> picks;
  std::vector<std::uint32_t> firsts;  ///< Of each level, and then the end.
  std::vector<double> multipliers;    ///< Of the rows, in the relaxation.
  double bound = -kInfinity;
  /// No design is wanted whose picks have more excess in all.
  double most_excess = kInfinity;
  /// Excesses are shares of this gap, which the bound left below this threshold.
  double gap = 1;
  double threshold = 0;

  [[nodiscard]] std::size_t levels() const { return firsts.size() - 1; }
  [[nodiscard]] std::span<const Pick> on(std::size_t level) const {
    return std::span(picks).subspan(firsts[level], firsts[level + 1] - firsts[level]);
  }
};

/// One search of a network: what it chooses from, what it wants, and where that goes.
struct NetworkQuery {
  const Diagram& diagram;
  std::span<const Front> choices;  ///< By level.
  std::span<const Amount> room;    ///< Empty if the limits do not count.
  Line line;
  /// The line falls with each find, so that the last is the cheapest.
  bool only_cheapest;
  Goal& goal;
  Front& found;
  Watch& watch;
};

/// The least use of each row on each level of a box, and the room that is left beyond that.
std::vector<Amount> least_uses(const NetworkQuery& query, const Box& box);
std::vector<Amount> slack_beyond(const NetworkQuery& query, std::span<const Amount> least);

}  // namespace rap::modules
