#include "structure/bdd.hpp"

#include <algorithm>
#include <utility>

#include "support/checkpoint.hpp"

namespace rap {
namespace {

constexpr std::size_t kMostNodes = 250'000;
constexpr std::size_t kMostSteps = 5'000'000;

}  // namespace

void Bdd::count_step() {
  checkpoint();
  if (++steps_ > kMostSteps || nodes_.size() > kMostNodes) throw TooLarge{};
}

Bdd::Id Bdd::make(std::uint32_t variable, Id high, Id low) {
  if (high == low) return high;
  const auto [entry, is_new] =
      unique_.try_emplace({variable, high, low}, static_cast<Id>(nodes_.size()));
  if (is_new) {
    nodes_.push_back({variable, high, low});
    met_.emplace_back();
  }
  return entry->second;
}

Bdd::Id Bdd::combine(Id f, Id g, Id decisive) {
  if (f > g) std::swap(f, g);
  if (f <= kTrue || f == g) return f == decisive ? f : g;
  const Key key{f, g, decisive};
  if (const auto known = combined_.find(key); known != combined_.end()) return known->second;
  count_step();
  const std::uint32_t top = std::min(nodes_[f].variable, nodes_[g].variable);
  const auto split = [&](Id h) { return nodes_[h].variable == top ? nodes_[h] : Node{top, h, h}; };
  const Node left = split(f);
  const Node right = split(g);
  const Id high = combine(left.high, right.high, decisive);
  const Id result = make(top, high, combine(left.low, right.low, decisive));
  if (combined_.size() > kMostNodes) combined_.clear();
  return combined_[key] = result;
}

Bdd::Id Bdd::choice(Id condition, Id high, Id low) {
  const Node top = nodes_[condition];
  count_step();
  if (top.high == kTrue && top.low == kFalse &&
      top.variable < std::min(nodes_[high].variable, nodes_[low].variable))
    return make(top.variable, high, low);
  return either(both(condition, high), low);
}

Bdd::Id Bdd::restricted(Id f, std::uint32_t last, const Assignment& values) {
  ++walk_;
  return restrict_below(f, last, values);
}

Bdd::Id Bdd::restricted(Id f, std::uint32_t variable, bool value) {
  return restricted(f, variable, [=](std::uint32_t other) {
    return other == variable ? std::optional(value) : std::nullopt;
  });
}

Bdd::Id Bdd::restrict_below(Id f, std::uint32_t last, const Assignment& values) {
  const Node node = nodes_[f];
  if (f <= kTrue || node.variable > last) return f;
  if (met_[f].first == walk_) return met_[f].second;
  count_step();
  const std::optional<bool> value = values(node.variable);
  const Id first = restrict_below(value.value_or(true) ? node.high : node.low, last, values);
  const Id result =
      value ? first : make(node.variable, first, restrict_below(node.low, last, values));
  met_[f] = {walk_, result};
  return result;
}

std::vector<Bdd::Id> Bdd::nodes_of(Id f) {
  ++walk_;
  std::vector<Id> found;
  const auto meet = [&](Id node) {
    if (node > kTrue && std::exchange(met_[node].first, walk_) != walk_) found.push_back(node);
  };
  meet(f);
  for (std::size_t next = 0; next < found.size();) {
    count_step();
    const Id node = found[next++];
    meet(nodes_[node].high);
    meet(nodes_[node].low);
  }
  std::ranges::sort(found);
  return found;
}

}  // namespace rap
