// From blocks to modules. A block that shares nothing with the rest is a module as it stands; the
// others go through a decision diagram.

#include "structure/modules.hpp"

#include <algorithm>

#include <map>
#include <numeric>
#include <utility>

#include "structure/decomposition.hpp"
#include "structure/paths.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {
namespace {

class ModuleFinder {
 public:
  explicit ModuleFinder(const std::vector<Block>& blocks)
      : blocks_(blocks), visits_(blocks.size()) {
    visit(blocks.size() - 1);
    for (std::size_t b = 0; b < blocks.size(); ++b) {
      Visits& own = visits_[b];
      for (const std::size_t child : blocks[b].children) {
        own.first_below =
            std::min({own.first_below, visits_[child].first, visits_[child].first_below});
        own.last_below = std::max({own.last_below, visits_[child].last, visits_[child].last_below});
      }
    }
  }

  Module module_of(std::size_t b) {
    const Block& block = blocks_[b];
    if (block.kind == Block::Kind::subsystem) return {Module::Kind::subsystem, block.index};
    if (block.kind == Block::Kind::copies) {
      return {Module::Kind::copies, block.index, block.needed,
              block.least,          block.most,  {module_of(block.children.front())}};
    }
    const bool all = static_cast<std::size_t>(block.needed) == block.children.size();
    const auto is_own = [&](std::size_t child) {
      return stands_alone(child) && visits_[child].count == 1;
    };
    if (block.kind == Block::Kind::arrows || (!all && block.needed > 1) ||
        !std::ranges::all_of(block.children, is_own)) {
      return through_a_diagram(b);
    }
    std::vector<Module> children;
    children.reserve(block.children.size());
    for (const std::size_t child : block.children) children.push_back(module_of(child));
    return joined(all ? Module::Kind::series : Module::Kind::parallel, std::move(children));
  }

 private:
  /// The times at which a depth-first walk meets a block, and the blocks below it.
  struct Visits {
    std::size_t count = 0;
    std::size_t first = 0;
    std::size_t left = 0;
    std::size_t last = 0;
    std::size_t first_below = SIZE_MAX;
    std::size_t last_below = 0;
  };

  void visit(std::size_t b) {
    Visits& own = visits_[b];
    if (own.count++ == 0) {
      own.first = ++clock_;
      for (const std::size_t child : blocks_[b].children) visit(child);
      own.left = ++clock_;
    }
    own.last = ++clock_;
  }

  /// Nothing below it is reached in another way.
  [[nodiscard]] bool stands_alone(std::size_t b) const {
    return visits_[b].first < visits_[b].first_below && visits_[b].last_below < visits_[b].left;
  }

  /// One attempt at a diagram, under one order of the variables.
  struct Attempt {
    Order order = Order::along_paths;
    Bdd bdd;
    std::vector<std::size_t> variables;
    std::map<std::size_t, Bdd::Id> functions;
    Bdd::Id whole = Bdd::kFalse;
    std::size_t size = SIZE_MAX;
  };

  void collect(std::size_t b, Attempt& attempt) const {
    const Block& block = blocks_[b];
    std::vector<int> order(block.children.size());
    std::iota(order.begin(), order.end(), 0);
    if (block.kind == Block::Kind::arrows) order = in_order(block, attempt.order);
    for (const int position : order) {
      const std::size_t child = block.children[static_cast<std::size_t>(position)];
      if (!attempt.functions.try_emplace(child, Bdd::kFalse).second) continue;
      stands_alone(child) ? attempt.variables.push_back(child) : collect(child, attempt);
    }
  }

  Bdd::Id function_of(std::size_t b, Attempt& attempt) const {
    if (const Bdd::Id known = attempt.functions[b]; known != Bdd::kFalse) return known;
    const Block& block = blocks_[b];
    std::vector<Bdd::Id> children;
    children.reserve(block.children.size());
    for (const std::size_t child : block.children) children.push_back(function_of(child, attempt));
    return attempt.functions[b] = block.kind == Block::Kind::arrows
                                      ? connected(block, attempt.order, children, attempt.bdd)
                                      : at_least(block.needed, children, attempt.bdd);
  }

  static Bdd::Id at_least(int needed, const std::vector<Bdd::Id>& children, Bdd& bdd) {
    const auto k = static_cast<std::size_t>(needed);
    std::vector<Bdd::Id> enough(k + 1, Bdd::kFalse);  // [w]: w of the children from here on work.
    enough[0] = Bdd::kTrue;
    for (std::size_t c = children.size(); c-- > 0;) {
      for (std::size_t w = std::min(k, children.size() - c); w > 0 && w + c >= k; --w) {
        enough[w] = bdd.either(bdd.both(children[c], enough[w - 1]), enough[w]);
      }
    }
    return enough[k];
  }

  Module through_a_diagram(std::size_t b) {
    Attempt best;
    std::vector<std::size_t> first_order;
    const bool is_formula = blocks_[b].kind != Block::Kind::arrows;
    const std::vector<Order> orders =
        is_formula ? std::vector{Order::along_paths, Order::by_layers} : orders_for(blocks_[b]);
    for (const Order order : orders) {
      // Around cycles, following the arrows is slow, and so the last resort.
      if (order == Order::along_paths && best.size < SIZE_MAX) break;
      Attempt attempt;
      attempt.order = order;
      collect(b, attempt);
      // A formula has no layers, so its second order is the catalog's.
      if (order == Order::by_layers && is_formula) std::ranges::sort(attempt.variables);
      if (attempt.variables == first_order && order != Order::along_paths) continue;
      if (attempt.variables.size() > kMaxStructureSubsystems) throw Bdd::TooLarge{};
      first_order = attempt.variables;
      try {
        for (std::uint32_t v = 0; v < attempt.variables.size(); ++v)
          attempt.functions[attempt.variables[v]] = attempt.bdd.variable(v);
        attempt.whole = function_of(b, attempt);
        attempt.size = attempt.bdd.nodes_of(attempt.whole).size();
      } catch (const Bdd::TooLarge&) {
        continue;
      }
      if (attempt.size < best.size) best = std::move(attempt);
      if (best.size == best.variables.size()) break;
    }
    if (best.size == SIZE_MAX) throw Bdd::TooLarge{};
    std::vector<Module> variables;
    variables.reserve(best.variables.size());
    for (const std::size_t child : best.variables) variables.push_back(module_of(child));
    return decompose(best.bdd, best.whole, std::move(variables));
  }

  const std::vector<Block>& blocks_;
  std::vector<Visits> visits_;
  std::size_t clock_ = 0;
};

void survey(const Module& module, std::vector<std::size_t>& around, std::size_t depth,
            Layout& layout) {
  if (depth > 2 * kMaxNesting) reject("the structure is nested more than {} deep", kMaxNesting);
  if (module.kind == Module::Kind::subsystem) layout.copied_in[module.index] = around;
  if (module.kind == Module::Kind::network && module.children.size() == 1) {
    module.for_each_subsystem([&](std::size_t i) {
      layout.notes.push_back(
          fmt::format("subsystem {} is in the structure, but the system never depends on it",
                      quote(layout.subsystems[i])));
    });
  }
  if (module.kind == Module::Kind::copies) {
    around.push_back(module.index);
    layout.least_copies[module.index] = module.least;
    layout.most_copies[module.index] = module.most;
  }
  for (const Module& child : module.children) survey(child, around, depth + 1, layout);
  if (module.kind == Module::Kind::copies) around.pop_back();
}

}  // namespace

void find_modules(Layout& layout) {
  Module system{Module::Kind::series};
  try {
    system = ModuleFinder(layout.blocks).module_of(layout.blocks.size() - 1);
  } catch (const Bdd::TooLarge&) {
    reject(
        "the structure is too tangled: its decision diagram passes the limit of {} nodes across, "
        "or 250,000 in all",
        kMaxDiagramWidth);
  }
  layout.copied_in.resize(layout.subsystems.size());
  layout.least_copies.resize(layout.copied_blocks.size());
  layout.most_copies.resize(layout.copied_blocks.size());
  std::vector<std::size_t> around;
  survey(system, around, 0, layout);
  if (system.kind == Module::Kind::series) {
    layout.series = std::move(system.children);
  } else {
    layout.series.push_back(std::move(system));
  }
  layout.is_series = std::ranges::count(layout.series, Module::Kind::subsystem, &Module::kind) ==
                     std::ssize(layout.series);
  if (!layout.is_series && layout.subsystems.size() > kMaxStructureSubsystems) {
    reject("a structure that is no plain series may have at most {} subsystems",
           kMaxStructureSubsystems);
  }
}

}  // namespace rap
