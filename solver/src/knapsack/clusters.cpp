// Turns the constraints that tie only a few subsystems together from rows into rules of modules.

#include <algorithm>
#include <numeric>

#include "knapsack/integer_problem.hpp"

namespace rap {
namespace {

// Fewer rows are priced well enough, and more members have too many combinations.
constexpr std::size_t kLeastConstraints = 3;
constexpr std::size_t kMostMembers = 8;

/// Sets of subsystems, each known by its first member.
struct Partition {
  explicit Partition(std::size_t subsystems) : leaders(subsystems), members(subsystems) {
    std::iota(leaders.begin(), leaders.end(), 0);
    for (const std::size_t i : leaders) members[i] = {i};
  }

  /// Joins the sets of some subsystems, unless that gives too large a one.
  bool joins(const std::vector<std::size_t>& subsystems) {
    std::vector<std::size_t> joined;
    for (const std::size_t i : subsystems) {
      if (joined.size() <= kMostMembers && std::ranges::count(joined, i) == 0)
        joined.insert(joined.end(), members[leaders[i]].begin(), members[leaders[i]].end());
    }
    if (joined.empty() || joined.size() > kMostMembers) return false;
    std::ranges::sort(joined);
    for (const std::size_t i : joined) leaders[i] = joined.front();
    members[joined.front()] = joined;
    return true;
  }

  std::vector<std::size_t> leaders;
  std::vector<std::vector<std::size_t>> members;
};

/// A constraint's row as a rule, and the subsystems that it touches.
std::pair<IntegerProblem::Rule, std::vector<std::size_t>> rule_of(const IntegerProblem& problem,
                                                                  std::size_t row) {
  IntegerProblem::Rule rule{{}, problem.rows()[row].capacity};
  std::vector<std::size_t> touched;
  std::size_t component = 0;
  for (const Subsystem& subsystem : problem.problem().subsystems()) {
    for (const std::size_t end = component + subsystem.components.size(); component < end;
         ++component) {
      if (problem.amounts(component)[row] == 0) continue;
      rule.terms.emplace_back(component, problem.amounts(component)[row]);
      rule.last_subsystem =
          static_cast<std::size_t>(&subsystem - problem.problem().subsystems().data());
      touched.push_back(rule.last_subsystem);
    }
  }
  return {std::move(rule), std::move(touched)};
}

}  // namespace

std::optional<IntegerProblem> IntegerProblem::with_clusters() const {
  if (series_ != nullptr || problem_.constraints().size() < kLeastConstraints) return std::nullopt;
  Partition partition(subsystems_.size());
  std::vector<Rule> rules;
  std::vector<std::size_t> kept;
  for (std::size_t r = 0; r < rows_.size(); ++r) {
    auto [rule, touched] = rule_of(*this, r);
    if (!rows_[r].resource && partition.joins(touched)) {
      rules.push_back(std::move(rule));
    } else {
      kept.push_back(r);
    }
  }
  if (rules.empty()) return std::nullopt;

  const auto& [leaders, members] = partition;
  std::vector<std::vector<Rule>> rules_by_leader(subsystems_.size());
  for (Rule& rule : rules) rules_by_leader[leaders[rule.last_subsystem]].push_back(std::move(rule));
  IntegerProblem narrow = with_rows(kept);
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
  return narrow;
}

}  // namespace rap
