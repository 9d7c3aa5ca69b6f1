#include "problem/loss.hpp"

#include <algorithm>
#include <numeric>

#include "rap/design.hpp"

namespace rap {

double least_positive_reliability(const Subsystem& subsystem) {
  double least = 1;
  for (const Component& component : subsystem.components) {
    if (component.reliability.works() > 0) least = std::min(least, component.reliability.works());
  }
  return least;
}

void Tally::add(const Probability& unit, int count) {
  for (; count > 0; --count) {
    enough_ += exactly_.back() * unit.works();
    for (std::size_t w = exactly_.size() - 1; w > 0; --w) {
      exactly_[w] = exactly_[w] * unit.fails() + exactly_[w - 1] * unit.works();
    }
    exactly_[0] *= unit.fails();
  }
}

double Tally::loss() const {
  const auto fails = static_cast<double>(std::accumulate(exactly_.begin(), exactly_.end(), 0.0L));
  if (fails < kLeastFailure) return 0;
  return fails < 0.5 ? minus_log_complement(fails) : static_cast<double>(-std::log(enough_));
}

double subsystem_loss(const Subsystem& subsystem, const std::vector<int>& counts) {
  if (subsystem.required == 1) {
    double strength = 0;
    for (std::size_t j = 0; j < counts.size(); ++j) {
      if (counts[j] > 0) strength += counts[j] * strength_of(subsystem.components[j].reliability);
    }
    return loss_at(strength);
  }
  Tally tally(subsystem.required);
  for (std::size_t j = 0; j < counts.size(); ++j) {
    tally.add(subsystem.components[j].reliability, counts[j]);
  }
  return tally.loss();
}

}  // namespace rap
