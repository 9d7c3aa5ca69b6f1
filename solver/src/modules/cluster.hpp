#pragma once

#include "modules/cluster_member.hpp"

namespace rap {

/// Lists subsystems in series that constraints tie together, as one module. Keeping those
/// constraints here spares the search a row for each, and gives a far better bound than prices.
///
/// A rule is *active* once it has been found to matter, and active rules join members into
/// *fragments*.
class ClusterLister {
 public:
  ClusterLister(const IntegerProblem& problem, std::size_t m, std::span<const double> prices,
                Lister& lister, Watch& watch);

  /// As for a Lister, but it closes a fragment of the menu after each of its own fragments but the
  /// last.
  void list(double cap, Menu& menu);
  double cheapest(double known, Menu& menu);

 private:
  using Member = modules::ClusterMember;
  struct Fragment {
    std::vector<std::size_t> members;  // In the order of the graph's layers.
    modules::RuleGraph graph;
  };

  bool settle(double most_excess);
  bool solve_fragments();
  std::vector<std::size_t> fragment_from(std::size_t first, std::vector<bool>& placed) const;
  bool activate_broken();
  bool drop_hopeless();
  bool activate_breakable();
  void list_fragment(const Fragment& fragment, Menu& menu);
  /// Adds one item of each of some members as one item of a menu, if it is within `room`.
  void add_sum(std::span<const std::size_t> members, std::span<const std::size_t> items,
               std::span<const Amount> room, Menu& menu) const;

  const IntegerProblem& problem_;
  std::span<const double> prices_;
  Watch& watch_;
  std::vector<Member> members_;
  std::vector<Amount> capacities_;  // Per rule, as are the next two.
  std::vector<std::vector<std::size_t>> members_of_;
  std::vector<bool> active_;
  double least_cost_ = 0;
  double rounding_ = 0;

  double most_excess_ = 0;
  double least_excess_ = 0;  // Under the active rules.
  std::vector<Fragment> fragments_;
  std::vector<Member::Choice> cheapest_;  // Per member.
};

}  // namespace rap
