#include "configurations/loss_floor.hpp"

#include <algorithm>

namespace rap {

LossFloor::LossFloor(const IntegerProblem& problem, std::size_t subsystem,
                     std::vector<double> weights, double most_budget, Watch& watch)
    : problem_(problem), subsystem_(subsystem), weights_(std::move(weights)), watch_(watch) {
  if (problem.subsystems()[subsystem].mixes && weights_.size() > 1 &&
      std::ranges::min(weights_) > 0)
    mixtures_ = problem.scheme(subsystem).least_losses(weights_, most_budget, watch);
}

double LossFloor::at(double budget) const {
  if (std::ranges::min(weights_) == 0) return 0;
  const auto stair = static_cast<std::size_t>(budget / mixtures_.step);
  double least = mixtures_.losses[std::min(stair, mixtures_.losses.size() - 1)];
  const std::size_t first = problem_.subsystems()[subsystem_].first;
  for (std::size_t j = 0; j < weights_.size(); ++j) {
    const auto count = static_cast<int>(std::min<double>(
        problem_.components()[first + j].most, budget / weights_[j] * (1 + kModuleRounding)));
    if (count > 0)
      least = std::min(
          least, problem_.scheme(subsystem_).loss_alone({static_cast<int>(j), count}, watch_));
  }
  return least;
}

}  // namespace rap
