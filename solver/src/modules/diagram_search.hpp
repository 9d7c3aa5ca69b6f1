#pragma once

#include "modules/box.hpp"

namespace rap::modules {

/// Goes through the designs of a box one level at a time, depth first and best bound first. A
/// partial design is a chance for each node of its level.
class DiagramSearch {
 public:
  explicit DiagramSearch(NetworkQuery& query);

  /// Whether the best that each level offers, all taken together, is not good enough.
  bool rules_out(const Box& box);
  /// Adds the box's designs that the query wants.
  void run(const Box& box);

 private:
  /// What the picks so far add up to, or the least that those to come can.
  struct Sums {
    double price = 0;
    double size = 0;
    double excess = 0;
  };
  struct Branch {
    double fails;  // A bound.
    Sums sums;
    std::size_t item;
  };
  struct Level {
    std::vector<double> reach;
    std::vector<double> least_fails;  // From each node.
    Sums least;                       // From here on.
    // The chances of the next level's nodes and of having failed, if this child works or fails.
    std::vector<double> if_works;
    std::vector<double> if_fails;
    double failed_if_works = 0;
    double failed_if_fails = 0;
    std::vector<Branch> branches;
  };

  void descend(const Box& box, std::size_t level, double failed, const Sums& sums);
  void split(std::size_t level, double failed);
  void find_branches(const Box& box, std::size_t level, const Sums& sums);
  /// Sets the next level's slack. Returns whether the item fits.
  bool takes(std::size_t level, std::size_t item);
  /// For a branch that leads to `level`.
  [[nodiscard]] bool is_hopeless(std::size_t level, const Branch& branch) const;
  void accept(const Sums& sums);

  NetworkQuery& query_;
  std::size_t rows_;
  std::vector<Amount> least_use_;  // Per level and row.
  std::vector<Amount> slack_;      // Beyond that, before each level.
  std::vector<Level> levels_;
  std::vector<std::size_t> items_;
  double most_fails_;
};

}  // namespace rap::modules
