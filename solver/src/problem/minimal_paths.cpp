// Modules share no subsystem, so the paths of a module are those over its children, with each child
// replaced by any path of its own. Only within a network can one path contain another.

#include "problem/minimal_paths.hpp"

#include <algorithm>
#include <cstdint>

namespace rap {
namespace paths {
namespace {

/// Each path has a bit for each of its subsystems.
using Paths = std::vector<std::uint64_t>;
constexpr std::size_t kMostSubsystems = 64;
constexpr std::size_t kMostPaths = 500;
struct TooMany {};

void add(Paths& paths, std::uint64_t path) {
  if (paths.size() == kMostPaths) throw TooMany{};
  paths.push_back(path);
}

Paths in_series(const Paths& first, const Paths& second) {
  Paths both;
  for (const std::uint64_t a : first) {
    for (const std::uint64_t b : second) add(both, a | b);
  }
  return both;
}

/// From the last level up: the paths without a level's child, and those that need it.
Paths through(const Diagram& diagram, const std::vector<Paths>& children) {
  std::vector<Paths> below;
  const auto paths_from = [&](int node) {
    if (node == Diagram::kWorks) return Paths{0};
    return node == Diagram::kFails ? Paths{} : below[static_cast<std::size_t>(node)];
  };
  for (std::size_t l = diagram.levels.size(); l-- > 0;) {
    std::vector<Paths> level;
    for (const Diagram::Node& node : diagram.levels[l]) {
      Paths& own = level.emplace_back(paths_from(node.if_fails));
      Paths needing = paths_from(node.if_works);
      std::erase_if(needing, [&](std::uint64_t path) {
        return std::ranges::any_of(own, [&](std::uint64_t other) { return (other & ~path) == 0; });
      });
      for (const std::uint64_t path : in_series(children[l], needing)) add(own, path);
    }
    below = std::move(level);
  }
  return below.front();
}

Paths paths_of(const Module& module) {
  if (module.kind == Module::Kind::subsystem) return {std::uint64_t{1} << module.index};
  std::vector<Paths> children;
  children.reserve(module.children.size());
  for (const Module& child : module.children) children.push_back(paths_of(child));
  if (module.kind == Module::Kind::network) return through(module.diagram, children);
  Paths own = module.kind == Module::Kind::series ? Paths{0} : Paths{};
  for (const Paths& child : children) {
    if (module.kind == Module::Kind::series) {
      own = in_series(own, child);
    } else {
      for (const std::uint64_t path : child) add(own, path);
    }
  }
  return own;
}

}  // namespace
}  // namespace paths

std::optional<std::vector<std::vector<std::size_t>>> minimal_paths(const Layout& layout) {
  if (layout.subsystems.size() > paths::kMostSubsystems || !layout.copied_blocks.empty())
    return std::nullopt;
  paths::Paths all{0};
  try {
    for (const Module& module : layout.series) all = paths::in_series(all, paths::paths_of(module));
  } catch (const paths::TooMany&) {
    return std::nullopt;
  }
  std::vector<std::vector<std::size_t>> listed;
  for (const std::uint64_t path : all) {
    std::vector<std::size_t>& members = listed.emplace_back();
    for (std::size_t i = 0; i < layout.subsystems.size(); ++i) {
      if ((path >> i & 1) != 0) members.push_back(i);
    }
  }
  std::ranges::sort(listed);
  return listed;
}

}  // namespace rap
