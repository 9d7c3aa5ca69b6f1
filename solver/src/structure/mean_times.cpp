#include <algorithm>

#include "structure/evaluation.hpp"
#include "structure/levels.hpp"
#include "structure/mean_times.hpp"
#include "support/checkpoint.hpp"
#include "support/quadrature.hpp"

namespace rap {
namespace {

/// Whether the design has units, and all of them pass.
template <typename Test>
bool all_units(const Problem& problem, const Design& design, const Test& test) {
  bool any = false;
  for (std::size_t i = 0; i < problem.subsystems().size(); ++i) {
    for (std::size_t j = 0; j < design.at(i).size(); ++j) {
      if (design[i][j] == 0) continue;
      if (!test(problem.subsystems()[i].components.at(j))) return false;
      any = true;
    }
  }
  return any;
}

/// A design's loss against time, in missions.
class AgeingSystem {
 public:
  AgeingSystem(const Problem& problem, const Design& design)
      : problem_(problem), load_(load_of(problem)), copies_(copies_in(problem, design)) {
    for (const Subsystem& subsystem : problem.subsystems()) {
      checkpoint();
      std::vector<Part> parts = parts_of(design[schemes_.size()]);
      const Scheme& scheme = *schemes_.emplace_back(scheme_of(subsystem, load_));
      subsystems_.push_back(parts.empty() ? [](double) { return ByLevel{kInfinity}; }
                                          : scheme.ageing(std::move(parts)));
    }
  }

  [[nodiscard]] double loss_after(double time) const {
    checkpoint_now();
    std::vector<ByLevel> losses;
    losses.reserve(subsystems_.size());
    for (const Scheme::Ageing& subsystem : subsystems_) losses.push_back(subsystem(time));
    return loss_over_levels(problem_, load_, losses, copies_);
  }

 private:
  const Problem& problem_;
  Load load_;
  std::vector<int> copies_;
  std::vector<std::unique_ptr<Scheme>> schemes_;
  std::vector<Scheme::Ageing> subsystems_;
};

/// From where the system has begun to fail, over ever shorter stretches back and longer ones on.
double mean_life(const AgeingSystem& system) {
  constexpr double kStretch = 4;
  constexpr double kTolerance = 1e-11;
  constexpr double kLongest = 1e250;
  const double at_once = system.loss_after(0);
  if (at_once == kInfinity) return 0;
  const auto works = [&](double time) { return std::exp(-system.loss_after(time)); };
  const auto has_begun = [&](double time) { return system.loss_after(time) > at_once + 0.5; };
  double first = 1;
  while (first < kLongest && !has_begun(first)) first *= kStretch;
  while (first > 1 / kLongest && has_begun(first / kStretch)) first /= kStretch;
  int stretches = 0;
  // What is left may be a rare part that lasts far longer, so its chance must be tiny too.
  for (double end = first; works(end) * std::max(end / first, 1e4) > 1e-14 * std::exp(-at_once);
       end *= kStretch) {
    if (end > kLongest) return kInfinity;
    ++stretches;
  }
  // Repair settles in a small part of that time, which one rule over all of it would step across.
  double sum = 0;
  double start = first;
  for (; start * (std::exp(-at_once) - works(start)) > kTolerance * sum; start /= 2 * kStretch)
    sum += integrate(works, start / (2 * kStretch), start, kTolerance, sum);
  sum += integrate(works, 0, start, kTolerance, sum);
  for (; stretches > 0; --stretches, first *= kStretch)
    sum += integrate(works, first, kStretch * first, kTolerance, sum);
  return sum;
}

MeanTimes long_run_times(const Problem& problem, const Design& design) {
  if (!all_units(problem, design, [](const Component& unit) {
        return (unit.figure == Component::Figure::repair && unit.failure_rate) ||
               unit.figure == Component::Figure::tested;
      }))
    return {};
  const Load load = load_of(problem);
  std::vector<ByLevel> losses;
  std::vector<ByLevel> rates;
  for (const Subsystem& subsystem : problem.subsystems()) {
    checkpoint();
    const std::unique_ptr<Scheme> scheme = scheme_of(subsystem, load);
    const std::vector<Part> parts = parts_of(design[losses.size()]);
    losses.push_back(fitted_losses(*scheme, parts));
    rates.push_back(parts.empty() ? ByLevel{0} : scheme->outage_rates(parts));
  }
  // Levels with the same losses can differ in their rates, where units are repaired at once.
  std::vector<ByLevel> both = losses;
  if (!load.empty()) both.insert(both.end(), rates.begin(), rates.end());
  double outages = 0;
  for_each_level(load, both, [&](double share, std::size_t level, std::vector<double> own) {
    own.resize(losses.size());
    const std::vector<double> importance = importances(problem, own, copies_in(problem, design));
    for (std::size_t i = 0; i < own.size(); ++i)
      outages +=
          share * importance[i] * instances_in(problem, design, i) * at_level(rates[i], level);
  });
  const double loss = loss_over_levels(problem, load, losses, copies_in(problem, design));
  const auto per_outage = [&](double share) { return share == 0 ? 0 : share / outages; };
  return {std::nullopt, per_outage(std::exp(-loss)), per_outage(-std::expm1(-loss))};
}

}  // namespace

bool has_mean_life(const Problem& problem, const Design& design) {
  return problem.catalog().mission_time && all_units(problem, design, [](const Component& unit) {
           return unit.life && unit.figure == Component::Figure::mission;
         });
}

double effort_of_mean_life(const Problem& problem, const Design& design) {
  double effort = 0;
  for (std::size_t i = 0; i < problem.subsystems().size(); ++i) {
    const Subsystem& subsystem = problem.subsystems()[i];
    for (const auto& [component, count] : parts_of(design[i])) {
      const Life life = subsystem.components[static_cast<std::size_t>(component)].life.value();
      const bool is_slow =
          life.repairs > 0 || (life.shape != 1 && subsystem.standby != Standby::active);
      effort += count * (is_slow ? 10.0 : 1);
    }
  }
  return effort;
}

MeanTimes mean_times(const Problem& problem, const Design& design) {
  if (!has_mean_life(problem, design)) return long_run_times(problem, design);
  return {mean_life(AgeingSystem(problem, design)) * problem.catalog().mission_time.value()};
}

std::function<double(double)> reliability_over_time(const Problem& problem, const Design& design) {
  if (!has_mean_life(problem, design)) return nullptr;
  return [system = std::make_shared<const AgeingSystem>(problem, design),
          mission = problem.catalog().mission_time.value()](double time) {
    return std::exp(-system->loss_after(time / mission));
  };
}

}  // namespace rap
