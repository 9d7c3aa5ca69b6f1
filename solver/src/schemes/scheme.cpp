#include "schemes/scheme.hpp"

#include "problem/scheme_rules.hpp"
#include "rap/design.hpp"
#include "schemes/kinds.hpp"

namespace rap {

std::vector<Part> parts_of(const std::vector<int>& counts) {
  std::vector<Part> parts;
  for (std::size_t j = 0; j < counts.size(); ++j) {
    if (counts[j] > 0) parts.push_back({static_cast<int>(j), counts[j]});
  }
  return parts;
}

bool Scheme::Need::is_met_by(std::span<const Part> parts) const {
  double sum = 0;
  for (const auto& [component, count] : parts)
    sum += count * worth[static_cast<std::size_t>(component)];
  return sum >= needed;
}

double Scheme::loss_alone(const Part& part, Watch& watch) const {
  watch.tick(8 + static_cast<std::size_t>(part.count));
  return loss({&part, 1});
}

Subsystem flawless(const Subsystem& subsystem, bool under_curve) {
  Subsystem plain{subsystem.name, {}};
  if (!under_curve) plain.demand = subsystem.demand;
  for (const Component& component : subsystem.components)
    plain.components.push_back({.name = component.name,
                                .reliability = Probability().complement(),
                                .amounts = {},
                                .capacity = component.capacity});
  return plain;
}

std::unique_ptr<Scheme> scheme_of(const Subsystem& subsystem, const Load& load) {
  using namespace schemes;
  if (subsystem.test_interval) return proof_tested(subsystem);
  if (has_repair_chain(subsystem)) return standby(subsystem);
  if (subsystem.standby == Standby::best) return better_of(voting(subsystem), standby(subsystem));
  if (subsystem.standby != Standby::active) return standby(subsystem);
  if (subsystem.demand) return load.empty() ? capacity(subsystem) : under_load(subsystem, load);
  if (subsystem.required > 1 || subsystem.common_cause != 0) return voting(subsystem);
  return parallel(subsystem);
}

double subsystem_loss(const Subsystem& subsystem, const std::vector<int>& counts) {
  return scheme_of(subsystem)->loss(parts_of(counts));
}

}  // namespace rap
