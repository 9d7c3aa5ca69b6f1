// The checker's own way through a structure. It reads the blocks as they were written, turns them
// into and/or gates, and conditions on one subsystem after another, merging equal remainders. It
// takes nothing from the modules but their order, which affects only its speed.

#include <algorithm>
#include <climits>
#include <map>
#include <numeric>
#include <set>
#include <unordered_map>
#include <utility>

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

/// The gate for "some path of working blocks leads out". A block that fails is struck from the
/// network, and one that works is bridged: what led to it now leads to what it led to.
class PathGates {
 public:
  PathGates(const Block& diagram, const std::vector<Gates::Id>& blocks, Gates& gates)
      : gates_(gates) {
    std::vector<std::size_t> by_rank(blocks.size());
    std::iota(by_rank.begin(), by_rank.end(), 0);
    std::ranges::stable_sort(by_rank, {},
                             [&](std::size_t b) { return gates.first_rank(blocks[b]); });
    std::map<int, int> turn{{Block::kIn, kSource}, {Block::kOut, kSink}};
    for (const std::size_t b : by_rank) {
      turn[static_cast<int>(b)] = static_cast<int>(blocks_.size());
      blocks_.push_back(blocks[b]);
    }
    tails_.resize(blocks.size());
    heads_.resize(blocks.size());
    for (const auto& arrow : diagram.arrows) {
      const int tail = turn[arrow.first];
      const int head = turn[arrow.second];
      if (tail < head) heads_[static_cast<std::size_t>(tail)].push_back(head);
      if (head < tail) tails_[static_cast<std::size_t>(head)].push_back(tail);
    }
    known_.resize(blocks.size());
  }

  Gates::Id whole() { return from(0, {}); }

 private:
  // Blocks are numbered by their turn, and the two ends never have theirs.
  static constexpr int kSource = INT_MAX - 1;
  static constexpr int kSink = INT_MAX;
  /// Sorted, as (tail, head).
  using Bridges = std::vector<std::pair<int, int>>;

  Gates::Id from(std::size_t turn, const Bridges& bridges) {
    if (std::ranges::binary_search(bridges, std::pair(kSource, kSink))) return Gates::kAlways;
    if (turn == blocks_.size()) return Gates::kNever;
    checkpoint();
    const auto [entry, is_new] = known_[turn].try_emplace(bridges);
    if (!is_new) return entry->second;
    if ((held_ += bridges.size() + 8) > 200'000'000)
      reject("the structure is too tangled to recheck");
    std::vector<int> tails = tails_[turn];
    std::vector<int> heads = heads_[turn];
    Bridges struck;
    for (const auto& [tail, head] : bridges) {
      if (std::cmp_equal(tail, turn)) {
        heads.push_back(head);
      } else if (std::cmp_equal(head, turn)) {
        tails.push_back(tail);
      } else {
        struck.emplace_back(tail, head);
      }
    }
    const Gates::Id through = from(turn + 1, bridged(struck, tails, heads));
    return entry->second = gates_.choice(blocks_[turn], through, from(turn + 1, struck));
  }

  static Bridges bridged(Bridges bridges, const std::vector<int>& tails,
                         const std::vector<int>& heads) {
    for (const int tail : tails) {
      for (const int head : heads) {
        if (tail != head) bridges.emplace_back(tail, head);
      }
    }
    std::vector<int> fed;
    std::vector<int> drained;
    for (const auto& [tail, head] : bridges) {
      if (tail == kSource) fed.push_back(head);
      if (head == kSink) drained.push_back(tail);
    }
    // A path through such a bridge could as well start or end there.
    std::erase_if(bridges, [&](const std::pair<int, int>& bridge) {
      return (bridge.first != kSource && std::ranges::count(fed, bridge.second) > 0) ||
             (bridge.second != kSink && std::ranges::count(drained, bridge.first) > 0);
    });
    std::ranges::sort(bridges);
    bridges.erase(std::unique(bridges.begin(), bridges.end()), bridges.end());
    return bridges;
  }

  Gates& gates_;
  std::vector<Gates::Id> blocks_;
  // As written, toward the blocks whose turn is later.
  std::vector<std::vector<int>> tails_;
  std::vector<std::vector<int>> heads_;
  std::vector<std::map<Bridges, Gates::Id>> known_;
  std::size_t held_ = 0;
};

class Circuit {
 public:
  Circuit(const SubsystemChances& chances, const Layout& layout, const std::vector<int>& copies,
          const std::vector<std::size_t>& ranks)
      : chances_(chances), layout_(layout), copies_(copies), ranks_(ranks) {}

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
    const Chance one = Circuit(chances_, layout_, copies_, ranks_).works(block.children.front());
    const int copies = copies_[block.index];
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
      inputs_[rank] = leaf == b ? chances_(block.index) : copies_work(block);
      return gate_of_block_[b] = gates_.input(rank);
    }
    std::vector<Gates::Id> inputs;
    inputs.reserve(block.children.size());
    for (const std::size_t child : block.children) inputs.push_back(gate_of(child));
    return gate_of_block_[b] = block.kind == Block::Kind::arrows
                                   ? PathGates(block, inputs, gates_).whole()
                                   : at_least(block.needed, inputs);
  }

  const SubsystemChances& chances_;
  const Layout& layout_;
  const std::vector<int>& copies_;
  const std::vector<std::size_t>& ranks_;
  Gates gates_;
  std::unordered_map<std::size_t, Gates::Id> gate_of_block_;
  std::map<std::size_t, Chance> inputs_;
};

bool needs_every_subsystem(const Layout& layout) {
  return std::ranges::all_of(layout.blocks, [](const Block& block) {
    // Every block is on a path, so with one arrow out of each they form a chain.
    if (block.kind == Block::Kind::arrows) return block.arrows.size() == block.children.size() + 1;
    return block.kind == Block::Kind::subsystem ||
           (block.kind == Block::Kind::at_least && block.needed == std::ssize(block.children));
  });
}

/// By halves, which keeps the factors of like size and the whole product fast.
Chance series_works(const SubsystemChances& works, std::size_t first, std::size_t last) {
  if (last - first == 1) return works(first);
  const std::size_t middle = (first + last) / 2;
  Chance left = series_works(works, first, middle);
  const Chance right = series_works(works, middle, last);
  if (last - first > 64) checkpoint_now();
  left.numerator *= right.numerator;
  left.places += right.places;
  return left;
}

}  // namespace

Chance system_works(const Problem& problem, const SubsystemChances& works,
                    const std::vector<int>& copies) {
  const std::optional<Structure>& structure = problem.structure();
  if (!structure || needs_every_subsystem(structure->layout()))
    return series_works(works, 0, problem.subsystems().size());
  const Layout& layout = structure->layout();
  std::vector<std::size_t> order;
  for (const Module& module : layout.series)
    module.for_each_subsystem([&](std::size_t i) { order.push_back(i); });
  std::vector<std::size_t> ranks(layout.subsystems.size());
  for (std::size_t rank = 0; rank < order.size(); ++rank) ranks[order[rank]] = rank;
  if (std::set(ranks.begin(), ranks.end()).size() != ranks.size())
    throw std::logic_error("the modules do not hold every subsystem");
  return Circuit(works, layout, copies, ranks).works(layout.blocks.size() - 1);
}

}  // namespace rap::checker
