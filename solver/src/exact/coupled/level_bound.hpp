#pragma once

#include "exact/coupled/stages.hpp"

namespace rap::exact {

/// Bounds the loss of a partial design by letting each level choose the rest for itself. Only one
/// weighted sum of the resources limits that choice, counted in whole bins.
class LevelBound {
 public:
  /// `stages` have the uses of all copies. Only the resources' prices count.
  LevelBound(const IntegerProblem& problem, const std::vector<Stage>& stages,
             const std::vector<int>& copies, std::vector<double> prices, Watch& watch);

  /// What is left to spend before any choice, in bins, and what a choice takes of it.
  [[nodiscard]] double slack() const { return static_cast<double>(bins_) - 0.5; }
  [[nodiscard]] double weight(std::size_t stage, std::size_t item) const {
    return weights_[stage][item];
  }

  /// With `items` chosen up to a stage, and `left` to spend on the later ones. The calls for a
  /// stage must follow one for the stage before, with the same items.
  double after(std::size_t stage, std::span<const std::size_t> items, double left);

 private:
  using Row = std::span<const double>;

  void weigh(std::vector<double> prices);
  void fill(std::size_t stage);
  [[nodiscard]] Row row(const std::vector<double>& table, std::size_t index) const {
    return Row(table).subspan(index * levels_, levels_);
  }
  [[nodiscard]] bool ends_module(std::size_t stage) const {
    return stage + 1 == stages_.size() || stages_[stage + 1].module != stages_[stage].module;
  }
  /// Of the module that starts at `first`, with its members from `open` on at their best.
  Row module_odds(std::size_t first, std::size_t open, std::span<const std::size_t> items,
                  std::size_t bin);

  const IntegerProblem& problem_;
  const std::vector<Stage>& stages_;
  const std::vector<int>& copies_;
  Watch& watch_;
  std::size_t levels_;
  std::size_t bins_;
  std::vector<double> shares_;
  std::vector<std::size_t> firsts_;  // Per stage, the first of its module.
  std::vector<std::vector<double>> weights_;
  // By bin and level: the least odds of a member, and of all modules from a first stage on.
  std::vector<std::vector<double>> alone_;
  std::vector<std::vector<double>> onward_;
  std::vector<double> before_;  // By first stage and level: the odds of the modules chosen.
  std::vector<double> losses_;
  std::vector<double> odds_;
};

}  // namespace rap::exact
