#pragma once

#include <array>
#include <optional>
#include <vector>

#include "constants/methods.hpp"
#include "rap/control.hpp"

namespace rap {

/// The work and time of each method in one solve. What one method has another do counts for the
/// other alone.
class Logbook {
 public:
  /// Counts one more run of a method.
  void start(Method method);
  /// Charges all since the last call to the method that was running, and turns to `next`.
  void turn_to(std::optional<Method> next, std::size_t work, double seconds);
  /// The method that was the last to get this gave the answer.
  void credit(Method method);

  [[nodiscard]] std::optional<Method> running() const { return running_; }
  /// In the order of their first runs, except that the one that gave the answer is last.
  [[nodiscard]] std::vector<Effort> route() const;
  [[nodiscard]] std::vector<Effort> other_work() const;

 private:
  struct Entry {
    std::size_t rank = 0;  // Among the first runs.
    std::size_t runs = 0;
    std::size_t work = 0;
    double seconds = 0;
  };

  [[nodiscard]] std::vector<Effort> efforts(bool on_route) const;

  std::array<Entry, kMethodNames.size()> entries_{};
  std::size_t started_ = 0;
  std::optional<Method> running_;
  std::optional<Method> credited_;
  std::size_t work_ = 0;  // Both at the last turn.
  double seconds_ = 0;
};

}  // namespace rap
