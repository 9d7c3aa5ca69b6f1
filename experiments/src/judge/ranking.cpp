#include "judge/ranking.hpp"

#include <algorithm>

namespace rap::experiment {
namespace {

std::vector<std::vector<double>> ranks_by_instance(const Tallies& tallies) {
  std::vector<std::vector<double>> blocks;
  for (const auto& entry : tallies.front()) {
    std::vector<double> demerits;
    for (const auto& method : tallies) {
      const auto found = method.find(entry.first);
      if (found == method.end()) break;
      demerits.push_back(-found->second.merit);
    }
    if (demerits.size() == tallies.size()) blocks.push_back(ranks_of(demerits));
  }
  return blocks;
}

void add_duel(const Tallies& tallies, std::size_t first, std::size_t second, Ranking& ranking) {
  Duel duel{first, second};
  std::vector<double> differences;
  for (const auto& [instance, own] : tallies[first]) {
    const auto other = tallies[second].find(instance);
    if (other == tallies[second].end()) continue;
    const double difference = differences.emplace_back(own.merit - other->second.merit);
    ++(difference > 0 ? duel.wins : difference < 0 ? duel.losses : duel.ties);
  }
  if (differences.size() < 2) return;
  duel.test = wilcoxon(differences);
  ranking.duels.push_back(duel);
}

}  // namespace

Ranking rank_methods(const Tallies& tallies) {
  Ranking ranking;
  const std::size_t methods = tallies.size();
  if (methods < 2) return ranking;
  const std::vector<std::vector<double>> blocks = ranks_by_instance(tallies);
  ranking.instances = blocks.size();
  for (std::size_t m = 0; m < methods && !blocks.empty(); ++m) {
    double sum = 0;
    for (const std::vector<double>& block : blocks) sum += block[m];
    ranking.mean_ranks.push_back(sum / static_cast<double>(blocks.size()));
  }
  if (methods > 2 && blocks.size() > 1) ranking.friedman = friedman(blocks);

  const auto leader = static_cast<std::size_t>(std::ranges::min_element(ranking.mean_ranks) -
                                               ranking.mean_ranks.begin());
  for (std::size_t m = 0; m < methods; ++m) {
    if (methods <= kMostMethodsInPairs) {
      for (std::size_t other = m + 1; other < methods; ++other)
        add_duel(tallies, m, other, ranking);
    } else if (m != leader) {
      add_duel(tallies, leader, m, ranking);
    }
  }
  std::vector<double> p_values(ranking.duels.size());
  std::ranges::transform(ranking.duels, p_values.begin(),
                         [](const Duel& own) { return own.test.p; });
  const std::vector<double> adjusted = holm(p_values);
  for (std::size_t k = 0; k < adjusted.size(); ++k) ranking.duels[k].holm_p = adjusted[k];
  return ranking;
}

}  // namespace rap::experiment
