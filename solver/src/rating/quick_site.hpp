#pragma once

#include <algorithm>
#include <unordered_map>

#include "schemes/scheme.hpp"

namespace rap::quick {

inline int shortfall(int value, int least) { return std::max(least - value, 0); }

/// The shortest decimal that gives a double, or 0 where that is too small for a Probability.
std::string digits_of(double reliability);

/// Rates one subsystem's configurations, whatever rules they break, and remembers them.
class Site {
 public:
  struct Figures {
    ByLevel losses;
    double violation;  ///< Of the subsystem's own rules, apart from stock.
    bool has_formula = true;
  };

  /// The problem and the load must outlive it. It remembers up to `room` configurations.
  Site(const Problem& problem, const Subsystem& subsystem, const Load& load, std::size_t room);

  /// `chosen` starts at the subsystem's first range. Valid until the next call.
  const Figures& rate(std::span<const int> counts, std::span<const double> chosen);

 private:
  [[nodiscard]] double violation_of(std::span<const int> counts,
                                    const std::vector<Part>& parts) const;
  [[nodiscard]] Figures figures_of(std::span<const int> counts,
                                   std::span<const double> chosen) const;

  const Problem& problem_;
  const Subsystem& subsystem_;
  std::unique_ptr<Scheme> scheme_;
  std::optional<Scheme::Need> need_;
  bool can_mix_;
  bool has_range_;
  std::size_t room_;
  std::size_t bits_;  // For each count in a key.
  std::unordered_map<std::uint64_t, Figures> known_;
  /// A short cut into `known_`, whose own look-up would take most of a rating's time.
  std::vector<const std::pair<const std::uint64_t, Figures>*> recent_;
  Figures last_{{}, 0};
};

}  // namespace rap::quick
