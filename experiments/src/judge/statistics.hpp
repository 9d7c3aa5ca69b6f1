#pragma once

// Descriptive statistics and rank tests. docs/your-algorithm.md names the variant of each test.

#include <optional>
#include <vector>

namespace rap::experiment {

/// The same in any order, and exact for equal values, so that methods which tie do tie.
double mean_of(std::vector<double> values);
std::optional<double> mean_if_any(const std::vector<double>& values);
/// Of the sample; nothing for fewer than two values.
std::optional<double> deviation_of(const std::vector<double>& values);

/// From 1 for the least. Equal values share the mean of their ranks.
std::vector<double> ranks_of(const std::vector<double>& values);

struct Wilcoxon {
  double statistic = 0;  ///< The lesser of the two sums of ranks.
  double p = 1;          ///< Two-sided.
  bool exact = true;     ///< Or from the normal approximation.
};

/// The signed-rank test. Differences of zero are dropped.
Wilcoxon wilcoxon(const std::vector<double>& differences);

struct Friedman {
  double statistic = 0;  ///< Corrected for ties.
  double p = 1;
};

/// `ranks` has a row for each block, with the rank of each treatment.
Friedman friedman(const std::vector<std::vector<double>>& ranks);

/// Each p-value, adjusted for the whole family by Holm's method.
std::vector<double> holm(const std::vector<double>& p_values);

}  // namespace rap::experiment
