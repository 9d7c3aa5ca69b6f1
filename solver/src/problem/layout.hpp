#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <utility>
#include "rap/design.hpp"

namespace rap {

/// A piece of a structure as its file has it. The checker and the pictures work from these.
struct Block {
  enum class Kind { subsystem, at_least, copies, arrows };
  /// Ends of arrows are positions in `children`, or one of these.
  static constexpr int kIn = -1;
  static constexpr int kOut = -2;

  Kind kind;
  std::size_t index = 0;                ///< Of the subsystem, or among the copied blocks.
  std::vector<std::size_t> children{};  ///< Earlier blocks. One may have several parents.
  int needed = 1;                       ///< Of the children, or of the copies.
  int least = 1;                        ///< Copies.
  int most = 1;
  std::vector<std::pair<int, int>> arrows{};
  std::string name{};  ///< Of a formula that has one.
  /// The arrows as written, with junctions numbered after the children. In `arrows`, what meets at
  /// a junction is joined directly.
  std::vector<std::pair<int, int>> wires{};
  int junctions = 0;
};

/// A decision diagram with one level for each child of a module.
struct Diagram {
  static constexpr int kFails = -1;
  static constexpr int kWorks = -2;

  /// Where a child's state leads: a node of the next level, or one of the two ends.
  struct Node {
    int if_works;
    int if_fails;
  };
  /// The first level has one node. Node 0 is where a level is reached if all before it work.
  std::vector<std::vector<Node>> levels;
};

/// A piece of a structure that shares no hardware with the rest. The search works from these.
struct Module {
  enum class Kind { subsystem, series, parallel, copies, network };

  Kind kind;
  std::size_t index = 0;  ///< As in a Block, and so are the next three.
  int needed = 1;
  int least = 1;
  int most = 1;
  std::vector<Module> children{};
  Diagram diagram{};

  template <typename Visit>
  void for_each_subsystem(const Visit& visit) const {
    if (kind == Kind::subsystem) visit(index);
    for (const Module& child : children) child.for_each_subsystem(visit);
  }
};

struct Layout {
  std::vector<std::string> subsystems;  ///< The catalog's names.
  std::vector<Block> blocks;            ///< The last is the system.
  std::vector<std::string> copied_blocks;
  std::vector<std::string> notes;

  std::vector<Module> series{};  ///< The system works when all of these do.
  bool is_series = true;         ///< Each of them is one subsystem.
  /// Per copied block, its fewest and most copies; and per subsystem, the copied blocks around it.
  std::vector<int> least_copies{};
  std::vector<int> most_copies{};
  std::vector<std::vector<std::size_t>> copied_in{};
  std::string text{};  ///< As it was read.

  /// How often a subsystem is built, with these numbers of copies.
  [[nodiscard]] int instances(std::size_t subsystem, const std::vector<int>& copies) const {
    int product = 1;
    for (const std::size_t block : copied_in[subsystem]) product *= copies[block];
    return product;
  }
  /// Per subsystem, whether the system fails if it alone does, with any number of copies.
  [[nodiscard]] std::vector<bool> single_points_of_failure() const;
};

/// Of each copied block; empty if there is none.
const std::vector<int>& least_copies(const Problem& problem);
const std::vector<int>& most_copies(const Problem& problem);
const std::vector<int>& copies_in(const Problem& problem, const Design& design);
void set_copies(Design& design, std::size_t block, int copies);

/// How often a subsystem is built with these copies: once, unless it is in a copied block.
int instances_with(const Problem& problem, const std::vector<int>& copies, std::size_t subsystem);
/// The same in a design, at the fewest copies that are allowed, and at the most.
int instances_in(const Problem& problem, const Design& design, std::size_t subsystem);
int least_instances(const Problem& problem, std::size_t subsystem);
int most_instances(const Problem& problem, std::size_t subsystem);

/// Calls visit(copies) for every choice of copies from `least` to `most`.
template <typename Visit>
void for_each_choice_of_copies(const std::vector<int>& least, const std::vector<int>& most,
                               const Visit& visit) {
  for (std::vector<int> copies = least;;) {
    visit(std::as_const(copies));
    std::size_t block = 0;
    for (; block < copies.size() && copies[block] == most[block]; ++block)
      copies[block] = least[block];
    if (block == copies.size()) return;
    ++copies[block];
  }
}

/// A design with no units, and by default the fewest copies.
Design empty_design(const Problem& problem, const std::vector<int>& copies);
Design empty_design(const Problem& problem);

}  // namespace rap
