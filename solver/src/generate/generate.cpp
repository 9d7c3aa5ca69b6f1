// Only whole numbers and std::mt19937_64 are used, as the standard fixes the engine's output but
// not that of the distributions.

#include "rap/generate.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <random>
#include <set>

#include "support/reject.hpp"

namespace rap {
namespace {

using Steps = std::int64_t;

/// Reliabilities are multiples of 1 / kCertain.
constexpr Steps kCertain = 10'000;

class Generator {
 public:
  explicit Generator(const GenerateOptions& options)
      : options_(options),
        count_(static_cast<std::size_t>(options.options)),
        resources_(static_cast<std::size_t>(options.resources)),
        engine_(options.seed),
        lowest_(std::llround(options.r_min * kCertain)) {
    for (int place = 0; place < options.decimals; ++place) unit_ *= 10;
    // Opposed reliabilities span two fifths of what is left above r_min; the others, 95%.
    highest_ = lowest_ + (kCertain - lowest_) * (options.family == Family::opposed ? 40 : 95) / 100;
    if (lowest_ < 1 || highest_ - lowest_ < options.options) {
      reject("r-min = {} leaves no room for {} different reliabilities of four decimals",
             options.r_min, options.options);
    }
  }

  Subsystem independent_subsystem(int number) {
    Subsystem made{std::to_string(number), {}};
    for (std::size_t j = 0; j < count_; ++j) {
      Component& component = made.components.emplace_back();
      component.name = std::to_string(j + 1);
      component.reliability = Probability::parse(Decimal(between(700, 990), -3).to_string());
      for (std::size_t r = 0; r < resources_; ++r)
        component.amounts.emplace_back(between(100, 1000), -2);
    }
    return made;
  }

  Subsystem subsystem(int number) {
    if (options_.family == Family::independent) return independent_subsystem(number);
    std::vector<Steps> reliabilities = distinct(lowest_, highest_);
    if (number == 1) reliabilities.front() = lowest_;
    // Opposed amounts already rule out dominance, so reliability need not follow them.
    for (std::size_t j = count_; options_.family == Family::opposed && j > 1; --j) {
      std::swap(reliabilities[j - 1],
                reliabilities[static_cast<std::size_t>(between(0, static_cast<Steps>(j) - 1))]);
    }
    Subsystem made{std::to_string(number), {}};
    for (std::size_t j = 0; j < count_; ++j) {
      Component& component = made.components.emplace_back();
      component.name = std::to_string(j + 1);
      component.reliability = Probability::parse(Decimal(reliabilities[j], -4).to_string());
      for (const Steps amount : amounts(static_cast<Steps>(j))) {
        component.amounts.emplace_back(amount, -options_.decimals);
      }
    }
    return made;
  }

 private:
  Steps between(Steps low, Steps high) {
    return low + static_cast<Steps>(engine_() % static_cast<std::uint64_t>(high - low + 1));
  }

  std::vector<Steps> distinct(Steps low, Steps high) {
    std::set<Steps> values;
    while (values.size() < count_) values.insert(between(low, high));
    return {values.begin(), values.end()};
  }

  /// From the rank-th of the bands [1, 3), [3, 5) and so on, so that ranks never overlap.
  Steps in_band(Steps rank) { return between((2 * rank + 1) * unit_, (2 * rank + 3) * unit_ - 1); }

  std::vector<Steps> amounts(Steps rank) {
    std::vector<Steps> amounts;
    for (std::size_t r = 0; r < resources_; ++r) {
      const bool reversed = options_.family == Family::opposed && r % 2 == 1;
      amounts.push_back(in_band(reversed ? options_.options - 1 - rank : rank));
    }
    if (options_.family != Family::split) return amounts;
    // Deal the same total out again at random, with at least 1 to each resource.
    Steps spare = 0;
    for (const Steps amount : amounts) spare += amount - unit_;
    std::vector<Steps> cuts{0, spare};
    while (cuts.size() <= resources_) cuts.push_back(between(0, spare));
    std::ranges::sort(cuts);
    for (std::size_t r = 0; r < resources_; ++r) amounts[r] = unit_ + cuts[r + 1] - cuts[r];
    return amounts;
  }

  const GenerateOptions& options_;
  std::size_t count_;
  std::size_t resources_;
  std::mt19937_64 engine_;
  Steps lowest_;
  Steps highest_;
  Steps unit_ = 1;
};

void require_between(int value, int least, std::size_t most, std::string_view name) {
  if (value < least || static_cast<std::size_t>(value) > most) {
    reject("{} must be between {} and {}, not {}", name, least, most, value);
  }
}

}  // namespace

Catalog generate_catalog(const GenerateOptions& options) {
  require_between(options.subsystems, 1, kMaxSubsystems, "subsystems");
  require_between(
      options.options, 1,
      std::min(kMaxOptions, kMaxComponents / static_cast<std::size_t>(options.subsystems)),
      "options");
  require_between(options.resources, options.family == Family::opposed ? 2 : 1, kMaxResources,
                  "resources");
  require_between(options.decimals, 0, 6, "decimals");
  if (!(options.r_min > 0 && options.r_min < 1)) reject("r-min must lie in (0, 1)");
  if (const GenerateOptions usual;
      options.family == Family::independent &&
      (options.r_min != usual.r_min || options.decimals != usual.decimals))
    reject("the independent family takes neither r-min nor decimals");

  Catalog catalog;
  static constexpr std::array kNames{"cost", "weight", "volume"};
  for (std::size_t r = 0; r < static_cast<std::size_t>(options.resources); ++r) {
    catalog.resources.push_back(r < kNames.size() ? kNames[r] : fmt::format("resource{}", r + 1));
  }
  Generator generator(options);
  for (int number = 1; number <= options.subsystems; ++number) {
    catalog.subsystems.push_back(generator.subsystem(number));
  }
  return catalog;
}

}  // namespace rap
