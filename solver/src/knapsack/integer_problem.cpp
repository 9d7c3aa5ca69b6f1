#include "knapsack/integer_problem.hpp"

#include <algorithm>
#include <numeric>

#include "checker/checker.hpp"
#include "problem/scheme_rules.hpp"
#include "schemes/loss.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {
namespace {

Amount floor_divide(Amount value, Amount divisor) {
  return value / divisor - (value % divisor < 0 ? 1 : 0);
}

/// Whether a design can make a subsystem of a structure irrelevant. Its smaller configurations then
/// tie with its better ones, and only a row keeps them from being dropped as dominated.
bool can_have_idle_subsystems(const Problem& problem) {
  if (problem.catalog().demand_curve) return true;
  for (const Subsystem& subsystem : problem.subsystems()) {
    if (subsystem.min_units == 0) return true;
    for (const Component& component : subsystem.components) {
      if (component.reliability.works() == 0 || component.reliability.fails() == 0) return true;
    }
  }
  return !problem.structure().value().layout().notes.empty();
}

std::vector<std::size_t> resources_with_rows(const Problem& problem,
                                             std::span<const std::size_t> tracked,
                                             const std::vector<double>& weights, bool breaks_ties) {
  std::vector<std::size_t> resources(tracked.begin(), tracked.end());
  const bool tracks_all = breaks_ties && can_have_idle_subsystems(problem);
  for (std::size_t r = 0; r < problem.limits().size(); ++r) {
    if ((problem.limits()[r] ||
         (tracks_all && (weights[r] > 0 || problem.formula(r) != nullptr))) &&
        std::ranges::count(tracked, r) == 0)
      resources.push_back(r);
  }
  return resources;
}

/// The copies of a block draw on one stock.
struct SharedStock {
  std::size_t subsystem;
  std::size_t component;  // Over the whole catalog.
  int stock;
};

std::vector<SharedStock> stocks_of_copies(const Problem& problem) {
  std::vector<SharedStock> stocks;
  for (std::size_t i = 0, component = 0; problem.structure() && i < problem.subsystems().size();
       ++i) {
    for (const Component& own : problem.subsystems()[i].components) {
      if (own.stock && most_instances(problem, i) > 1) stocks.push_back({i, component, *own.stock});
      ++component;
    }
  }
  return stocks;
}

std::vector<double> size_weights(const Catalog& catalog, std::span<const std::size_t> tracked) {
  std::vector<double> weights(catalog.resources.size());
  for (const Subsystem& subsystem : catalog.subsystems) {
    for (const Component& component : subsystem.components) {
      for (std::size_t r = 0; r < weights.size(); ++r)
        weights[r] += component.amounts[r].to_double();
    }
  }
  for (std::size_t r = 0; r < weights.size(); ++r) {
    const bool known = weights[r] > 0 && !catalog.gaps.contains(catalog.resources[r]);
    const bool yields = !tracked.empty() && std::ranges::count(tracked, r) == 0;
    weights[r] = known ? (yields ? kUntrackedShare : 1) / weights[r] : 0;
  }
  return weights;
}

}  // namespace

void refuse_digits(std::string_view resource) {
  reject(
      "{} spans more than 18 digits from its limit or largest amount to its last decimal, "
      "too many to add exactly; round the amounts, or drop a limit that cannot bind",
      quote(resource));
}

std::optional<Amount> scaled(const Decimal& value, int exponent) {
  Amount steps = value.mantissa();
  for (int shift = value.exponent() - exponent; shift > 0 && steps != 0; --shift) {
    if (std::abs(steps) > kMaxAmount / 10) return std::nullopt;
    steps *= 10;
  }
  for (int shift = value.exponent() - exponent; shift < 0; ++shift) {
    steps = steps / 10 - (steps % 10 < 0 ? 1 : 0);
  }
  return std::abs(steps) < kMaxAmount ? std::optional(steps) : std::nullopt;
}

IntegerProblem::IntegerProblem(const Problem& problem, FreeComponents free,
                               std::span<const std::size_t> tracked)
    : IntegerProblem(problem, free, tracked, schemes_of(problem, load_of(problem)),
                     formulas_of(problem)) {}

IntegerProblem IntegerProblem::with_limit(std::size_t resource, const Decimal& limit,
                                          FreeComponents free) const {
  return {problem_.with_limit(resource, limit), free, {&resource, 1}, schemes_, formulas_};
}

IntegerProblem::IntegerProblem(const Problem& problem, FreeComponents free,
                               std::span<const std::size_t> tracked,
                               std::shared_ptr<const Schemes> schemes,
                               std::shared_ptr<Formulas> formulas)
    : problem_(problem), schemes_(std::move(schemes)), formulas_(std::move(formulas)) {
  const std::vector<double> weights = size_weights(problem.catalog(), tracked);
  add_units(weights);
  if (const auto& structure = problem.structure();
      structure && !structure->is_series() && !ignores_reliability())
    series_ = &structure->layout().series;

  const std::vector<std::size_t> resources =
      resources_with_rows(problem, tracked, weights, has_structure() && !problem.has_choices());
  const std::vector<SharedStock> shared_stocks = stocks_of_copies(problem);
  std::size_t rows = resources.size() + shared_stocks.size();
  for (const Constraint& constraint : problem.constraints()) {
    rows += constraint.sense == Sense::equal ? 2 : 1;
  }
  rows_.resize(rows);
  amounts_.resize(components_.size() * rows);
  least_use_.resize(subsystems_.size() * rows);

  std::size_t row = 0;
  for (const std::size_t resource : resources) add_resource_row(resource, row++);
  for (const auto& [i, component, stock] : shared_stocks) {
    amounts_[component * rows + row] = folded_copies(i);
    rows_[row++] = {stock, 0, std::nullopt, 1, !ignores_reliability()};
  }
  for (const Constraint& constraint : problem.constraints()) {
    if (constraint.sense != Sense::at_least) add_constraint_row(constraint, 1, row++);
    if (constraint.sense != Sense::at_most) add_constraint_row(constraint, -1, row++);
  }

  bound_all_units(free);
  for (std::size_t i = 0; !formulas_ && i < subsystems_.size(); ++i) mark_dominated(i);
  if (formulas_) tabulate(tracked);
  for (row = 0; row < rows; ++row) find_least_use(row);
  if (free == FreeComponents::refuse) guard_unlimited_rows(tracked.size());
  if (!ignores_reliability() || problem.has_choices()) return;
  for (Row& own : std::span(rows_).first(tracked.empty() ? resources.size() : 1))
    own.weight = 1 / (static_cast<double>(own.capacity) + 1);
}

/// `weights` make a component's size of its amounts.
void IntegerProblem::add_units(const std::vector<double>& weights) {
  const bool schemes_tell = !problem_.has_choices() && !ignores_reliability();
  subsystems_.reserve(problem_.subsystems().size());
  for (const Subsystem& subsystem : problem_.subsystems()) {
    const std::size_t i = subsystems_.size();
    const bool mixes =
        problem_.mixing() && (schemes_tell ? scheme(i).mixes() : bar_to_mixing(subsystem).empty());
    IntegerSubsystem units{
        components_.size(), 0, 0, false, mixes, scheme(i).strengths_add() && !formulas_, false};
    for (const Component& component : subsystem.components) {
      double size = 0;
      for (std::size_t r = 0; r < weights.size(); ++r)
        size += weights[r] * component.amounts[r].to_double();
      components_.push_back(
          {ignores_reliability() ? kPerfectStrength : strength_of(component.reliability),
           size * folded_copies(i), 0, false, problem_.kept(component)});
      units.forced += components_.back().fewest;
    }
    units.least = std::max({subsystem.min_units, subsystem.required, units.forced});
    units.optional = subsystem.min_units == 0 && units.forced == 0;
    subsystems_.push_back(units);
  }
}

/// A row with no limit still has a capacity, the most that can be added exactly, and that must not
/// cut off a design. Such a row is dropped if it only breaks ties.
void IntegerProblem::guard_unlimited_rows(std::size_t tracked) {
  const auto cuts_off = [&](std::size_t row) {
    const Row& own = rows_[row];
    return own.resource && !problem_.limits()[*own.resource] && !own.table &&
           most_use(row) > static_cast<double>(own.capacity) * (1 - kSumRounding);
  };
  std::vector<std::size_t> safe;
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    if (!cuts_off(row))
      safe.push_back(row);
    else if (row < tracked)
      refuse_digits(problem_.catalog().resources[rows_[row].resource.value()]);
  }
  if (safe.size() < rows_.size()) *this = with_rows(safe);
}

void IntegerProblem::add_resource_row(std::size_t resource, std::size_t row) {
  const std::string& name = problem_.catalog().resources[resource];
  std::optional<int> exponent;
  for (const Subsystem& subsystem : problem_.subsystems()) {
    for (const Component& component : subsystem.components) {
      const Decimal& amount = component.amounts[resource];
      if (amount != 0) exponent = std::min(amount.exponent(), exponent.value_or(amount.exponent()));
    }
  }
  if (!exponent) {
    rows_[row] = {0, 0, resource, 1, !ignores_reliability()};
    return;
  }
  Amount divisor = 0;
  std::size_t slot = row;
  for (const Subsystem& subsystem : problem_.subsystems()) {
    for (const Component& component : subsystem.components) {
      const auto amount = scaled(component.amounts[resource], *exponent);
      if (!amount) refuse_digits(name);
      amounts_[slot] = *amount;
      if (divisor != 1) divisor = std::gcd(divisor, *amount);
      slot += rows_.size();
    }
  }
  slot = row;
  for (std::size_t i = 0; (divisor > 1 || ignores_reliability()) && i < subsystems_.size(); ++i) {
    for (std::size_t j = 0; j < problem_.subsystems()[i].components.size();
         ++j, slot += rows_.size())
      amounts_[slot] = capped_product(amounts_[slot] / divisor, folded_copies(i));
  }
  const std::optional<Decimal>& limit = problem_.limits()[resource];
  const auto capacity = limit ? scaled(*limit, *exponent) : kMaxAmount - 1;
  if (!capacity) refuse_digits(name);
  rows_[row] = {0, 0, resource, Decimal(divisor, *exponent), !ignores_reliability()};
  set_capacity(row, *capacity / divisor);
  if (rows_[row].shift >= kMaxAmount / 2) refuse_digits(name);
}

/// A row counts all units, but a limit only those that are added. So a resource's capacity is its
/// limit, in steps, plus what the kept units use at the fewest copies.
void IntegerProblem::set_capacity(std::size_t row, Amount limit) {
  Row& own = rows_[row];
  own.shift = 0;
  for (std::size_t i = 0, j = 0; problem_.keeps_installed() && i < subsystems_.size(); ++i) {
    for (const std::size_t end = j + problem_.subsystems()[i].components.size(); j < end; ++j)
      own.shift = capped_sum(own.shift, own.use_of_all(use_of(j, components_[j].fewest, row),
                                                       least_instances(problem_, i)));
  }
  own.capacity = std::min(limit + own.shift, kMaxAmount - 1);
}

void IntegerProblem::add_constraint_row(const Constraint& constraint, int sign, std::size_t row) {
  int exponent = 0;
  for (const Constraint::Term& term : constraint.terms) {
    exponent = std::min(exponent, term.coefficient.exponent());
  }
  // Any sum over a design must stay exact, as it may be cancelled later.
  Amount reach = 0;
  const auto whole = [&](const Decimal& value, int times) {
    const auto amount = scaled(Decimal(sign * value.mantissa(), value.exponent()), exponent);
    reach = amount ? capped_sum(reach, capped_product(std::abs(*amount), times)) : kMaxAmount;
    if (reach >= kMaxAmount / 2) {
      reject("constraint {} has too many digits to add exactly", quote(constraint.text));
    }
    return *amount;
  };
  for (const Constraint::Term& term : constraint.terms) {
    amounts_[(subsystems_[term.subsystem].first + term.component) * rows_.size() + row] +=
        whole(term.coefficient, kMaxUnits);
  }
  Amount divisor = 0;
  for (std::size_t k = row; k < amounts_.size(); k += rows_.size()) {
    divisor = std::gcd(divisor, amounts_[k]);
  }
  divisor = std::max<Amount>(divisor, 1);
  for (std::size_t k = row; k < amounts_.size(); k += rows_.size()) amounts_[k] /= divisor;
  rows_[row] = {floor_divide(whole(constraint.bound, 1), divisor), 0, std::nullopt,
                Decimal(sign * divisor, exponent)};
}

void IntegerProblem::find_least_use(std::size_t row) {
  std::vector<std::pair<Amount, int>> supplies;
  rows_[row].least_use = 0;
  rows_[row].rebate = 0;
  for (std::size_t i = 0; i < subsystems_.size(); ++i) {
    const Subsystem& subsystem = problem_.subsystems()[i];
    const IntegerSubsystem& range = subsystems_[i];
    supplies.clear();
    // Most subsystems have no part in a constraint.
    std::size_t unused = 0;
    while (unused < subsystem.components.size() && amounts(range.first + unused)[row] == 0)
      ++unused;
    least_use_[i * rows_.size() + row] = 0;
    if (unused == subsystem.components.size() && !rows_[row].table) continue;
    Amount least = rows_[row].table ? least_by_table(i, row) : 0;
    for (std::size_t j = 0; j < subsystem.components.size(); ++j) {
      // By stock, not by `most`, so that the figure does not depend on other rows' limits.
      const Amount amount = amounts(range.first + j)[row];
      const int stock = amount < 0 ? components_[range.first + j].most
                                   : subsystem.components[j].stock.value_or(kMaxUnits);
      const int kept = components_[range.first + j].fewest;
      least = capped_sum(least, capped_product(amount, kept));
      rows_[row].rebate -= std::min(static_cast<double>(amount), 0.0) * kept;
      if (range.mixes || stock >= range.least) supplies.emplace_back(amount, stock - kept);
    }
    std::ranges::sort(supplies);
    int units = range.forced;
    for (const auto& [amount, stock] : supplies) {
      const int wanted = amount < 0 ? range.most : range.least;
      const int count = std::clamp(wanted - units, 0, stock);
      least = capped_sum(least, capped_product(amount, count));
      rows_[row].rebate -= std::min(static_cast<double>(amount), 0.0) * count;
      units += count;
    }
    if (range.optional) least = std::min<Amount>(least, 0);
    if (has_structure()) least = rows_[row].use_of_all(least, least_instances(problem_, i));
    least_use_[i * rows_.size() + row] = least;
    rows_[row].least_use = capped_sum(rows_[row].least_use, least);
  }
}

Amount IntegerProblem::use_of(const Design& design, std::size_t row) const {
  Amount use = 0;
  for (std::size_t i = 0, component = 0; i < subsystems_.size(); ++i) {
    const int built = instances_in(problem_, design, i);
    for (const int count : design[i])
      use = capped_sum(use, rows_[row].use_of_all(use_of(component++, count, row), built));
  }
  return use;
}

bool IntegerProblem::is_within_rows(const Design& design) const {
  for (std::size_t i = 0, component = 0; is_tabulated() && i < subsystems_.size(); ++i) {
    for (const int count : design[i]) {
      if (count > components_[component++].most) return false;  // The tables end there.
    }
  }
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    if (use_of(design, row) > rows_[row].capacity) return false;
  }
  return true;
}

bool IntegerProblem::fits(const Design& design) const {
  return is_within_rows(design) && (!is_rounded() || keeps_the_rules(problem_, design));
}

bool IntegerProblem::plainly_infeasible() const {
  return std::ranges::any_of(rows_, [](const Row& row) { return row.least_use > row.capacity; }) ||
         std::ranges::any_of(subsystems_, [](const IntegerSubsystem& subsystem) {
           return subsystem.most < subsystem.least && !subsystem.optional;
         });
}

std::vector<Amount> IntegerProblem::room(const Module& module) const {
  std::vector<Amount> most;
  for (const Row& row : rows_) most.push_back(row.capacity - row.least_use);
  module.for_each_subsystem([&](std::size_t i) {
    for (std::size_t r = 0; r < most.size(); ++r) most[r] += least_use_[i * most.size() + r];
  });
  return most;
}

void IntegerProblem::enter(std::size_t m, std::span<const Part> parts, Design& design) const {
  const bool is_lone = compound(m) == nullptr;
  for (const Part& part : parts) {
    const auto index = static_cast<std::size_t>(part.component);
    if (is_lone) {
      design[lone(m)][index] += part.count;
    } else if (part.is_copies()) {
      set_copies(design, part.block(), part.count);
    } else {
      const auto subsystem =
          std::ranges::upper_bound(subsystems_, index, {}, &IntegerSubsystem::first) - 1;
      design[static_cast<std::size_t>(subsystem - subsystems_.begin())][index - subsystem->first] +=
          part.count;
    }
  }
}

double IntegerProblem::most_use(std::size_t row) const {
  double total = 0;
  for (std::size_t i = 0, c = 0; i < subsystems_.size(); ++i) {
    double of_all = 0;
    double of_one_unit = rows_[row].table ? kInfinity : 0;
    for (const std::size_t end = c + problem_.subsystems()[i].components.size(); c < end; ++c) {
      const auto each = static_cast<double>(amounts(c)[row]);
      of_all += rows_[row].table ? static_cast<double>(std::ranges::max((*rows_[row].table)[c]))
                                 : each * components_[c].most;
      of_one_unit = std::max(of_one_unit, each);
    }
    total += std::min(of_all, of_one_unit * std::max(subsystems_[i].most, 1)) *
             rows_[row].multiple(most_instances(problem_, i));
  }
  return total;
}

Decimal IntegerProblem::amount_of(std::size_t row, Amount use) const {
  const Decimal& step = rows_[row].step;
  const Amount steps = std::max<Amount>(use - rows_[row].shift - rows_[row].leeway, 0);
  return {std::min(steps, kMaxAmount / step.mantissa()) * step.mantissa(), step.exponent()};
}

}  // namespace rap
