// A printed reliability stands for all that round to it. Amounts mostly rise with r, so the lowest
// of those are tried first; then one choice at a time moves to where the limits are exceeded least.

#include <algorithm>
#include <numeric>

#include "checker/checker.hpp"
#include "formula/exact_value.hpp"
#include "problem/flat_design.hpp"
#include "rap/error.hpp"
#include "rap/printed.hpp"
#include "rap/rater.hpp"
#include "schemes/loss.hpp"

namespace rap {
namespace {

/// Some reliabilities in the range that round to the printed one, from the lowest up.
std::vector<Probability> rounding_to(const Probability& printed, int decimals,
                                     const ReliabilityRange& range) {
  const auto fraction = [](const Probability& chance) {
    const mpq_class smaller = fraction_of(chance.smaller());
    return chance.smaller_is_failure() ? mpq_class(1 - smaller) : smaller;
  };
  const mpq_class half = fraction_of(Decimal(5, -std::clamp(decimals, 0, 100) - 1));
  // A half rounds up, so the upper end is left out.
  const mpq_class low = std::max<mpq_class>(fraction(printed) - half, fraction(range.least));
  const mpq_class high = std::min<mpq_class>(
      fraction(printed) + half * mpq_class(999'999, 1'000'000), fraction(range.most));
  constexpr int kSteps = 4;
  std::vector<Probability> samples;
  for (int step = 0; step <= kSteps && low <= high; ++step) {
    const mpq_class works = low + (high - low) * step / kSteps;
    const bool by_failure = 2 * works > 1;
    const mpq_class smaller = by_failure ? mpq_class(1 - works) : works;
    const Probability chance = Probability::parse(
        rounded_to(smaller, Decimal::kMaxDigits, by_failure != (step == 0)).to_string());
    samples.push_back(by_failure ? chance.complement() : chance);
  }
  return samples;
}

class RoundingSearch {
 public:
  RoundingSearch(const Problem& problem, const GivenDesign& given)
      : problem_(problem), design_(given.design), choices_(given.choices) {
    for (std::size_t c = 0; c < choices_.size(); ++c) {
      const auto& [i, j, printed] = choices_[c];
      samples_.push_back(rounding_to(printed, given.decimals.at(c),
                                     problem.subsystems().at(i).components.at(j).range.value()));
    }
  }

  std::optional<std::vector<Choice>> run() {
    for (std::size_t c = 0; c < choices_.size(); ++c) {
      if (samples_[c].empty()) return std::nullopt;
      choices_[c].reliability = samples_[c].front();
    }
    if (is_feasible() || (moves_to_less_excess() && is_feasible())) return choices_;
    return std::nullopt;
  }

 private:
  [[nodiscard]] bool is_feasible() const {
    try {
      return keeps_the_rules(problem_.with_choices(choices_), design_);
    } catch (const InputError&) {
      return false;  // A formula is undefined there.
    }
  }

  /// Per choice, its place among the components that have a range.
  [[nodiscard]] std::vector<std::size_t> slots() const {
    const auto has_range = [](const Component& own) { return own.range.has_value(); };
    std::vector<std::ptrdiff_t> before{0};
    for (const Subsystem& subsystem : problem_.subsystems())
      before.push_back(before.back() + std::ranges::count_if(subsystem.components, has_range));
    std::vector<std::size_t> found;
    found.reserve(choices_.size());
    for (const auto& [i, j, reliability] : choices_) {
      const auto earlier = std::span(problem_.subsystems()[i].components).first(j);
      found.push_back(
          static_cast<std::size_t>(before[i] + std::ranges::count_if(earlier, has_range)));
    }
    return found;
  }

  /// In squares of shares of the limits, so that two limits can trade with each other.
  [[nodiscard]] double excess_in(const Rater::Rating& rating) const {
    double sum = 0;
    for (std::size_t r = 0; r < rating.excess.size(); ++r) {
      const double limit = problem_.limits()[r].value_or(0).to_double();
      sum += std::pow(rating.excess[r] / (limit > 0 ? limit : 1), 2);
    }
    return sum;
  }

  bool moves_to_less_excess() {
    constexpr int kMostPasses = 8;
    Rater rater(problem_);
    const std::vector<int> counts = flatten(design_);
    const std::vector<std::size_t> slot = slots();
    std::vector<double> reliabilities(rater.reliabilities());
    for (std::size_t c = 0; c < choices_.size(); ++c)
      reliabilities[slot[c]] = choices_[c].reliability.works();
    const auto excess = [&] { return excess_in(rater.rate(counts, reliabilities)); };
    double least = excess();
    int last_gain = -1;
    for (int pass = 0; pass <= last_gain + 1 && pass < kMostPasses; ++pass) {
      for (std::size_t c = 0; c < choices_.size() && least > 0; ++c) {
        for (const Probability& sample : samples_[c]) {
          if (sample == choices_[c].reliability) continue;
          reliabilities[slot[c]] = sample.works();
          if (const double own = excess(); own < least)
            std::tie(least, choices_[c].reliability, last_gain) = std::tie(own, sample, pass);
        }
        reliabilities[slot[c]] = choices_[c].reliability.works();
      }
    }
    return last_gain >= 0 && least == 0;
  }

  const Problem& problem_;
  const Design& design_;
  std::vector<Choice> choices_;
  std::vector<std::vector<Probability>> samples_;  // Per choice.
};

}  // namespace

Evaluation check_given(const Problem& problem, const GivenDesign& given) {
  if (given.choices.empty()) return check(problem, given.design);
  return check(problem.with_choices(given.choices), given.design);
}

std::optional<std::vector<Choice>> feasible_before_rounding(const Problem& problem,
                                                            const GivenDesign& given) {
  if (given.decimals.empty()) return std::nullopt;
  return RoundingSearch(problem, given).run();
}

}  // namespace rap
