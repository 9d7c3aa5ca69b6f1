#include "problem/layout.hpp"

#include <algorithm>
#include <optional>

namespace rap {
namespace {

bool leads_out(const Diagram& diagram, const std::vector<bool>& working) {
  int node = 0;
  for (std::size_t level = 0; node >= 0; ++level) {
    const Diagram::Node& at = diagram.levels[level][static_cast<std::size_t>(node)];
    node = working[level] ? at.if_works : at.if_fails;
  }
  return node == Diagram::kWorks;
}

const std::vector<int> kNoCopies;

/// Nothing if the module never works, as one of subsystems that the system ignores may not.
std::optional<std::vector<std::size_t>> single_points_of(const Module& module) {
  if (module.kind == Module::Kind::subsystem) return std::vector{module.index};
  std::vector<std::vector<std::size_t>> inner;
  std::vector<bool> working;
  for (const Module& child : module.children) {
    const auto own = single_points_of(child);
    working.push_back(own.has_value());
    inner.push_back(own.value_or(std::vector<std::size_t>()));
  }
  const auto count = std::count(working.begin(), working.end(), true);
  const auto works = [&](std::ptrdiff_t left) {
    return module.kind == Module::Kind::network    ? leads_out(module.diagram, working)
           : module.kind == Module::Kind::parallel ? left > 0
                                                   : left == std::ssize(working);
  };
  if (!works(count)) return std::nullopt;
  std::vector<std::size_t> points;
  if (module.kind == Module::Kind::copies && module.needed < module.most) return points;
  for (std::size_t c = 0; c < inner.size(); ++c) {
    if (inner[c].empty()) continue;
    working[c] = false;
    if (!works(count - 1)) points.insert(points.end(), inner[c].begin(), inner[c].end());
    working[c] = true;
  }
  return points;
}

}  // namespace

std::vector<bool> Layout::single_points_of_failure() const {
  std::vector<bool> marks(subsystems.size());
  for (const Module& module : series) {
    const auto points = single_points_of(module);
    for (std::size_t k = 0; points && k < points->size(); ++k) marks[(*points)[k]] = true;
  }
  return marks;
}

const std::vector<std::string>& Structure::copied_blocks() const { return layout_->copied_blocks; }
bool Structure::is_series() const { return layout_->is_series; }
const std::vector<std::string>& Structure::notes() const { return layout_->notes; }

const std::vector<int>& least_copies(const Problem& problem) {
  const auto& structure = problem.structure();
  return structure ? structure->layout().least_copies : kNoCopies;
}

const std::vector<int>& most_copies(const Problem& problem) {
  const auto& structure = problem.structure();
  return structure ? structure->layout().most_copies : kNoCopies;
}

const std::vector<int>& copies_in(const Problem& problem, const Design& design) {
  return design.size() > problem.subsystems().size() ? design.back() : kNoCopies;
}

void set_copies(Design& design, std::size_t block, int copies) { design.back()[block] = copies; }

int instances_with(const Problem& problem, const std::vector<int>& copies, std::size_t subsystem) {
  const auto& structure = problem.structure();
  return structure ? structure->layout().instances(subsystem, copies) : 1;
}

int instances_in(const Problem& problem, const Design& design, std::size_t subsystem) {
  return instances_with(problem, copies_in(problem, design), subsystem);
}

int least_instances(const Problem& problem, std::size_t subsystem) {
  return instances_with(problem, least_copies(problem), subsystem);
}

int most_instances(const Problem& problem, std::size_t subsystem) {
  return instances_with(problem, most_copies(problem), subsystem);
}

Design empty_design(const Problem& problem, const std::vector<int>& copies) {
  Design design;
  design.reserve(problem.subsystems().size() + 1);
  for (const Subsystem& subsystem : problem.subsystems())
    design.emplace_back(subsystem.components.size());
  if (!copies.empty()) design.push_back(copies);
  return design;
}

Design empty_design(const Problem& problem) { return empty_design(problem, least_copies(problem)); }

}  // namespace rap
