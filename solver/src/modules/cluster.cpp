#include "modules/cluster.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "knapsack/trail.hpp"

namespace rap {

ClusterLister::ClusterLister(const IntegerProblem& problem, std::size_t m,
                             std::span<const double> prices, Lister& lister, Watch& watch)
    : problem_(problem), prices_(prices), watch_(watch), active_(problem.rules(m).size()) {
  std::vector<std::size_t> firsts;
  members_.reserve(problem.compound(m)->children.size());
  problem.compound(m)->for_each_subsystem([&](std::size_t i) {
    const double least = members_.emplace_back(problem, i, prices, lister).least_cost();
    firsts.push_back(problem.subsystems()[i].first);
    least_cost_ += least;
    rounding_ += kLossRounding * std::abs(least) + kLeastFailure;
  });
  for (const IntegerProblem::Rule& rule : problem.rules(m)) {
    std::vector<std::size_t>& touched = members_of_.emplace_back();
    for (const auto& [component, amount] : rule.terms) {
      const auto k =
          static_cast<std::size_t>(std::ranges::upper_bound(firsts, component) - firsts.begin()) -
          1;
      members_[k].add_term(capacities_.size(), component, amount);
      if (touched.empty() || touched.back() != k) touched.push_back(k);
    }
    capacities_.push_back(rule.capacity);
  }
  cheapest_.resize(members_.size());
}

/// Finds the cheapest choices that keep all the rules. False if they exceed `most_excess`.
bool ClusterLister::settle(double most_excess) {
  most_excess_ = most_excess;
  for (Member& member : members_) member.widen(most_excess_);
  while (solve_fragments()) {
    bool changed = activate_broken();
    for (std::size_t k = 0; k < members_.size(); ++k) {
      if (cheapest_[k].item != Member::kStandIn) continue;
      members_[k].widen(most_excess_);
      changed = true;
    }
    if (!changed) return true;
  }
  return false;
}

bool ClusterLister::solve_fragments() {
  fragments_.clear();
  least_excess_ = 0;
  std::vector<bool> placed(members_.size());
  for (std::size_t first = 0; first < members_.size(); ++first) {
    if (placed[first]) continue;
    std::vector<std::size_t> order = fragment_from(first, placed);
    // A graph numbers its own rules.
    std::map<std::size_t, std::size_t> numbers;
    std::vector<Amount> capacities;
    std::vector<modules::RuleGraph::Layer> layers;
    for (const std::size_t k : order) {
      watch_.tick(20 + 4 * members_[k].choices.size());
      for (std::size_t& rule : layers.emplace_back(members_[k].layer_for(active_)).rules) {
        const auto [entry, is_new] = numbers.try_emplace(rule, capacities.size());
        if (is_new) capacities.push_back(capacities_[rule]);
        rule = entry->second;
      }
    }
    const Fragment& fragment = fragments_.emplace_back(Fragment{
        std::move(order), {std::move(layers), capacities, most_excess_ - least_excess_, watch_}});
    if (fragment.graph.least_cost() == kInfinity) return false;
    least_excess_ += fragment.graph.least_cost();
    const std::vector<std::uint32_t> path = fragment.graph.cheapest_path();
    for (std::size_t l = 0; l < path.size(); ++l)
      cheapest_[fragment.members[l]] = members_[fragment.members[l]].first_of(path[l]);
  }
  return true;
}

/// Each next member leaves the fewest rules under way.
std::vector<std::size_t> ClusterLister::fragment_from(std::size_t first,
                                                      std::vector<bool>& placed) const {
  const auto opened_by = [&](std::size_t k) {
    int more = 0;
    for (const std::size_t rule : members_[k].rules()) {
      if (!active_[rule]) continue;
      const auto done = std::ranges::count_if(members_of_[rule],
                                              [&](std::size_t other) { return placed[other]; });
      more += (done == 0 ? 1 : 0) - (done + 1 == std::ssize(members_of_[rule]) ? 1 : 0);
    }
    return more;
  };
  std::vector<std::size_t> order;
  for (std::vector<std::size_t> border{first}; !border.empty();) {
    watch_.tick(border.size());
    // The latest among equals, which finishes one branch before the next.
    const std::size_t next =
        *std::ranges::min_element(border.rbegin(), border.rend(), {}, opened_by);
    std::erase(border, next);
    placed[order.emplace_back(next)] = true;
    for (const std::size_t rule : members_[next].rules()) {
      for (const std::size_t other : members_of_[rule]) {
        if (active_[rule] && !placed[other] && std::ranges::count(border, other) == 0)
          border.push_back(other);
      }
    }
  }
  return order;
}

bool ClusterLister::activate_broken() {
  std::vector<Amount> left = capacities_;
  for (std::size_t k = 0; k < members_.size(); ++k) {
    for (std::size_t place = 0; place < members_[k].rules().size(); ++place)
      left[members_[k].rules()[place]] -= members_[k].term(cheapest_[k], place);
  }
  for (std::size_t rule = 0; rule < left.size(); ++rule)
    active_[rule] = active_[rule] || left[rule] < 0;
  return std::ranges::min(left) < 0;
}

/// Drops the choices that no design within the window takes. Where a stand-in is not among those,
/// it lists further instead, and returns false.
bool ClusterLister::drop_hopeless() {
  bool complete = true;
  for (const Fragment& fragment : fragments_) {
    const double allowed = most_excess_ - least_excess_ + fragment.graph.least_cost();
    for (std::size_t l = 0; l < fragment.members.size(); ++l) {
      Member& member = members_[fragment.members[l]];
      const std::vector<double> around = fragment.graph.costs_around(l);
      std::erase_if(member.choices, [&](const Member::Choice& choice) {
        return around[choice.kind] + choice.excess > allowed;
      });
      const auto rest = std::ranges::find(member.choices, Member::kStandIn, &Member::Choice::item);
      if (rest == member.choices.end()) continue;
      member.widen(allowed - around[rest->kind]);
      complete = false;
    }
  }
  return complete;
}

/// Leaves active just the rules that the choices can still break. Returns whether any is new.
bool ClusterLister::activate_breakable() {
  std::vector<Amount> left = capacities_;
  for (const Member& member : members_) {
    for (std::size_t place = 0; place < member.rules().size() && !member.choices.empty(); ++place) {
      Amount most = -kMaxAmount;
      for (const Member::Choice& choice : member.choices)
        most = std::max(most, member.term(choice, place));
      left[member.rules()[place]] -= most;
    }
  }
  bool any_new = false;
  for (std::size_t rule = 0; rule < left.size(); ++rule) {
    any_new |= left[rule] < 0 && !active_[rule];
    active_[rule] = left[rule] < 0;
  }
  return any_new;
}

void ClusterLister::add_sum(std::span<const std::size_t> members,
                            std::span<const std::size_t> items, std::span<const Amount> room,
                            Menu& menu) const {
  std::vector<Amount> use(prices_.size());
  std::vector<Part> parts;
  double loss = 0;
  double size = 0;
  for (std::size_t k = 0; k < members.size(); ++k) {
    const Member& member = members_[members[k]];
    const Points& points = member.menu().points();
    loss += points.loss[items[k]];
    size += points.size[items[k]];
    for (std::size_t r = 0; r < use.size(); ++r)
      use[r] = capped_sum(use[r], points.use(items[k])[r]);
    const auto first = static_cast<int>(problem_.subsystems()[member.subsystem()].first);
    for (const Part& part : member.menu().parts(items[k]))
      parts.push_back({first + part.component, part.count});
  }
  if (fits_within(use.data(), room.data(), room.size())) menu.add(loss, size, use.data(), parts);
}

// A dynamic program along the graph. Only partial designs at the same node can stand in for each
// other.
void ClusterLister::list_fragment(const Fragment& fragment, Menu& menu) {
  const std::size_t rows = prices_.size();
  const std::vector<Amount> anything(rows, kMaxAmount);
  Pareto pareto(tie_tolerance(problem_.subsystems().size()), watch_);
  Trail trail;
  Module whole{Module::Kind::series};
  std::vector<Points> states(1, Points(rows));
  states[0].push(0, 0, Trail::kEmpty, std::vector<Amount>(rows).data());
  double allowed = most_excess_ - least_excess_ + fragment.graph.least_cost();
  for (std::size_t l = 0; l < fragment.members.size(); ++l) {
    const Member& member = members_[fragment.members[l]];
    whole.children.push_back({Module::Kind::subsystem, member.subsystem()});
    const std::span<const double> onward = fragment.graph.costs_after(l);
    std::vector<Points> next(onward.size(), Points(rows));
    std::size_t bytes = menu.bytes() + trail.bytes();
    for (const auto [from, to, kind] : fragment.graph.edges(l)) {
      bytes -= 4 * next[to].bytes();
      for (std::size_t state = 0; state < states[from].count(); ++state) {
        watch_.tick(2 + member.choices.size() / 2);
        const double left = allowed - priced_cost(states[from], state, prices_) - onward[to];
        for (auto choice = member.choices.begin();
             choice != member.choices.end() && choice->excess <= left; ++choice) {
          if (choice->kind == kind)
            next[to].push_sum(states[from], state, member.menu().points(), choice->item,
                              pending_tag(states[from].tag[state], choice->item), anything.data());
        }
      }
      watch_.require(bytes += 4 * next[to].bytes());
    }
    for (Points& own : next) {
      if (own.count() > 1) own = pareto.undominated(own);
      for (std::uint64_t& tag : own.tag) tag = trail.extend(before_of(tag), choice_of(tag));
    }
    states = std::move(next);
    allowed += member.least_cost();
  }
  const std::vector<Amount> room = problem_.room(whole);
  std::vector<std::size_t> items(fragment.members.size());
  for (const std::uint64_t tag : states.front().tag) {
    auto slot = items.rbegin();
    trail.walk(static_cast<std::uint32_t>(tag), [&](std::uint32_t item) { *slot++ = item; });
    watch_.tick(4 * items.size());
    add_sum(fragment.members, items, room, menu);
    watch_.require(3 * menu.bytes());
  }
}

void ClusterLister::list(double cap, Menu& menu) {
  if (least_cost_ == kInfinity || cap < least_cost_ || !settle(cap - least_cost_ + rounding_))
    return;
  for (bool ready = false; !ready;) {
    ready = drop_hopeless() && !activate_breakable();
    if (!solve_fragments()) return;
  }
  for (const Fragment& fragment : fragments_) {
    if (&fragment != &fragments_.front()) menu.close_fragment();
    list_fragment(fragment, menu);
  }
}

double ClusterLister::cheapest(double known, Menu& menu) {
  if (least_cost_ == kInfinity) return known;
  const double most_excess = known - least_cost_ - rounding_;
  if (most_excess <= 0 || !settle(most_excess)) return known - 2 * rounding_;
  std::vector<std::size_t> all(members_.size());
  std::iota(all.begin(), all.end(), 0);
  std::vector<std::size_t> items(all.size());
  std::ranges::transform(cheapest_, items.begin(), &Member::Choice::item);
  add_sum(all, items, {}, menu);
  return least_cost_ + least_excess_ - 2 * rounding_;
}

}  // namespace rap
