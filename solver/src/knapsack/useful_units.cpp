// How many units of each component a design can need, and which components it needs none of.

#include <algorithm>
#include <cmath>

#include "knapsack/integer_problem.hpp"
#include "schemes/loss.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {
namespace {

bool has_choice_of_r(const Component& component) {
  return component.range &&
         *component.range != ReliabilityRange{component.reliability, component.reliability};
}

double units_to_outweigh(std::span<const Amount> amounts, std::span<const double> excess) {
  double units = 0;
  for (std::size_t r = 0; r < excess.size(); ++r) {
    if (amounts[r] < 0)
      units = std::max(units, std::ceil(excess[r] / -static_cast<double>(amounts[r])) + 1);
  }
  return units;
}

}  // namespace

/// A row limits a count on its own only if nothing else in it can be negative.
std::vector<std::size_t> IntegerProblem::limiting_rows() const {
  std::vector<std::size_t> found;
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    bool limits = !rows_[row].resource || problem_.limits()[*rows_[row].resource];
    for (std::size_t k = row; k < amounts_.size(); k += rows_.size()) limits &= amounts_[k] >= 0;
    if (limits) found.push_back(row);
  }
  return found;
}

Amount IntegerProblem::most_allowed(std::size_t i, std::size_t j,
                                    const std::vector<std::size_t>& limiting) const {
  const Subsystem& subsystem = problem_.subsystems()[i];
  const IntegerSubsystem& units = subsystems_[i];
  const IntegerComponent& whole = components_[units.first + j];
  const std::span<const Amount> amount = amounts(units.first + j);
  Amount most = kMaxAmount;
  if (subsystem.components[j].stock) most = *subsystem.components[j].stock;
  if (subsystem.max_units) most = std::min<Amount>(most, *subsystem.max_units);
  if (!units.mixes && whole.fewest < units.forced) most = 0;
  for (const std::size_t row : limiting) {
    if (amount[row] <= 0) continue;
    const Amount fit = (rows_[row].capacity - rows_[row].shift) / amount[row];
    most = std::clamp<Amount>(fit + (rows_[row].resource ? whole.fewest : 0), 0, most);
  }
  return formulas_ ? most_within_formulas(i, j, most) : most;
}

// Where reliability is ignored, no limit need bound the units that a constraint rewards. But it
// needs only so many as outweigh its positive terms, and each pass carries that one link along a
// chain.
void IntegerProblem::bound_all_units(FreeComponents free) {
  constexpr int kPasses = 5;
  const std::vector<std::size_t> limiting = limiting_rows();
  std::vector<double> excess;
  for (int pass = 1;; ++pass) {
    for (std::size_t i = 0; i < subsystems_.size(); ++i) bound_units(i, limiting, excess, free);
    if (pass == kPasses || !ignores_reliability() || free != FreeComponents::cap ||
        std::ranges::none_of(subsystems_, &IntegerSubsystem::rewarded))
      return;
    excess.clear();
    for (std::size_t r = 0; r < rows_.size(); ++r) {
      double& own = excess.emplace_back(-static_cast<double>(rows_[r].capacity));
      for (std::size_t c = 0; c < components_.size(); ++c)
        own += std::max(static_cast<double>(amounts(c)[r]), 0.0) * components_[c].most;
    }
  }
}

/// `excess` is what each row's positive terms can exceed its capacity by, if that is known.
void IntegerProblem::bound_units(std::size_t i, const std::vector<std::size_t>& limiting,
                                 std::span<const double> excess, FreeComponents free) {
  const Subsystem& subsystem = problem_.subsystems()[i];
  IntegerSubsystem& units = subsystems_[i];
  int total = 0;
  const int ceiling = formulas_ || problem_.has_choices() ? kMostTabulated : kMaxUnits;
  for (std::size_t j = 0; j < subsystem.components.size(); ++j) {
    const Component& component = subsystem.components[j];
    IntegerComponent& whole = components_[units.first + j];
    const std::span<const Amount> amount = amounts(units.first + j);
    const Amount most = most_allowed(i, j, limiting);
    const bool rewarded = std::ranges::any_of(amount, [](Amount a) { return a < 0; });
    double useful = kInfinity;
    // A constraint may want more units, and so may a cheaper r.
    const bool wants_more = ((rewarded && excess.empty()) || has_choice_of_r(component)) &&
                            free != FreeComponents::fewest;
    if (!wants_more && most > units.least)
      useful = std::max({static_cast<double>(units.least),
                         scheme(i).most_useful_units(j, static_cast<double>(most)),
                         units_to_outweigh(amount, excess)});
    if (formulas_) useful = last_count_that_saves(i, j, useful, most);
    const bool few_are_enough =
        useful == units.least || (whole.strength >= kPerfectStrength && !component.range);
    if (most == kMaxAmount && free == FreeComponents::refuse && (rewarded || !few_are_enough)) {
      reject(
          "component {} of subsystem {} is free: {}, so more units "
          "are always better; set a limit (--limit), a unit limit (--max-units) or its stock",
          quote(component.name), quote(subsystem.name),
          formulas_ ? "no limited amount grows without end in its count"
                    : "it uses no limited resource");
    }
    const double needed = std::min(static_cast<double>(most), useful);
    if (needed > ceiling && free == FreeComponents::refuse) {
      reject(
          "the limits allow more than {} units of component {} in subsystem {}; set a unit "
          "limit (--max-units)",
          ceiling, quote(component.name), quote(subsystem.name));
    }
    whole.most = std::max(static_cast<int>(std::min<double>(needed, ceiling)), whole.fewest);
    units.rewarded |= rewarded;
    total = units.mixes ? total + whole.most : std::max(total, whole.most);
  }
  units.most = std::min({total, subsystem.max_units.value_or(kMaxUnits), kMaxUnits});
}

void IntegerProblem::mark_dominated(std::size_t i) {
  const std::vector<Component>& components = problem_.subsystems()[i].components;
  const std::size_t first = subsystems_[i].first;
  if ((!subsystems_[i].mixes && subsystems_[i].forced > 0) || problem_.has_choices()) return;
  const auto replaces = [&](std::size_t a, std::size_t b) {
    return components_[b].fewest == 0 && components_[a].size <= components_[b].size && a != b &&
           !components_[a].dominated && !components[a - first].stock &&
           std::ranges::equal(amounts(a), amounts(b), std::less_equal{}) &&
           scheme(i).can_replace(a - first, b - first);
  };
  // From the last, so that of equal components the first stays.
  for (std::size_t b = first + components.size(); b-- > first;) {
    for (std::size_t a = first; a < first + components.size() && !components_[b].dominated; ++a) {
      components_[b].dominated = replaces(a, b);
    }
  }
}

}  // namespace rap
