// The checker's own way through a structure. It reads the blocks as they were written, turns them
// into and/or gates, and conditions on one subsystem after another, merging equal remainders. It
// takes nothing from the modules but their order, which affects only its speed.

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>

#include "checker/chance.hpp"
#include "problem/layout.hpp"
#include "support/checkpoint.hpp"
#include "support/reject.hpp"

namespace rap::checker {
namespace {

class Gates {
 public:
  using Id = std::size_t;
  static constexpr Id kNever = 0;
  static constexpr Id kAlways = 1;

  Id input(std::size_t rank) { return intern({Type::input, rank, 0, 0}); }
  Id all(Id a, Id b) { return gate(Type::all, a, b); }
  Id any(Id a, Id b) { return gate(Type::any, a, b); }
  /// `a` if `condition` works, and otherwise `b`. Setting the condition then leaves one of them as
  /// it is, where and/or gates would leave a new remainder that only means the same.
  Id choice(Id condition, Id a, Id b) {
    if (condition <= kAlways || a == b) return condition == kNever ? b : a;
    if (a == kAlways) return any(condition, b);
    if (b == kNever) return all(condition, a);
    return intern({Type::choice, std::min({gates_[condition].rank, gates_[a].rank, gates_[b].rank}),
                   a, b, condition});
  }
  [[nodiscard]] std::size_t first_rank(Id g) const { return gates_[g].rank; }

  /// What remains when the first input is set. `known` serves one input and value.
  Id given(Id g, std::size_t rank, bool works, std::unordered_map<Id, Id>& known) {
    const Gate at = gates_[g];
    if (at.rank != rank) return g;
    if (at.type == Type::input) return works ? kAlways : kNever;
    if (const auto found = known.find(g); found != known.end()) return found->second;
    if (at.type == Type::choice) {
      const Id condition = given(at.condition, rank, works, known);
      if (condition <= kAlways)
        return known[g] = given(condition == kAlways ? at.a : at.b, rank, works, known);
      const Id a = given(at.a, rank, works, known);
      return known[g] = choice(condition, a, given(at.b, rank, works, known));
    }
    const Id a = given(at.a, rank, works, known);
    return known[g] = gate(at.type, a, given(at.b, rank, works, known));
  }

 private:
  enum class Type { input, all, any, choice };
  struct Gate {
    Type type;
    std::size_t rank;  // The lowest among its inputs.
    Id a;
    Id b;
    Id condition = 0;
  };

  Id gate(Type type, Id a, Id b) {
    if (a > b) std::swap(a, b);
    const Id decisive = type == Type::all ? kNever : kAlways;
    if (a <= kAlways || a == b) return a == decisive ? a : b;
    if (gates_[b].type != Type::input && gates_[b].type != Type::choice &&
        (gates_[b].a == a || gates_[b].b == a))
      return gates_[b].type == type ? b : a;
    return intern({type, std::min(gates_[a].rank, gates_[b].rank), a, b});
  }

  Id intern(const Gate& gate) {
    constexpr std::size_t kMostGates = 3'000'000;
    checkpoint();
    if (gates_.size() > kMostGates) reject("the structure is too tangled to recheck");
    const auto [entry, is_new] =
        ids_.try_emplace({gate.type, gate.rank, gate.a, gate.b, gate.condition}, gates_.size());
    if (is_new) gates_.push_back(gate);
    return entry->second;
  }

  std::vector<Gate> gates_{{Type::input, SIZE_MAX, 0, 0}, {Type::input, SIZE_MAX, 0, 0}};
  std::map<std::tuple<Type, std::size_t, Id, Id, Id>, Id> ids_;
};

/// The gate for "some path of working blocks leads out", built by deciding one block at a time
/// among those that the working blocks so far point at.
class PathGates {
 public:
  PathGates(const Block& diagram, const std::vector<Gates::Id>& blocks, Gates& gates)
      : blocks_(blocks), gates_(gates) {
    for (const auto& [from, to] : diagram.arrows) successors_[from].push_back(to);
    in_order_ = std::ranges::all_of(diagram.arrows, [&](const auto& arrow) {
      return arrow.first < 0 || arrow.second < 0 || key(arrow.first) < key(arrow.second);
    });
  }

  Gates::Id whole() { return passing(Block::kIn, {}, {}); }

 private:
  using Nodes = std::set<std::pair<std::size_t, int>>;

  [[nodiscard]] std::pair<std::size_t, int> key(int node) const {
    return {gates_.first_rank(blocks_[static_cast<std::size_t>(node)]), node};
  }

  Gates::Id passing(int node, Nodes open, const std::set<int>& decided) {
    for (const int to : successors_[node]) {
      if (to == Block::kOut) return Gates::kAlways;
      if (!decided.contains(to)) open.insert(key(to));
    }
    return from(open, decided);
  }

  /// Of the decided blocks, only those that a path could still run into matter.
  std::set<int> still_in_the_way(const Nodes& open, const std::set<int>& decided) {
    std::set<int> met;
    std::set<int> seen;
    std::vector<int> stack;
    for (const auto& [rank, node] : open) stack.push_back(node);
    while (!in_order_ && !stack.empty()) {
      const int node = stack.back();
      stack.pop_back();
      for (const int to : successors_[node]) {
        if (decided.contains(to)) {
          met.insert(to);
        } else if (seen.insert(to).second) {
          stack.push_back(to);
        }
      }
    }
    return met;
  }

  Gates::Id from(Nodes open, const std::set<int>& all_decided) {
    if (open.empty()) return Gates::kNever;
    checkpoint();
    std::set<int> decided = still_in_the_way(open, all_decided);
    const auto [entry, is_new] = known_.try_emplace({open, decided});
    if (!is_new) return entry->second;
    const int node = open.extract(open.begin()).value().second;
    decided.insert(node);
    const Gates::Id through = passing(node, open, decided);
    return entry->second =
               gates_.choice(blocks_[static_cast<std::size_t>(node)], through, from(open, decided));
  }

  const std::vector<Gates::Id>& blocks_;
  Gates& gates_;
  std::map<int, std::vector<int>> successors_;
  bool in_order_ = false;  // No arrow points back, so no decided block is met again.
  std::map<std::pair<Nodes, std::set<int>>, Gates::Id> known_;
};

class Circuit {
 public:
  Circuit(const Problem& problem, const Layout& layout, const Design& design,
          const std::vector<std::size_t>& ranks)
      : problem_(problem), layout_(layout), design_(design), ranks_(ranks) {}

  Chance works(std::size_t block) {
    // The chance of each remainder, over 10^places.
    std::map<Gates::Id, mpz_class> remainders{{gate_of(block), 1}};
    long places = 0;
    for (const auto& [rank, chance] : inputs_) {
      std::map<Gates::Id, mpz_class> next;
      for (const bool up : {true, false}) {
        const mpz_class factor = (up ? chance : chance.complement()).numerator;
        std::unordered_map<Gates::Id, Gates::Id> known;
        for (const auto& [gate, weight] : remainders) {
          const Gates::Id rest = gates_.given(gate, rank, up, known);
          checkpoint();
          if (rest != Gates::kNever) next[rest] += weight * factor;
        }
      }
      remainders = std::move(next);
      places += chance.places;
    }
    return {remainders[Gates::kAlways], places};
  }

 private:
  Chance copies_work(const Block& block) {
    const Chance one = Circuit(problem_, layout_, design_, ranks_).works(block.children.front());
    const int copies = design_.back()[block.index];
    std::vector<Chance> exactly{{1, 0}};
    for (int copy = 0; copy < copies; ++copy) {
      checkpoint();
      exactly.push_back({0, 0});
      for (auto w = exactly.size(); w-- > 0;)
        exactly[w] = exactly[w] * one.complement() + (w > 0 ? exactly[w - 1] * one : Chance{0, 0});
    }
    Chance enough{0, 0};
    for (auto w = static_cast<std::size_t>(block.needed); w < exactly.size(); ++w)
      enough = enough + exactly[w];
    return enough;
  }

  Gates::Id at_least(int needed, std::vector<Gates::Id> inputs) {
    std::ranges::sort(inputs, std::greater{}, [&](Gates::Id g) { return gates_.first_rank(g); });
    std::vector<Gates::Id> enough(static_cast<std::size_t>(needed) + 1, Gates::kNever);
    enough[0] = Gates::kAlways;
    for (std::size_t done = 1; done <= inputs.size(); ++done) {
      const std::size_t left = inputs.size() - done;
      for (std::size_t w = std::min(done, enough.size() - 1);
           w > 0 && w + left + 1 >= enough.size(); --w) {
        enough[w] = gates_.any(gates_.all(inputs[done - 1], enough[w - 1]), enough[w]);
      }
    }
    return enough.back();
  }

  Gates::Id gate_of(std::size_t b) {
    if (const auto known = gate_of_block_.find(b); known != gate_of_block_.end())
      return known->second;
    const Block& block = layout_.blocks[b];
    if (block.kind == Block::Kind::subsystem || block.kind == Block::Kind::copies) {
      std::size_t leaf = b;
      while (!layout_.blocks[leaf].children.empty()) leaf = layout_.blocks[leaf].children.front();
      const std::size_t rank = ranks_[layout_.blocks[leaf].index];
      inputs_[rank] =
          leaf == b ? subsystem_works(problem_.subsystems()[block.index], design_[block.index])
                    : copies_work(block);
      return gate_of_block_[b] = gates_.input(rank);
    }
    std::vector<Gates::Id> inputs;
    inputs.reserve(block.children.size());
    for (const std::size_t child : block.children) inputs.push_back(gate_of(child));
    return gate_of_block_[b] = block.kind == Block::Kind::arrows
                                   ? PathGates(block, inputs, gates_).whole()
                                   : at_least(block.needed, inputs);
  }

  const Problem& problem_;
  const Layout& layout_;
  const Design& design_;
  const std::vector<std::size_t>& ranks_;
  Gates gates_;
  std::unordered_map<std::size_t, Gates::Id> gate_of_block_;
  std::map<std::size_t, Chance> inputs_;
};

}  // namespace

bool needs_every_subsystem(const Layout& layout) {
  return std::ranges::all_of(layout.blocks, [](const Block& block) {
    // Every block is on a path, so with one arrow out of each they form a chain.
    if (block.kind == Block::Kind::arrows) return block.arrows.size() == block.children.size() + 1;
    return block.kind == Block::Kind::subsystem ||
           (block.kind == Block::Kind::at_least && block.needed == std::ssize(block.children));
  });
}

Chance structure_works(const Problem& problem, const Layout& layout, const Design& design) {
  std::vector<std::size_t> order;
  for (const Module& module : layout.series)
    module.for_each_subsystem([&](std::size_t i) { order.push_back(i); });
  std::vector<std::size_t> ranks(layout.subsystems.size());
  for (std::size_t rank = 0; rank < order.size(); ++rank) ranks[order[rank]] = rank;
  if (std::set(ranks.begin(), ranks.end()).size() != ranks.size())
    throw std::logic_error("the modules do not hold every subsystem");
  return Circuit(problem, layout, design, ranks).works(layout.blocks.size() - 1);
}

}  // namespace rap::checker
