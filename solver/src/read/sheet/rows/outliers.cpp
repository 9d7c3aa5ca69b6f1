#include "read/sheet/rows/outliers.hpp"

#include <algorithm>
#include <iterator>

namespace rap::input {

std::optional<std::size_t> find_outlier(const std::vector<double>& amounts) {
  // Less than a thousand, since the true amount differs from the others too.
  constexpr double kOffTheRest = 250;
  constexpr double kEmptyStretch = 30;
  std::vector<double> sorted;
  std::ranges::copy_if(amounts, std::back_inserter(sorted),
                       [](double amount) { return amount > 0; });
  if (sorted.empty() || std::ranges::max(sorted) < kOffTheRest * std::ranges::min(sorted))
    return std::nullopt;
  std::ranges::sort(sorted);
  std::size_t upper = 1;  // The first above the widest stretch with no amount.
  for (std::size_t k = 2; k < sorted.size(); ++k) {
    if (sorted[k] / sorted[k - 1] > sorted[upper] / sorted[upper - 1]) upper = k;
  }
  if (sorted[upper] < kEmptyStretch * sorted[upper - 1] ||
      sorted[(upper + sorted.size()) / 2] < kOffTheRest * sorted[(upper - 1) / 2])
    return std::nullopt;
  const double odd = 2 * upper <= sorted.size() ? sorted.front() : sorted.back();
  return static_cast<std::size_t>(std::ranges::find(amounts, odd) - amounts.begin());
}

}  // namespace rap::input
