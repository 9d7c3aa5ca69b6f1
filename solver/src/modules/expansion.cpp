// A term stands for two nodes u and v of one level, where v is the better: it is the chance that
// the system fails from u but not from v. F is that for the first node and the good end.

#include "modules/expansion.hpp"

#include <algorithm>
#include <map>

namespace rap::modules {

Expansion Expansion::of(const Diagram& diagram) {
  constexpr std::size_t kMostGrowth = 12;
  Expansion by_paths(diagram, false, SIZE_MAX);
  const std::size_t most = kMostGrowth * by_paths.terms_.size();
  Expansion by_differences(diagram, true, most);
  return std::move(by_differences.terms_.size() <= most ? by_differences : by_paths);
}

Expansion::Expansion(const Diagram& diagram, bool differences, std::size_t most)
    : diagram_(&diagram) {
  using Pair = std::pair<int, int>;
  std::size_t first = kOne + 1;
  for (std::size_t level = 0; differences && level < diagram.levels.size(); ++level) {
    constants_.push_back(first);
    first += diagram.levels[level].size();
  }
  firsts_.push_back(first);
  std::vector<Pair> pairs{{0, Diagram::kWorks}};

  for (std::size_t level = 0; level < diagram.levels.size() && terms_.size() <= most; ++level) {
    firsts_.push_back(firsts_.back() + pairs.size());
    const auto node = [&](int u) {
      return u < 0 ? Diagram::Node{u, u} : diagram.levels[level][static_cast<std::size_t>(u)];
    };

    std::vector<Pair> next;
    std::map<Pair, std::uint32_t> numbers;
    const auto value_of = [&](int u, int v) {
      if (u == v) return kZero;
      if (u == Diagram::kFails) return ending_well(level + 1, v);
      const auto [entry, is_new] =
          numbers.try_emplace({u, v}, static_cast<std::uint32_t>(firsts_.back() + next.size()));
      if (is_new) next.emplace_back(u, v);
      return entry->second;
    };
    for (const Pair& pair : pairs) {
      const Diagram::Node u = node(pair.first);
      const Diagram::Node v = node(pair.second);
      if (v.if_works == v.if_fails && (differences || u.if_works == u.if_fails)) {
        terms_.push_back(
            {value_of(u.if_works, v.if_works), value_of(u.if_fails, u.if_works), kZero});
      } else if (u.if_works == u.if_fails) {
        terms_.push_back(
            {value_of(u.if_fails, v.if_fails), kZero, value_of(v.if_fails, v.if_works)});
      } else {
        terms_.push_back(
            {kZero, value_of(u.if_fails, v.if_fails), value_of(u.if_works, v.if_works)});
      }
    }
    pairs = std::move(next);
  }
}

std::uint32_t Expansion::ending_well(std::size_t level, int node) const {
  if (node < 0) return node == Diagram::kWorks ? kOne : kZero;
  return static_cast<std::uint32_t>(constants_[level] + static_cast<std::size_t>(node));
}

void Expansion::set_constants(std::span<const double> best, std::span<const double> worst,
                              double most_fails, std::span<double> values) const {
  // If the children that fail on some path to a node do, the system is at that node or a worse one.
  // So from a node that is likely enough, it cannot fail much more often than it does as a whole.
  std::ranges::fill(values.first(firsts_.front()), 0);
  if (!constants_.empty()) values[constants_.front()] = 1;
  for (std::size_t level = 0; level < constants_.size(); ++level) {
    const double* own = &values[constants_[level]];
    for (const auto [works, fails] : diagram_->levels[level]) {
      const double chance = *own++;
      double& up = values[ending_well(level + 1, works)];
      up = std::max(up, chance);
      double& down = values[ending_well(level + 1, fails)];
      down = std::max(down, chance * best[level]);
    }
  }
  values[kZero] = 0;
  values[kOne] = 1;
  for (std::size_t level = constants_.size(); level-- > 0;) {
    double* own = &values[constants_[level]];
    for (const auto [works, fails] : diagram_->levels[level]) {
      const double by_reach = *own > most_fails ? 1 - most_fails / *own : 0;
      *own++ = std::max(by_reach, by_children(level, {works, fails}, worst[level], values));
    }
  }
}

double Expansion::by_children(std::size_t level, const Diagram::Node& node, double worst,
                              std::span<const double> values) const {
  const double up = values[ending_well(level + 1, node.if_works)];
  return (1 - worst) * up + worst * std::min(up, values[ending_well(level + 1, node.if_fails)]);
}

std::vector<double> Expansion::slopes_of_constants(std::span<const double> worst,
                                                   std::span<const double> values,
                                                   std::span<double> reach) const {
  std::vector<double> slopes(worst.size());
  for (std::size_t level = 0; level < constants_.size(); ++level) {
    std::size_t own = constants_[level];
    for (const auto [works, fails] : diagram_->levels[level]) {
      const bool depends = values[own] <= by_children(level, {works, fails}, worst[level], values);
      const double weight = depends ? reach[own] : 0;
      ++own;
      const std::uint32_t up = ending_well(level + 1, works);
      const std::uint32_t down = ending_well(level + 1, fails);
      slopes[level] += weight * (values[up] - values[down]);
      reach[up] += weight * (1 - worst[level]);
      reach[down] += weight * worst[level];
    }
  }
  return slopes;
}

}  // namespace rap::modules
