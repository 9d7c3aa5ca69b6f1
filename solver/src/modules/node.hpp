#pragma once

#include <functional>
#include <memory>

#include "configurations/lister.hpp"
#include "modules/front.hpp"

namespace rap::modules {

/// What the nodes of one compound module share.
struct Setting {
  const IntegerProblem& problem;
  std::span<const double> prices;
  Lister& lister;
  Pareto& pareto;
  Watch& watch;
};

/// Where a module stands in the one above it.
struct Place {
  double most_slope;  ///< The priced cost never rises faster with its chance of failure.
  int instances = 1;
};

/// What is asked of the outermost node, beyond its lines.
struct Goal {
  double most_loss = kInfinity;
  /// It is the whole system, so only its best within the room is wanted: `most_loss` falls with
  /// each find, and each find is better than those before.
  bool only_best = false;
  double best_size = kInfinity;
  /// With `only_best`: told of lower bounds on the loss of the designs that are not found yet.
  std::function<void(double)> prove = [](double) {};

  /// Whether to keep something that is wanted otherwise.
  bool admits(double loss, double size);
  /// Above this chance of failure nothing is admitted.
  [[nodiscard]] double most_fails() const {
    return -std::expm1(-most_loss) * (1 + kModuleRounding) + kLeastFailure;
  }
};

/// A module at some prices.
class Node {
 public:
  Node(const Setting& setting, std::vector<Amount> room, const Place& place)
      : setting_(setting), room_(std::move(room)), place_(place) {}
  virtual ~Node() = default;

  /// For every slope up to the place's, it has a cheapest way to equip the module. Limits count
  /// only for each subsystem on its own. Empty if there is no way.
  const Front& hull() {
    if (!hull_) hull_ = find_hull();
    return *hull_;
  }

  /// A lower bound on price + slope * F. Adds some ways that come near it.
  virtual double cheapest(double slope, Front& found);

  /// Adds the undominated ways that the lines want and that fit in the room.
  virtual void list(const std::vector<Line>& lines, Goal& goal, Front& found) = 0;
  Front list(const Envelope& envelope);

 protected:
  virtual Front find_hull() = 0;
  /// Adds the undominated items of `candidates` that the goal admits.
  void keep_undominated(const Front& candidates, Goal& goal, Front& found) const;
  [[nodiscard]] std::size_t rows() const { return room_.size(); }

  const Setting& setting_;
  std::vector<Amount> room_;
  Place place_;

 private:
  std::optional<Front> hull_;
};

std::unique_ptr<Node> node_for(const Setting& setting, const Module& module, const Place& place);

// One for each file of this folder that defines a kind of node.
std::unique_ptr<Node> leaf_node(const Setting& setting, const Module& module, const Place& place);
std::unique_ptr<Node> pair_node(const Setting& setting, std::span<const Module> modules,
                                bool series, const Place& place);
std::unique_ptr<Node> copies_node(const Setting& setting, const Module& module, const Place& place);
std::unique_ptr<Node> network_node(const Setting& setting, const Module& module,
                                   const Place& place);

}  // namespace rap::modules
