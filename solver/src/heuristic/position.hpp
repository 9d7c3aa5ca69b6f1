#pragma once

#include <map>
#include <span>

#include "heuristic/aim.hpp"
#include "heuristic/moves.hpp"
#include "knapsack/integer_problem.hpp"

namespace rap::heuristic {

/// A design that keeps each subsystem's own rules but may exceed the rows, with what it is worth
/// and the moves from it. Of the problem it reads the rows, the schemes and the catalog's rules,
/// and none of the caps or dominance that the proofs rely on.
class Position {
 public:
  Position(const IntegerProblem& problem, const Aim& aim, Reach reach, Watch& watch);

  /// The fewest units that let each subsystem work, or nothing if one cannot be equipped.
  std::optional<Design> bare_design();
  void go_to(Design design);

  /// The moves that a subsystem's own rules allow. Valid until the position changes.
  std::span<const Move> moves(std::size_t i);
  /// Returns the move that leads back.
  Move make(std::size_t i, const Move& move);
  /// Returns false, and changes nothing, if the block cannot have that many more copies.
  bool add_copies(std::size_t block, int more);

  [[nodiscard]] const IntegerProblem& problem() const { return problem_; }
  [[nodiscard]] const Aim& aim() const { return aim_; }
  [[nodiscard]] const Design& design() const { return design_; }
  [[nodiscard]] const std::vector<int>& copies() const {
    return copies_in(problem_.problem(), design_);
  }
  [[nodiscard]] std::size_t blocks() const { return copies().size(); }
  [[nodiscard]] double loss() const { return loss_; }
  [[nodiscard]] double value() const { return aim_.value(loss_, cost()); }
  [[nodiscard]] bool is_feasible() const;
  /// Per row, the use less the capacity. Doubles add the amounts of nearly all problems exactly.
  [[nodiscard]] const std::vector<double>& excess() const { return excess_; }

  /// The rows in which a subsystem has a part.
  std::span<const std::size_t> rows_of(std::size_t i);
  [[nodiscard]] double more_use(std::size_t i, const Move& move, std::size_t row) const {
    const std::size_t first = problem_.subsystems()[i].first;
    const double one =
        problem_.rows()[row].table
            ? more_by_table(i, move, row)
            : static_cast<double>(problem_.amounts(first + move.to)[row]) * move.more -
                  static_cast<double>(problem_.amounts(first + move.from)[row]) * move.fewer;
    return one * problem_.rows()[row].multiple(sites_[i].instances);
  }
  [[nodiscard]] double cost() const { return cost_; }
  [[nodiscard]] double more_cost(std::size_t i, const Move& move) const {
    return aim_.counts_cost() ? more_use(i, move, 0) : 0;
  }

 private:
  /// What is known of one subsystem.
  struct Site {
    std::size_t module = 0;
    int instances = 1;
    bool listed = false;  // Whether `moves` are those from the present counts.
    std::vector<Move> moves{};
    std::vector<std::size_t> rows{};
    std::map<std::vector<int>, double> known_losses{};
  };

  [[nodiscard]] double more_by_table(std::size_t i, const Move& move, std::size_t row) const;
  [[nodiscard]] bool allows(std::size_t i, const std::vector<int>& counts) const;
  /// Of counts that the rules allow; nothing if they install too little or lose too much.
  std::optional<double> loss_of(std::size_t i, const std::vector<int>& counts);
  /// Adds units of one component, and of the next ones as stock runs out, until `loss_of` has one.
  std::optional<double> fill_up(std::size_t i, std::size_t first, std::vector<int>& counts);
  double ask_scheme(std::size_t i);
  void list_moves(std::size_t i);
  void rate_module(std::size_t m);
  void rate_moves(std::size_t m);
  void count_use();
  void add_losses();

  const IntegerProblem& problem_;
  Aim aim_;
  Reach reach_;
  Watch& watch_;
  Design design_;
  std::vector<Site> sites_;
  std::vector<double> losses_;       // Per subsystem.
  std::vector<double> importances_;  // Per subsystem, within its module.
  std::vector<double> module_losses_;
  std::vector<bool> rated_;  // Per module: whether its moves have their `change`.
  std::vector<double> excess_;
  double loss_ = 0;
  double cost_ = 0;
  std::vector<int> counts_;
  std::vector<Part> parts_;
  std::vector<double> sizes_;
  std::vector<Move> proposed_;
};

}  // namespace rap::heuristic
