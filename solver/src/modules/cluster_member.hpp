#pragma once

#include "configurations/lister.hpp"
#include "modules/rule_graph.hpp"

namespace rap::modules {

/// A subsystem of a cluster at some prices. It lists its configurations within a window of its
/// cheapest, and one more choice stands in for all the rest: it costs the window, and suits every
/// rule as well as any configuration could.
class ClusterMember {
 public:
  struct Choice {
    double excess;           ///< Over the cheapest.
    std::size_t item;        ///< In the menu, unless it is the stand-in.
    std::uint32_t kind = 0;  ///< Its number in the last layer_for().
  };
  static constexpr std::size_t kStandIn = SIZE_MAX;

  ClusterMember(const IntegerProblem& problem, std::size_t subsystem,
                std::span<const double> prices, Lister& lister);
  void add_term(std::size_t rule, std::size_t component, Amount amount);

  /// Lists further, but not beyond `enough`. The stand-in goes once nothing is left for it.
  void widen(double enough);
  /// Choices with the same terms in the rules that are `active` count as one, the cheapest.
  RuleGraph::Layer layer_for(const std::vector<bool>& active);
  /// The cheapest choice of a kind.
  [[nodiscard]] const Choice& first_of(std::uint32_t kind) const;
  [[nodiscard]] Amount term(const Choice& choice, std::size_t place) const {
    return terms_[(choice.item == kStandIn ? menu_.count() : choice.item) * rules_.size() + place];
  }

  [[nodiscard]] std::size_t subsystem() const { return subsystem_; }
  [[nodiscard]] double least_cost() const { return least_cost_; }
  [[nodiscard]] const std::vector<std::size_t>& rules() const { return rules_; }
  /// Its components are numbered within the subsystem.
  [[nodiscard]] const Menu& menu() const { return menu_; }

  std::vector<Choice> choices;  ///< By rising excess.

 private:
  struct Term {
    std::size_t place;  // Among `rules_`.
    int component;
    Amount amount;
  };

  const IntegerProblem& problem_;
  std::size_t subsystem_;
  std::span<const double> prices_;
  Lister& lister_;
  Menu menu_;
  double least_cost_;
  double window_ = 0;
  double growth_ = 2;
  std::vector<std::size_t> rules_;
  std::vector<Term> written_;
  std::vector<Amount> terms_;  // Per item and rule, and then the stand-in's.
};

}  // namespace rap::modules
