#include "problem/layout.hpp"

namespace rap {

const std::vector<std::string>& Structure::copied_blocks() const { return layout_->copied_blocks; }
bool Structure::is_series() const { return layout_->is_series; }
const std::vector<std::string>& Structure::notes() const { return layout_->notes; }

int instances_in(const Problem& problem, const Design& design, std::size_t subsystem) {
  const auto& structure = problem.structure();
  return structure ? structure->layout().instances(subsystem, design.back()) : 1;
}

int least_instances(const Problem& problem, std::size_t subsystem) {
  const auto& structure = problem.structure();
  return structure ? structure->layout().instances(subsystem, structure->layout().least_copies) : 1;
}

int most_instances(const Problem& problem, std::size_t subsystem) {
  const auto& structure = problem.structure();
  return structure ? structure->layout().instances(subsystem, structure->layout().most_copies) : 1;
}

Design empty_design(const Problem& problem) {
  Design design;
  design.reserve(problem.subsystems().size() + 1);
  for (const Subsystem& subsystem : problem.subsystems())
    design.emplace_back(subsystem.components.size());
  if (const auto& structure = problem.structure();
      structure && !structure->copied_blocks().empty()) {
    design.push_back(structure->layout().least_copies);
  }
  return design;
}

}  // namespace rap
