#include "structure/decomposition.hpp"

#include <algorithm>
#include <map>
#include <random>
#include <set>

namespace rap {
namespace {

using Id = Bdd::Id;
using Variables = std::vector<std::uint32_t>;

std::size_t size_of(const Diagram& diagram) {
  std::size_t nodes = 0;
  for (const auto& level : diagram.levels) nodes += level.size();
  return nodes;
}

class Decomposer {
 public:
  Decomposer(Bdd& bdd, std::vector<Module> variables) : bdd_(bdd), modules_(std::move(variables)) {}

  Module run(Id f) {
    const Variables used = support(f);
    std::vector<Module> parts;
    for (std::uint32_t v = 0; v < modules_.size(); ++v) {
      if (std::ranges::binary_search(used, v)) continue;
      // It has no effect, but must still be equipped.
      parts.push_back({.kind = Module::Kind::network,
                       .children = {std::move(modules_[v])},
                       .diagram = {{{{Diagram::kWorks, Diagram::kWorks}}}}});
    }
    parts.insert(parts.begin(), split(f));
    return joined(Module::Kind::series, std::move(parts));
  }

 private:
  Variables support(Id f) {
    std::set<std::uint32_t> variables;
    for (const Id node : bdd_.nodes_of(f)) variables.insert(bdd_[node].variable);
    return {variables.begin(), variables.end()};
  }

  Module split(Id f) {
    while (true) {
      const Variables variables = support(f);
      if (variables.size() == 1) return std::move(modules_[variables.front()]);
      for (const bool series : {true, false}) {
        if (auto module = cut(f, variables, series)) return std::move(*module);
      }
      const Id before = f;
      f = merge_twins(f);
      if (f == before) return network(f, variables);
    }
  }

  /// Where every path that goes on passes through one node, and none has yet ended well (for a
  /// series) or badly (in parallel), the variables above it are a module.
  std::optional<Module> cut(Id f, const Variables& variables, bool series) {
    const Id early_end = series ? Bdd::kTrue : Bdd::kFalse;
    std::vector<Id> entries;
    std::set<std::pair<std::uint32_t, Id>> open{{bdd_[f].variable, f}};
    for (std::size_t k = 0; k < variables.size() && open.rbegin()->second != early_end; ++k) {
      if (open.size() == 1) entries.push_back(open.begin()->second);
      while (!open.empty() && open.begin()->first == variables[k]) {
        const Bdd::Node node = bdd_[open.extract(open.begin()).value().second];
        for (const Id next : {node.high, node.low}) {
          if (next > Bdd::kTrue || next == early_end) open.emplace(bdd_[next].variable, next);
        }
      }
    }
    if (entries.size() < 2) return std::nullopt;
    std::vector<Module> parts;
    for (std::size_t k = 0; k + 1 < entries.size(); ++k)
      parts.push_back(split(with_end(entries[k], entries[k + 1], early_end)));
    parts.push_back(split(entries.back()));
    return joined(series ? Module::Kind::series : Module::Kind::parallel, std::move(parts));
  }

  /// `f` with one of its nodes replaced by an end.
  Id with_end(Id f, Id node, Id end) {
    std::map<Id, Id> known{{Bdd::kFalse, Bdd::kFalse}, {Bdd::kTrue, Bdd::kTrue}, {node, end}};
    const auto rebuild = [&](const auto& self, Id g) -> Id {
      if (const auto found = known.find(g); found != known.end()) return found->second;
      const Bdd::Node at = bdd_[g];
      const Id high = bdd_.both(bdd_.variable(at.variable), self(self, at.high));
      return known[g] = bdd_.either(high, self(self, at.low));
    };
    return rebuild(rebuild, f);
  }

  /// Variables in series have the same x df/dx, and those in parallel the same (1 - x) df/dx.
  /// Random values modulo a prime propose the groups, and each is then proved on the diagram.
  Id merge_twins(Id f) {
    const std::vector<Id> nodes = bdd_.nodes_of(f);
    std::mt19937_64 random(1);
    std::map<std::uint32_t, std::uint64_t> x;
    std::map<std::uint32_t, std::uint64_t> slope;
    std::unordered_map<Id, std::uint64_t> value{{Bdd::kFalse, 0}, {Bdd::kTrue, 1}};
    std::unordered_map<Id, std::uint64_t> reach{{f, 1}};
    for (const Id id : nodes) {
      const Bdd::Node& node = bdd_[id];
      const std::uint64_t share =
          x.try_emplace(node.variable, 1 + random() % (kPrime - 1)).first->second;
      value[id] =
          (share * value[node.high] % kPrime + complement(share) * value[node.low]) % kPrime;
    }
    for (auto id = nodes.rbegin(); id != nodes.rend(); ++id) {
      const Bdd::Node& node = bdd_[*id];
      const std::uint64_t here = reach[*id];
      reach[node.high] = (reach[node.high] + here * x[node.variable]) % kPrime;
      reach[node.low] = (reach[node.low] + here * complement(x[node.variable])) % kPrime;
      slope[node.variable] =
          (slope[node.variable] + here * ((value[node.high] + kPrime - value[node.low]) % kPrime)) %
          kPrime;
    }
    std::map<std::pair<bool, std::uint64_t>, Variables> groups;
    for (const auto& [variable, share] : x) {
      groups[{true, share * slope[variable] % kPrime}].push_back(variable);
      groups[{false, complement(share) * slope[variable] % kPrime}].push_back(variable);
    }
    for (const auto& [key, group] : groups) {
      if (group.size() > 1) f = merged(f, group, key.first);
    }
    return f;
  }

  /// `f` with a group as its first variable, if the group is a module.
  Id merged(Id f, const Variables& group, bool series) {
    const auto set_from = [&](std::size_t first, bool value) {
      return bdd_.restricted(f, group.back(), [&](std::uint32_t v) {
        return v >= group[first] && std::ranges::binary_search(group, v) ? std::optional(value)
                                                                         : std::nullopt;
      });
    };
    Id gate = series ? Bdd::kTrue : Bdd::kFalse;
    for (auto v = group.rbegin(); v != group.rend(); ++v) {
      gate = series ? bdd_.both(bdd_.variable(*v), gate) : bdd_.either(bdd_.variable(*v), gate);
    }
    const Id up = set_from(0, true);
    const Id down = set_from(0, false);
    if (up == down || bdd_.either(bdd_.both(gate, up), down) != f) return f;
    std::vector<Module> parts;
    for (const std::uint32_t v : group) parts.push_back(std::move(modules_[v]));
    modules_[group.front()] =
        joined(series ? Module::Kind::series : Module::Kind::parallel, std::move(parts));
    return set_from(1, series);
  }

  /// The functions that are left after one more variable, and the level that leads to them.
  std::pair<std::vector<Id>, std::vector<Diagram::Node>> level_for(const std::vector<Id>& functions,
                                                                   std::uint32_t variable) {
    std::vector<Id> next;
    std::map<Id, int> places{{Bdd::kFalse, Diagram::kFails}, {Bdd::kTrue, Diagram::kWorks}};
    const auto place_of = [&](Id g, bool works) {
      const Id rest = bdd_.restricted(g, variable, works);
      const auto [entry, is_new] = places.try_emplace(rest, static_cast<int>(next.size()));
      if (is_new) next.push_back(rest);
      return entry->second;
    };
    std::vector<Diagram::Node> level;
    level.reserve(functions.size());
    for (const Id g : functions) level.push_back({place_of(g, true), place_of(g, false)});
    return {std::move(next), std::move(level)};
  }

  /// In the given order, or with each variable chosen to keep the next level narrowest.
  Diagram diagram_for(Id f, Variables& order, bool greedy) {
    Diagram diagram;
    std::vector<Id> functions{f};
    for (auto position = order.begin(); position != order.end(); ++position) {
      auto best = level_for(functions, *position);
      for (auto other = position + 1; greedy && other != order.end(); ++other) {
        auto trial = level_for(functions, *other);
        if (trial.first.size() >= best.first.size()) continue;
        best = std::move(trial);
        std::rotate(position, other, other + 1);
      }
      functions = std::move(best.first);
      diagram.levels.push_back(std::move(best.second));
    }
    return diagram;
  }

  Module network(Id f, Variables order) {
    Module module{.kind = Module::Kind::network, .diagram = diagram_for(f, order, false)};
    constexpr std::size_t kMostForGreedy = 20'000;
    if (order.size() > 5 && order.size() * size_of(module.diagram) < kMostForGreedy) {
      Variables other = order;
      if (Diagram diagram = diagram_for(f, other, true);
          size_of(diagram) < size_of(module.diagram)) {
        module.diagram = std::move(diagram);
        order = std::move(other);
      }
    }
    for (const auto& level : module.diagram.levels) {
      if (level.size() > kMaxDiagramWidth) throw Bdd::TooLarge{};
    }
    for (const std::uint32_t v : order) module.children.push_back(std::move(modules_[v]));
    return module;
  }

  static constexpr std::uint64_t kPrime = 2'147'483'647;
  static std::uint64_t complement(std::uint64_t share) { return (kPrime + 1 - share) % kPrime; }

  Bdd& bdd_;
  std::vector<Module> modules_;
};

}  // namespace

Module joined(Module::Kind kind, std::vector<Module> children) {
  if (children.size() == 1) return std::move(children.front());
  Module module{kind};
  for (Module& child : children) {
    if (child.kind == kind) {
      std::ranges::move(child.children, std::back_inserter(module.children));
    } else {
      module.children.push_back(std::move(child));
    }
  }
  return module;
}

Module decompose(Bdd& bdd, Bdd::Id function, std::vector<Module> variables) {
  return Decomposer(bdd, std::move(variables)).run(function);
}

}  // namespace rap
