#include "judge/statistics.hpp"

#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <numbers>
#include <numeric>

namespace rap::experiment {
namespace {

/// SciPy's thresholds, so that a reader who checks a p-value there finds the same.
constexpr std::size_t kMostExactPairs = 50;
constexpr std::size_t kMostExactPairsWithTies = 13;

std::vector<std::size_t> rising_order(const std::vector<double>& values) {
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t k) { return values[k]; });
  return order;
}

/// The chance that the ranks which a fair coin picks add up to at most `sum`.
double lower_tail(const std::vector<double>& ranks, double sum) {
  // Doubled, every rank is whole.
  const auto doubled = [](double rank) { return static_cast<std::size_t>(std::lround(2 * rank)); };
  std::vector<double> chances(doubled(sum) + 1);
  chances[0] = 1;
  for (const double rank : ranks) {
    const std::size_t step = doubled(rank);
    for (std::size_t s = chances.size(); s-- > 0;)
      chances[s] = (chances[s] + (s >= step ? chances[s - step] : 0)) / 2;
  }
  return std::accumulate(chances.begin(), chances.end(), 0.0);
}

}  // namespace

double mean_of(std::vector<double> values) {
  std::ranges::sort(values);
  double excess = 0;
  for (const double value : values) excess += value - values.front();
  return values.front() + excess / static_cast<double>(values.size());
}

std::optional<double> mean_if_any(const std::vector<double>& values) {
  return values.empty() ? std::nullopt : std::optional(mean_of(values));
}

std::optional<double> deviation_of(const std::vector<double>& values) {
  if (values.size() < 2) return std::nullopt;
  const double mean = mean_of(values);
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return std::sqrt(squares / static_cast<double>(values.size() - 1));
}

std::vector<double> ranks_of(const std::vector<double>& values) {
  const std::vector<std::size_t> order = rising_order(values);
  std::vector<double> ranks(values.size());
  for (std::size_t first = 0, last = 0; first < order.size(); first = last) {
    while (last < order.size() && values[order[last]] == values[order[first]]) ++last;
    for (std::size_t k = first; k < last; ++k)
      ranks[order[k]] = static_cast<double>(first + last + 1) / 2;
  }
  return ranks;
}

Wilcoxon wilcoxon(const std::vector<double>& differences) {
  std::vector<double> kept = differences;
  std::erase(kept, 0.0);
  if (kept.empty()) return {};
  std::vector<double> sizes(kept.size());
  std::ranges::transform(kept, sizes.begin(), [](double d) { return std::abs(d); });
  const std::vector<double> ranks = ranks_of(sizes);
  double positive = 0;
  double all = 0;
  double squares = 0;
  for (std::size_t k = 0; k < kept.size(); ++k) {
    positive += kept[k] > 0 ? ranks[k] : 0;
    all += ranks[k];
    squares += ranks[k] * ranks[k];
  }
  std::ranges::sort(sizes);
  const bool ties =
      kept.size() < differences.size() || std::ranges::adjacent_find(sizes) != sizes.end();
  const bool exact = differences.size() <= (ties ? kMostExactPairsWithTies : kMostExactPairs);
  const double least = std::min(positive, all - positive);
  // The variance of a sum is a quarter of `squares`, which holds the correction for ties.
  const double p = exact ? 2 * lower_tail(ranks, least)
                         : std::erfc((all - 2 * least) / std::sqrt(squares) / std::numbers::sqrt2);
  return {least, std::min(p, 1.0), exact};
}

Friedman friedman(const std::vector<std::vector<double>>& ranks) {
  const auto treatments = static_cast<double>(ranks.front().size());
  std::vector<double> excess(ranks.front().size());
  double within = 0;
  for (const std::vector<double>& block : ranks) {
    for (std::size_t j = 0; j < block.size(); ++j) {
      const double centred = block[j] - (treatments + 1) / 2;
      excess[j] += centred;
      within += centred * centred;
    }
  }
  if (within == 0) return {};
  const double between = std::inner_product(excess.begin(), excess.end(), excess.begin(), 0.0);
  const double statistic = (treatments - 1) * between / within;
  return {statistic, boost::math::gamma_q((treatments - 1) / 2, statistic / 2)};
}

std::vector<double> holm(const std::vector<double>& p_values) {
  std::vector<double> adjusted(p_values.size());
  double highest = 0;
  auto left = static_cast<double>(p_values.size());
  for (const std::size_t k : rising_order(p_values))
    adjusted[k] = highest = std::min(1.0, std::max(highest, left-- * p_values[k]));
  return adjusted;
}

}  // namespace rap::experiment
