#pragma once

#include "exact/choice/options.hpp"
#include "exact/choice/tangent.hpp"
#include "rap/result.hpp"

namespace rap::exact {

/// Some of the designs, and what is known of them.
struct Region {
  std::vector<std::vector<std::size_t>> pieces;  ///< By subsystem.
  std::vector<int> copies;
  double bound = 0;
  // Where the last bound was found, for the next to start from.
  std::vector<double> prices{};
  std::vector<double> odds{};
  int depth = 0;
  /// How closely its bound is worked out, once its counts are decided. Most regions fall at the
  /// first.
  static constexpr double kFirstGap = 1e-3;
  double wanted_gap = kFirstGap;

  [[nodiscard]] std::size_t undecided() const;
};

/// The Lagrangian bound on a region: each subsystem on its own, at prices for the rows and under a
/// tangent to the structure.
class ChoiceRelaxation {
 public:
  /// One whole design among those that the bound mixes.
  struct Column {
    std::vector<Options::Least> picks;  ///< By subsystem.
    double cost = 0;                    ///< Under the tangent.
    std::vector<double> use;
  };
  using Combination = std::vector<std::pair<std::size_t, double>>;

  ChoiceRelaxation(const IntegerProblem& problem, Options& options, Region& region, Watch& watch);

  /// Raises the region's bound until it reaches `enough`, or more work would be in vain.
  void tighten(double enough, int most_rounds = 100);

  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  /// Of the columns; empty if none fits.
  [[nodiscard]] const Combination& combination() const { return combination_; }
  /// The same, with some of each row set aside.
  [[nodiscard]] Combination combination_within(std::span<const double> margins) const;
  /// Whether the bound came as close to the combination as the region wants.
  [[nodiscard]] bool is_settled() const { return is_settled_; }
  /// About the loss of that combination.
  [[nodiscard]] double estimate() const { return estimate_; }
  /// The gap that the digits of a double may leave between the bound and any design that prints.
  [[nodiscard]] double noise() const;
  /// How much of the gap to that a subsystem may be to blame for.
  [[nodiscard]] double doubt_about(std::size_t i) const;

  /// By subsystem, a bound for each piece at the region's prices; and what to add to their sum.
  struct Shares {
    std::vector<std::vector<double>> pieces;
    double rest;
  };
  /// Those that keep the sum below `enough` are sharp.
  Shares shares(double enough, double accuracy);

 private:
  void weigh(std::size_t i, const Tangent& tangent, std::span<const double> prices);
  [[nodiscard]] double rest_at(const Tangent& tangent, std::span<const double> prices,
                               double magnitude) const;
  double price(const std::vector<double>& prices, double accuracy);
  void settle_prices(double enough, double accuracy, double spread);
  void move_reference(std::vector<double> pull);
  [[nodiscard]] std::vector<double> mean_odds() const;
  [[nodiscard]] double loss_of_combination(const std::vector<double>& odds) const;

  const IntegerProblem& problem_;
  Options& options_;
  Region& region_;
  Watch& watch_;
  std::vector<bool> is_lone_;
  std::vector<bool> frozen_;
  std::vector<int> instances_;
  std::vector<double> odds_;       // The reference of `tangent_`.
  std::vector<double> last_odds_;  // Both at its last move.
  std::vector<double> last_pull_;
  Tangent tangent_;
  std::vector<Column> columns_;
  Combination combination_;
  std::vector<double> last_prices_;
  double estimate_ = kInfinity;
  bool is_settled_ = false;
  double best_ = -kInfinity;  // Of the bounds found here.
  std::vector<double> weights_;
};

/// No design that works loses more.
inline constexpr double kMostChoiceLoss = 1e8;

}  // namespace rap::exact
