#include "modules/cluster_member.hpp"

#include <algorithm>
#include <map>

namespace rap::modules {

ClusterMember::ClusterMember(const IntegerProblem& problem, std::size_t subsystem,
                             std::span<const double> prices, Lister& lister)
    : problem_(problem),
      subsystem_(subsystem),
      prices_(prices),
      lister_(lister),
      menu_(prices.size()),
      least_cost_(lister.cheapest(subsystem, prices, kInfinity, menu_)) {}

void ClusterMember::add_term(std::size_t rule, std::size_t component, Amount amount) {
  if (rules_.empty() || rules_.back() != rule) rules_.push_back(rule);
  written_.push_back({rules_.size() - 1,
                      static_cast<int>(component - problem_.subsystems()[subsystem_].first),
                      amount});
}

void ClusterMember::widen(double enough) {
  const double size = std::abs(least_cost_);
  const std::size_t before = menu_.count();
  const bool is_first = window_ == 0;
  const double wider = is_first ? size / 8 + kLeastFailure : window_ * growth_;
  window_ = std::min(wider, enough);
  if (window_ > 1e6 * (1 + size)) window_ = enough;
  menu_.clear();
  lister_.list(subsystem_, prices_, least_cost_ + window_ + kLossRounding * size + kLeastFailure,
               menu_);
  growth_ = is_first || menu_.count() > before ? 2 : std::min(2 * growth_, 1e3);

  const Points& points = menu_.points();
  choices.clear();
  terms_.assign((points.count() + 1) * rules_.size(), 0);
  for (std::size_t item = 0; item < points.count(); ++item) {
    choices.push_back({std::max(0.0, priced_cost(points, item, prices_) - least_cost_), item});
    for (const Part& part : menu_.parts(item)) {
      for (const Term& term : written_) {
        if (term.component == part.component)
          terms_[item * rules_.size() + term.place] += term.amount * part.count;
      }
    }
  }
  if (window_ < enough) {
    choices.push_back({window_, kStandIn});
    const IntegerComponent* components =
        &problem_.components()[problem_.subsystems()[subsystem_].first];
    for (const Term& term : written_) {
      const IntegerComponent& component = components[term.component];
      terms_[points.count() * rules_.size() + term.place] +=
          term.amount * (term.amount < 0 ? component.most : component.fewest);
    }
  }
  std::ranges::sort(choices, {}, [](const Choice& own) { return std::pair(own.excess, own.item); });
}

RuleGraph::Layer ClusterMember::layer_for(const std::vector<bool>& active) {
  RuleGraph::Layer layer;
  std::vector<std::size_t> places;
  for (std::size_t place = 0; place < rules_.size(); ++place) {
    if (!active[rules_[place]]) continue;
    places.push_back(place);
    layer.rules.push_back(rules_[place]);
  }
  std::vector<Amount> own(places.size());
  std::map<std::vector<Amount>, std::uint32_t> kinds;
  for (Choice& choice : choices) {
    for (std::size_t k = 0; k < places.size(); ++k) own[k] = term(choice, places[k]);
    const auto [entry, is_new] = kinds.try_emplace(own, static_cast<std::uint32_t>(kinds.size()));
    choice.kind = entry->second;
    if (!is_new) continue;
    layer.costs.push_back(choice.excess);
    layer.terms.insert(layer.terms.end(), own.begin(), own.end());
  }
  return layer;
}

const ClusterMember::Choice& ClusterMember::first_of(std::uint32_t kind) const {
  return *std::ranges::find(choices, kind, &Choice::kind);
}

}  // namespace rap::modules
