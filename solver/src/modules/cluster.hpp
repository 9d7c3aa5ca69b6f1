#pragma once

#include "configurations/lister.hpp"

namespace rap {

/// Lists a few subsystems in series that constraints tie together, as one module. Keeping those
/// constraints here spares the search a row for each, and gives a far better bound than prices.
class ClusterLister {
 public:
  ClusterLister(const IntegerProblem& problem, std::size_t m, std::span<const double> prices,
                Lister& lister, Watch& watch);

  /// As for a Lister.
  void list(double cap, Menu& menu);
  double cheapest(double known, Menu& menu);

 private:
  struct Member {
    std::size_t subsystem;
    double least_cost;
    Menu menu;
    std::vector<std::pair<double, std::size_t>> by_excess{};
  };

  /// Lists each member within `window` of its cheapest.
  void list_members(double window);
  void combine(std::size_t member, double excess);
  [[nodiscard]] bool obeys(const IntegerProblem::Rule& rule) const;
  void accept(double excess);

  const IntegerProblem& problem_;
  const std::vector<IntegerProblem::Rule>& rules_;
  std::vector<Amount> room_;
  std::span<const double> prices_;
  Lister& lister_;
  Watch& watch_;
  std::vector<Member> members_;
  double least_cost_ = 0;
  double rounding_ = 0;

  double window_ = 0;
  bool improving_ = false;
  std::vector<std::size_t> items_;
  std::vector<Part> parts_;
  Menu found_;
};

}  // namespace rap
