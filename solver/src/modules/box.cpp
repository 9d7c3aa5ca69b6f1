#include "modules/box.hpp"

#include <algorithm>

namespace rap::modules {

std::vector<Amount> least_uses(const NetworkQuery& query, const Box& box) {
  const std::size_t rows = query.room.size();
  std::vector<Amount> least(box.levels() * rows, kMaxAmount);
  for (std::size_t level = 0; level < box.levels(); ++level) {
    for (const Box::Pick& pick : box.on(level)) {
      const Amount* use = query.choices[level].use(pick.item);
      for (std::size_t r = 0; r < rows; ++r)
        least[level * rows + r] = std::min(least[level * rows + r], use[r]);
    }
  }
  query.watch.tick(box.picks.size());
  return least;
}

std::vector<Amount> slack_beyond(const NetworkQuery& query, std::span<const Amount> least) {
  std::vector<Amount> slack(query.room.begin(), query.room.end());
  for (std::size_t k = 0; k < least.size(); ++k)
    slack[k % slack.size()] = std::max(slack[k % slack.size()] - least[k], -kMaxAmount);
  return slack;
}

}  // namespace rap::modules
