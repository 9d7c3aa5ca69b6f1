// Each node solves the core's linear relaxation by the GUB simplex, fixes variables by their
// reduced costs, and branches on the fractional variable that weighs most in the rows. Two threads
// share the tree in lockstep.

#include "exact/core/branch_and_bound.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "exact/core/gub_simplex.hpp"
#include "exact/dual/pricing.hpp"
#include "rap/result.hpp"
#include "support/lockstep.hpp"

namespace rap::exact {
namespace {

class BranchAndBound {
 public:
  /// Without a `report`, it keeps its finds for the worker that has one.
  BranchAndBound(const Core& core, Watch& watch, const Report* report)
      : core_(core),
        watch_(watch),
        report_(report),
        lp_(core, watch),
        most_loss_(core.ceiling + core.margin),
        limit_(core.allowance.at[0]) {
    stack_.push_back({lp_.root(find_groups()), 0});
    depth_ = report == nullptr ? 0 : 1;
  }

  [[nodiscard]] bool is_idle() const { return depth_ == 0 || most_loss_ < 0; }

  void step() {
    Entry& entry = stack_[depth_ - 1];
    settled_.resize(entry.settled);
    const double bound = lp_.solve(entry.node, limit_);
    if (bound <= limit_ && is_whole(entry.node)) offer(entry.node, lp_.fractions());
    if (bound > limit_ || !tighten(entry.node, bound)) {
      // One design is left, which a simplex that has lost its accuracy may not have shown.
      if (bound <= limit_) offer(entry.node, {});
      --depth_;
      return;
    }
    entry.settled = settled_.size();
    split();
  }

  void meet(BranchAndBound& other) {
    if (other.best_ && other.most_loss_ < most_loss_) keep(*other.best_);
    if (depth_ > 0 || other.depth_ < 2) return;
    // The oldest node has the most below it.
    std::rotate(other.stack_.begin(), other.stack_.begin() + 1, other.stack_.end());
    std::swap(stack_.front(), other.stack_.back());
    --other.depth_;
    settled_ = other.settled_;
    depth_ = 1;
  }

 private:
  using Node = GubSimplex::Node;
  using Variable = GubSimplex::Variable;
  struct Entry {
    Node node;
    std::size_t settled;  // How many of `settled_` are its own.
  };

  /// Orders the open subsystems so that identical ones are adjacent.
  std::vector<std::pair<std::size_t, int>> find_groups() {
    const Points& points = core_.candidates;
    const auto before = [&](std::size_t a, std::size_t b) {
      const auto range = [&](const auto& values, std::size_t open, std::size_t each) {
        return std::span(values).subspan(core_.open[open].first * each,
                                         (core_.open[open].last - core_.open[open].first) * each);
      };
      if (!std::ranges::equal(range(points.loss, a, 1), range(points.loss, b, 1)))
        return std::ranges::lexicographical_compare(range(points.loss, a, 1),
                                                    range(points.loss, b, 1));
      return std::ranges::lexicographical_compare(range(points.uses, a, points.rows),
                                                  range(points.uses, b, points.rows));
    };
    members_.resize(core_.open.size());
    std::iota(members_.begin(), members_.end(), 0);
    std::ranges::stable_sort(members_, before);
    for (std::size_t k = 0; k < members_.size(); ++k) {
      if (k == 0 || before(members_[k - 1], members_[k])) groups_.emplace_back(members_[k], 0);
      ++groups_.back().second;
    }
    return groups_;
  }

  [[nodiscard]] bool is_whole(const Node& node) const {
    for (std::size_t i = 0; i < node.basis.size(); ++i) {
      const double fraction = lp_.fractions()[i];
      if (node.basis[i] >= 0 && std::abs(fraction - std::nearbyint(fraction)) > 1e-6) return false;
    }
    return true;
  }

  /// Rounds the relaxation's solution, and keeps it if it fits when added exactly.
  void offer(const Node& node, std::span<const double> fractions) {
    const Points& points = core_.candidates;
    watch_.tick(points.count() + core_.items.size());
    std::vector<int> counts(points.count());
    for (const auto& [candidate, count] : settled_) counts[candidate] = count;
    for (const Variable& own : node.variables) counts[own.candidate] = own.count;
    for (std::size_t i = 0; i < fractions.size(); ++i) {
      if (node.basis[i] < 0) continue;
      const Variable& own = node.variables[static_cast<std::size_t>(node.basis[i])];
      const auto more = static_cast<int>(std::clamp(std::nearbyint(fractions[i]), -1e8, 1e8));
      counts[own.candidate] += more;
      counts[node.variables[own.key].candidate] -= more;
    }
    if (std::ranges::any_of(counts, [](int count) { return count < 0; })) return;
    CoreDesign found{0, core_.fixed_size, core_.items};
    std::vector<Amount> left = core_.capacities;
    Sum loss;
    auto member = members_.begin();
    for (const auto& [first, size] : groups_) {
      for (std::size_t k = core_.open[first].first; k < core_.open[first].last; ++k) {
        for (int copy = 0; copy < counts[k]; ++copy) {
          const Core::Open& open = core_.open[*member++];
          const std::size_t own = open.first + (k - core_.open[first].first);
          found.items[open.subsystem] = points.tag[own];
          found.size += points.size[own];
          loss.add(points.loss[own]);
          for (std::size_t r = 0; r < left.size(); ++r)
            left[r] = std::max(left[r] - points.use(own)[r], -kMaxAmount);
        }
      }
    }
    if (std::ranges::any_of(left, [](Amount amount) { return amount < 0; })) return;
    found.loss = core_.fixed_loss + loss.value();
    if (found.loss <= most_loss_) keep(found);
  }

  void keep(const CoreDesign& found) {
    // From the loss, whose digits a cost loses beside large prices. The margin stays in the limit.
    most_loss_ = found.loss * (1 - kClosedGap) - kLeastFailure;
    limit_ = core_.allowance.at[0] - (core_.ceiling - most_loss_);
    best_ = found;
    if (report_ != nullptr) (*report_)(found);
  }

  /// Narrows each variable by its reduced cost, and settles those that are left with one count.
  /// Returns whether any is left to branch on.
  bool tighten(Node& node, double bound) {
    std::vector<Variable>& variables = node.variables;
    const double room = limit_ - bound;
    places_.assign(variables.size(), kSettled);
    for (const int basic : node.basis) {
      if (basic >= 0) places_[static_cast<std::size_t>(basic)] = 0;
    }
    for (std::size_t place = 0; place < variables.size(); ++place) {
      Variable& own = variables[place];
      if (own.key == place) continue;
      if (places_[place] == kSettled && std::abs(own.reduced) * (own.most - own.least) > room) {
        const auto steps = static_cast<int>(room / std::abs(own.reduced));
        if (own.reduced > 0 && own.count == own.least) own.most = own.least + steps;
        if (own.reduced < 0 && own.count == own.most) own.least = own.most - steps;
      }
      if (own.least < own.most || places_[place] == 0) places_[place] = places_[own.key] = 0;
    }
    std::uint32_t kept = 0;
    bool open = false;
    for (std::size_t place = 0; place < variables.size(); ++place) {
      const Variable& own = variables[place];
      if (places_[place] != kSettled) {
        open |= own.key != place && own.least < own.most;
        variables[places_[place] = kept++] = own;
      } else if (own.count != 0) {
        settled_.emplace_back(own.candidate, own.count);
      }
    }
    variables.resize(kept);
    for (Variable& own : variables) own.key = places_[own.key];
    for (int& basic : node.basis) {
      if (basic >= 0) basic = static_cast<int>(places_[static_cast<std::size_t>(basic)]);
    }
    return open;
  }

  /// A variable to branch on, and its value.
  [[nodiscard]] std::pair<std::size_t, double> choose(const Node& node) const {
    std::pair<std::size_t, double> chosen;
    double best = -1;
    for (std::size_t i = 0; i < node.basis.size(); ++i) {
      if (node.basis[i] < 0) continue;
      const auto place = static_cast<std::size_t>(node.basis[i]);
      const Variable& own = node.variables[place];
      const double value = own.count + lp_.fractions()[i];
      const double off = std::abs(value - std::nearbyint(value));
      if (off < 1e-6 || value < own.least || value > own.most) continue;
      const double score = lp_.weight(node, place);
      if (score > best) std::tie(best, chosen) = std::pair(score, std::pair(place, value));
    }
    for (std::size_t place = 0; best < 0; ++place) {
      const Variable& own = node.variables[place];
      if (own.key != place && own.least < own.most)
        return {place, std::midpoint(own.least, own.most) + 0.25};
    }
    return chosen;
  }

  /// Leaves the half that is nearer to the relaxation's solution on top.
  void split() {
    if (depth_ == stack_.size()) {
      stack_.emplace_back();
      watch_.require(bytes_ += sizeof(Variable) * stack_[depth_ - 1].node.variables.size() +
                               8 * stack_[depth_ - 1].node.inverse.size() + 500);
    }
    stack_[depth_] = stack_[depth_ - 1];
    const auto [place, value] = choose(stack_[depth_].node);
    const auto below = static_cast<int>(std::floor(value));
    for (const bool upper : {false, true}) {
      Node& node = stack_[upper == (value - below > 0.5) ? depth_ : depth_ - 1].node;
      Variable& own = node.variables[place];
      (upper ? own.least : own.most) = upper ? below + 1 : below;
      lp_.move(node, place, std::clamp(own.count, own.least, own.most));
    }
    ++depth_;
  }

  static constexpr std::uint32_t kSettled = UINT32_MAX;

  const Core& core_;
  Watch& watch_;
  const Report* report_;
  GubSimplex lp_;
  double most_loss_;
  double limit_;  // On the cost of a design that is wanted.
  std::optional<CoreDesign> best_;
  std::vector<std::size_t> members_;
  std::vector<std::pair<std::size_t, int>> groups_;
  std::vector<Entry> stack_;  // Those past `depth_` only lend their memory.
  std::size_t depth_ = 0;
  std::size_t bytes_ = 0;
  std::vector<std::pair<std::uint32_t, int>> settled_;  // (candidate, count)
  std::vector<std::uint32_t> places_;
};

}  // namespace

void branch_and_bound(const Core& core, Watch& watch, const Report& report) {
  const Watch::Step step(watch, Method::branch_and_bound);
  BranchAndBound first(core, watch, &report);
  search_in_lockstep(first, watch, watch.tuning().core_round,
                     [&](Watch& own) { return BranchAndBound(core, own, nullptr); });
}

}  // namespace rap::exact
