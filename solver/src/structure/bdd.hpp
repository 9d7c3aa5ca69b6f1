#pragma once

#include <array>
#include <boost/container_hash/hash.hpp>
#include <cstdint>
#include <functional>
#include <optional>
#include <unordered_map>
#include <vector>

namespace rap {

/// Reduced ordered binary decision diagrams of monotone functions. Debian's one library for them,
/// BuDDy, keeps its state in globals, and only these few operations are needed.
class Bdd {
 public:
  using Id = std::uint32_t;
  static constexpr Id kFalse = 0;
  static constexpr Id kTrue = 1;
  /// Thrown when the diagrams, or the work on them, pass a fixed size.
  struct TooLarge {};

  struct Node {
    std::uint32_t variable;  ///< Lower ones are nearer the root. The two ends have the highest.
    Id high;
    Id low;
  };

  [[nodiscard]] const Node& operator[](Id f) const { return nodes_[f]; }
  Id variable(std::uint32_t index) { return make(index, kTrue, kFalse); }
  Id both(Id f, Id g) { return combine(f, g, kFalse); }
  Id either(Id f, Id g) { return combine(f, g, kTrue); }
  /// `high` where the condition holds, and otherwise `low`, which must imply `high`.
  Id choice(Id condition, Id high, Id low);

  using Assignment = std::function<std::optional<bool>(std::uint32_t variable)>;
  /// Sets some variables, none of them beyond `last`.
  Id restricted(Id f, std::uint32_t last, const Assignment& values);
  Id restricted(Id f, std::uint32_t variable, bool value);
  /// The nodes that can be reached, without the ends, each after its children.
  std::vector<Id> nodes_of(Id f);

 private:
  using Key = std::array<std::uint32_t, 3>;
  using Table = std::unordered_map<Key, Id, boost::hash<Key>>;

  Id make(std::uint32_t variable, Id high, Id low);
  Id combine(Id f, Id g, Id decisive);
  Id restrict_below(Id f, std::uint32_t last, const Assignment& values);
  void count_step();

  std::vector<Node> nodes_{{UINT32_MAX, kFalse, kFalse}, {UINT32_MAX, kTrue, kTrue}};
  Table unique_;
  Table combined_;
  // Per node: the last walk that met it, and what that made of it.
  std::vector<std::pair<std::uint32_t, Id>> met_{2};
  std::uint32_t walk_ = 0;
  std::size_t steps_ = 0;
};

}  // namespace rap
