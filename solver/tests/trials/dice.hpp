#pragma once

#include <cstdint>
#include <cstdlib>
#include <random>
#include <utility>
#include <vector>

namespace rap::test {

/// A count of trials, or of the successes expected among them. CI's repeats of the suite take a
/// tenth.
inline std::uint64_t trials(std::uint64_t count) {
  static const bool fewer = std::getenv("RAP_FEWER_TRIALS") != nullptr;
  return fewer ? count / 10 : count;
}

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  int between(int low, int high) {
    return low + static_cast<int>(engine_() % static_cast<unsigned>(high - low + 1));
  }
  std::size_t below(std::size_t count) { return engine_() % count; }
  template <typename Range>
  auto one_of(const Range& range) {
    return range[below(range.size())];
  }
  template <typename Value>
  void shuffle(std::vector<Value>& values) {
    for (std::size_t k = values.size(); k > 1; --k) std::swap(values[k - 1], values[below(k)]);
  }
  bool one_in(int count) { return between(1, count) == 1; }

 private:
  std::mt19937_64 engine_;
};

}  // namespace rap::test
