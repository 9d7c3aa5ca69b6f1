// Turns the constraints that tie only a few subsystems together from rows into rules of modules.

#include <algorithm>
#include <numeric>

#include "knapsack/integer_problem.hpp"

namespace rap {
namespace {

/// Sets of subsystems, each known by its first member.
struct Partition {
  explicit Partition(std::size_t subsystems) : leaders(subsystems), members(subsystems) {
    std::iota(leaders.begin(), leaders.end(), 0);
    for (const std::size_t i : leaders) members[i] = {i};
  }

  void join(const std::vector<std::size_t>& subsystems) {
    for (const std::size_t i : subsystems) {
      const auto [kept, gone] = std::minmax({leaders[i], leaders[subsystems.front()]});
      if (kept == gone) continue;
      for (const std::size_t member : members[gone])
        leaders[members[kept].emplace_back(member)] = kept;
    }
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
      const auto i = static_cast<std::size_t>(&subsystem - problem.problem().subsystems().data());
      if (touched.empty() || touched.back() != i) touched.push_back(i);
    }
  }
  return {std::move(rule), std::move(touched)};
}

}  // namespace

std::optional<IntegerProblem> IntegerProblem::with_clusters(const Tuning& tuning) const {
  if (series_ != nullptr || problem_.constraints().size() < tuning.least_constraints_for_clusters)
    return std::nullopt;
  Partition partition(subsystems_.size());
  std::vector<std::pair<std::size_t, Rule>> rules;  // Each with one of its subsystems.
  std::vector<std::size_t> kept;
  for (std::size_t r = 0; r < rows_.size(); ++r) {
    auto [rule, touched] = rule_of(*this, r);
    if (!rows_[r].resource && !touched.empty() && touched.size() <= Tuning::kMostSpannedInCluster) {
      partition.join(touched);
      rules.emplace_back(touched.front(), std::move(rule));
    } else {
      kept.push_back(r);
    }
  }
  if (rules.empty()) return std::nullopt;

  auto& [leaders, members] = partition;
  std::vector<std::vector<Rule>> rules_by_leader(subsystems_.size());
  for (auto& [subsystem, rule] : rules)
    rules_by_leader[leaders[subsystem]].push_back(std::move(rule));
  IntegerProblem narrow = with_rows(kept);
  auto clusters = std::make_shared<Clusters>();
  for (std::size_t i = 0; i < subsystems_.size(); ++i) {
    if (leaders[i] != i) continue;
    Module& module = clusters->modules.emplace_back(Module{Module::Kind::subsystem, i});
    if (clusters->rules.emplace_back(std::move(rules_by_leader[i])).empty()) continue;
    module.kind = Module::Kind::series;
    std::ranges::sort(members[i]);
    for (const std::size_t member : members[i]) {
      module.children.push_back({Module::Kind::subsystem, member});
      narrow.subsystems_[member].keeps_dominated = true;
    }
  }
  narrow.series_ = &clusters->modules;
  narrow.clusters_ = std::move(clusters);
  return narrow;
}

IntegerProblem IntegerProblem::without_rules() const {
  IntegerProblem loose = *this;
  loose.series_ = nullptr;
  loose.clusters_ = nullptr;
  for (IntegerSubsystem& subsystem : loose.subsystems_) subsystem.keeps_dominated = false;
  return loose;
}

}  // namespace rap
