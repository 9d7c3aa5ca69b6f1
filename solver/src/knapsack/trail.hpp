#pragma once

#include <cstdint>
#include <vector>

namespace rap {

/// The choices behind partial designs, as linked lists that share their tails.
class Trail {
 public:
  static constexpr std::uint32_t kEmpty = 0;

  /// The list `before`, and then `choice`.
  std::uint32_t extend(std::uint32_t before, std::uint32_t choice) {
    links_.push_back({before, choice});
    return static_cast<std::uint32_t>(links_.size());
  }

  /// Calls visit(choice) for each choice of a list, last first.
  template <typename Visit>
  void walk(std::uint32_t list, Visit visit) const {
    for (; list != kEmpty; list = links_[list - 1].before) visit(links_[list - 1].choice);
  }

  [[nodiscard]] std::size_t bytes() const { return links_.capacity() * sizeof(Link); }
  void clear() { links_.clear(); }

 private:
  struct Link {
    std::uint32_t before;
    std::uint32_t choice;
  };
  std::vector<Link> links_;
};

/// A new partial design's tag, before it is known to be worth a link.
inline std::uint64_t pending_tag(std::uint64_t before, std::size_t choice) {
  return before << 32 | choice;
}
inline std::uint32_t before_of(std::uint64_t tag) { return static_cast<std::uint32_t>(tag >> 32); }
inline std::uint32_t choice_of(std::uint64_t tag) { return static_cast<std::uint32_t>(tag); }

}  // namespace rap
