#pragma once

// What the plots share: the frame, its colours, and linear scales.

#include <algorithm>
#include <cmath>
#include <string_view>
#include <vector>

namespace rap::output {

inline constexpr double kLeft = 120;
inline constexpr double kRight = 740;
inline constexpr double kTop = 45;
inline constexpr double kBottom = 445;
inline constexpr std::string_view kGrid = "#ddd";
inline constexpr std::string_view kInk = "#2b5d9b";

/// Maps the range of some values, with some room at each end, onto [from, to].
class Scale {
 public:
  Scale(const std::vector<double>& values, double from, double to, double share_of_room = 1.0 / 30)
      : low_(std::ranges::min(values)), high_(std::ranges::max(values)), from_(from), to_(to) {
    const double room =
        high_ > low_ ? (high_ - low_) * share_of_room : std::max(0.5, std::abs(high_) / 10);
    low_ -= room;
    high_ += room;
  }

  double operator()(double value) const {
    return from_ + (value - low_) / (high_ - low_) * (to_ - from_);
  }

  /// About six round values.
  [[nodiscard]] std::vector<double> ticks() const {
    const double rough = (high_ - low_) / 7;
    const double power = std::pow(10, std::floor(std::log10(rough)));
    const double step = power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : 2);
    std::vector<double> ticks;
    for (int k = 0; k < 10; ++k) {
      if (const double tick = (std::ceil(low_ / step) + k) * step; tick <= high_)
        ticks.push_back(tick + 0.0);
    }
    return ticks;
  }

 private:
  double low_;
  double high_;
  double from_;
  double to_;
};

}  // namespace rap::output
