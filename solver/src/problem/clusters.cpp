// Turns the constraints that tie only a few subsystems together from rows into rules of modules.

#include <algorithm>
#include <numeric>

#include "problem/integer_problem.hpp"

namespace rap {

std::optional<IntegerProblem> IntegerProblem::with_clusters() const {
  // Fewer rows are priced well enough, and more members have too many combinations.
  constexpr std::size_t kLeastConstraints = 3;
  constexpr std::size_t kMostMembers = 8;
  if (series_ != nullptr || problem_.constraints().size() < kLeastConstraints) return std::nullopt;

  std::vector<Rule> rules(rows_.size());
  std::vector<std::vector<std::size_t>> touched(rows_.size());
  for (std::size_t i = 0, component = 0; i < subsystems_.size(); ++i) {
    for (std::size_t j = 0; j < problem_.subsystems()[i].components.size(); ++j, ++component) {
      for (std::size_t r = 0; r < rows_.size(); ++r) {
        if (rows_[r].resource || amounts(component)[r] == 0) continue;
        rules[r].terms.emplace_back(component, amounts(component)[r]);
        touched[r].push_back(rules[r].last_subsystem = i);
      }
    }
  }

  // Each cluster is known by its first member.
  std::vector<std::size_t> leaders(subsystems_.size());
  std::iota(leaders.begin(), leaders.end(), 0);
  std::vector<std::vector<std::size_t>> members(subsystems_.size());
  for (const std::size_t i : leaders) members[i] = {i};
  std::vector<std::size_t> kept;
  for (std::size_t r = 0; r < rows_.size(); ++r) {
    std::vector<std::size_t> joined;
    for (const std::size_t i : touched[r]) {
      if (joined.size() <= kMostMembers && std::ranges::count(joined, i) == 0)
        joined.insert(joined.end(), members[leaders[i]].begin(), members[leaders[i]].end());
    }
    if (joined.empty() || joined.size() > kMostMembers) {
      kept.push_back(r);
      continue;
    }
    std::ranges::sort(joined);
    for (const std::size_t i : joined) leaders[i] = joined.front();
    members[joined.front()] = joined;
  }
  if (kept.size() == rows_.size()) return std::nullopt;

  std::vector<std::vector<Rule>> rules_by_leader(subsystems_.size());
  for (std::size_t r = 0; r < rows_.size(); ++r) {
    rules[r].capacity = rows_[r].capacity;
    if (!std::ranges::binary_search(kept, r))
      rules_by_leader[leaders[rules[r].last_subsystem]].push_back(std::move(rules[r]));
  }
  IntegerProblem narrow = *this;
  auto clusters = std::make_shared<Clusters>();
  for (std::size_t i = 0; i < subsystems_.size(); ++i) {
    if (leaders[i] != i) continue;
    Module& module = clusters->modules.emplace_back(Module{Module::Kind::subsystem, i});
    if (clusters->rules.emplace_back(std::move(rules_by_leader[i])).empty()) continue;
    module.kind = Module::Kind::series;
    for (const std::size_t member : members[i]) {
      module.children.push_back({Module::Kind::subsystem, member});
      narrow.subsystems_[member].in_cluster = true;
    }
  }
  narrow.series_ = &clusters->modules;
  narrow.clusters_ = std::move(clusters);
  const auto columns = [&]<typename Value>(const std::vector<Value>& table) {
    std::vector<Value> chosen;
    for (std::size_t first = 0; first < table.size(); first += rows_.size()) {
      for (const std::size_t r : kept) chosen.push_back(table[first + r]);
    }
    return chosen;
  };
  narrow.rows_ = columns(rows_);
  narrow.amounts_ = columns(amounts_);
  narrow.least_use_ = columns(least_use_);
  return narrow;
}

}  // namespace rap
