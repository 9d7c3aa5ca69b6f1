// The problems that the searches derive from an IntegerProblem.

#include <utility>
#include "knapsack/integer_problem.hpp"

namespace rap {

std::shared_ptr<const IntegerProblem::Schemes> IntegerProblem::schemes_of(
    const Problem& problem, Load load, std::vector<Load> own_loads) {
  auto schemes = std::make_shared<Schemes>(Schemes{problem, std::move(load), std::move(own_loads)});
  const bool shared = schemes->own_loads.empty();
  schemes->of.reserve(problem.subsystems().size());
  int followers = 0;
  for (const Subsystem& subsystem : problem.subsystems()) {
    const std::size_t i = schemes->of.size();
    schemes->of.push_back(scheme_of(subsystem, shared ? schemes->load : schemes->own_loads[i]));
    if (subsystem.demand) followers += most_instances(problem, i);
  }
  schemes->coupled = shared && schemes->load.size() > 1 && followers > 1;
  return schemes;
}

std::shared_ptr<const IntegerProblem::Schemes> IntegerProblem::flawless_schemes(
    const Problem& problem) {
  auto schemes = std::make_shared<Schemes>(Schemes{problem, {}, {}});
  for (const Subsystem& subsystem : problem.subsystems())
    schemes->flawless.push_back(flawless(subsystem, problem.catalog().demand_curve.has_value()));
  for (const Subsystem& subsystem : schemes->flawless) schemes->of.push_back(scheme_of(subsystem));
  return schemes;
}

IntegerProblem IntegerProblem::ignoring_reliability(const Problem& problem,
                                                    std::span<const std::size_t> tracked) {
  return {problem, FreeComponents::cap, tracked, flawless_schemes(problem), formulas_of(problem)};
}

IntegerProblem IntegerProblem::for_least_use(const Problem& problem, std::size_t resource) {
  return {problem,
          FreeComponents::fewest,
          {&resource, 1},
          flawless_schemes(problem),
          formulas_of(problem)};
}

IntegerProblem IntegerProblem::uncoupled(std::vector<Load> loads) const {
  IntegerProblem apart = *this;
  apart.schemes_ = schemes_of(problem_, load(), std::move(loads));
  return apart;
}

IntegerProblem IntegerProblem::keeping_dominated(bool rewarded) const {
  IntegerProblem fuller = *this;
  for (std::size_t i = 0; i < subsystems_.size(); ++i) {
    fuller.subsystems_[i].keeps_dominated = follows_load(i);
    fuller.subsystems_[i].rewarded |= rewarded && follows_load(i);
  }
  return fuller;
}

IntegerProblem IntegerProblem::with_unit_row(int sign, Amount capacity) const {
  IntegerProblem wider = *this;
  wider.rows_.push_back({capacity, 0, std::nullopt, 1});
  wider.amounts_.clear();
  for (std::size_t component = 0; component < components_.size(); ++component) {
    wider.amounts_.insert(wider.amounts_.end(), amounts(component).begin(),
                          amounts(component).end());
    wider.amounts_.push_back(sign);
  }
  for (IntegerSubsystem& subsystem : wider.subsystems_) subsystem.rewarded |= sign < 0;
  wider.least_use_.resize(subsystems_.size() * wider.rows_.size());
  for (std::size_t row = 0; row < wider.rows_.size(); ++row) wider.find_least_use(row);
  return wider;
}

IntegerProblem IntegerProblem::with_rows(std::span<const std::size_t> kept) const {
  const auto columns = [&]<typename Value>(const std::vector<Value>& table) {
    std::vector<Value> chosen;
    for (std::size_t first = 0; first < table.size(); first += rows_.size()) {
      for (const std::size_t r : kept) chosen.push_back(table[first + r]);
    }
    return chosen;
  };
  IntegerProblem narrow = *this;
  narrow.rows_ = columns(rows_);
  narrow.amounts_ = columns(amounts_);
  narrow.least_use_ = columns(least_use_);
  return narrow;
}

IntegerProblem IntegerProblem::with_counts(std::size_t i, std::size_t j, int fewest,
                                           int most) const {
  IntegerProblem narrow = *this;
  IntegerComponent& component = narrow.components_[subsystems_[i].first + j];
  narrow.subsystems_[i].forced += fewest - std::exchange(component.fewest, fewest);
  component.most = most;
  narrow.subsystems_[i].optional &= fewest == 0;
  return narrow;
}

IntegerProblem IntegerProblem::for_another_thread() const {
  IntegerProblem copy = *this;
  copy.schemes_ = schemes_of(problem_, load(), schemes_->own_loads);
  return copy;
}

IntegerProblem IntegerProblem::with_capacities(std::span<const Amount> capacities) const {
  IntegerProblem tighter = *this;
  for (std::size_t row = 0; row < capacities.size(); ++row)
    tighter.rows_[row].capacity = capacities[row];
  return tighter;
}

}  // namespace rap
