// The exact checker. It reads the catalog and the rules directly and calls nothing that a method
// calls, so that a fault in a method cannot hide here too.

#include "checker/checker.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>

#include "checker/chance.hpp"
#include "problem/layout.hpp"
#include "problem/scheme_rules.hpp"
#include "support/checkpoint.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {
namespace checker {
namespace {

Ratio as_ratio(Chance chance) { return {std::move(chance.numerator), power_of_ten(chance.places)}; }

Ratio design_works(const Problem& problem, const Design& design) {
  if (const auto& curve = problem.catalog().demand_curve)
    return works_under_curve(problem, *curve, design);
  const auto works = [&](std::size_t i) {
    return subsystem_works(problem.subsystems()[i], design[i]);
  };
  return as_ratio(system_works(problem, works, copies_in(problem, design)));
}

/// Per subsystem, how often the design builds it. Empty without copied blocks.
std::vector<int> count_instances(const Problem& problem, const Design& design,
                                 std::vector<std::string>& violations) {
  const std::optional<Structure>& structure = problem.structure();
  if (!structure || structure->copied_blocks().empty()) return {};
  const std::vector<Block>& blocks = structure->layout().blocks;
  std::vector<int> instances(blocks.size(), 1);
  for (std::size_t b = blocks.size(); b-- > 0;) {
    const Block& block = blocks[b];
    const int copies =
        block.kind == Block::Kind::copies ? copies_in(problem, design)[block.index] : 1;
    if (copies < block.least || copies > block.most) {
      violations.push_back(fmt::format("block {} has {} copies, and may have {} to {}",
                                       quote(structure->copied_blocks()[block.index]), copies,
                                       block.least, block.most));
    }
    if (instances[b] * copies > 10 * kMaxCopies)
      reject("the design has more than {} copies of a subsystem", 10 * kMaxCopies);
    for (const std::size_t child : block.children) instances[child] = instances[b] * copies;
  }
  instances.resize(problem.subsystems().size());
  return instances;
}

/// fraction * 2^exponent, which cannot underflow.
struct Rounded {
  double fraction = 0;
  long exponent = 0;

  [[nodiscard]] double value() const {
    return std::ldexp(fraction, static_cast<int>(std::max(exponent, -2000L)));
  }
};

Rounded round_ratio(const mpz_class& numerator, const mpz_class& denominator) {
  if (numerator == 0) return {};
  const auto bits = [](const mpz_class& n) { return mpz_sizeinbase(n.get_mpz_t(), 2); };
  const auto shift = static_cast<long>(62 + bits(denominator) - bits(numerator));
  mpz_class quotient = numerator << static_cast<mp_bitcnt_t>(shift);
  mpz_class remainder;
  mpz_tdiv_qr(quotient.get_mpz_t(), remainder.get_mpz_t(), quotient.get_mpz_t(),
              denominator.get_mpz_t());
  std::uint64_t leading = 0;
  mpz_export(&leading, nullptr, 1, sizeof leading, 0, 0, quotient.get_mpz_t());
  // A sticky last bit makes the conversion round as the infinite expansion would.
  if (remainder != 0) leading |= 1;
  return {std::ldexp(static_cast<double>(leading), -62), 62 - shift};
}

/// A sum of decimals, mantissa * 10^exponent, of any length.
class Total {
 public:
  void add(const Decimal& amount, int times) {
    if (amount.exponent() < exponent_) {
      mantissa_ *= power_of_ten(exponent_ - amount.exponent());
      exponent_ = amount.exponent();
    }
    term_ = big(amount.mantissa());
    term_ *= times;
    for (int shift = amount.exponent() - exponent_; shift > 0; --shift) term_ *= 10;
    mantissa_ += term_;
  }

  /// Negative, zero or positive as the total is below, at or above `bound`.
  [[nodiscard]] int compare(const Decimal& bound) const {
    Total difference = *this;
    difference.add(bound, -1);
    return sgn(difference.mantissa_);
  }

  [[nodiscard]] Decimal leading_digits() const {
    const std::string digits = mantissa_.get_str();
    const std::size_t kept = std::min<std::size_t>(digits.size(), Decimal::kMaxDigits);
    return {std::stoll(digits.substr(0, kept)), exponent_ + static_cast<int>(digits.size() - kept)};
  }

 private:
  mpz_class mantissa_;
  mpz_class term_;
  int exponent_ = 0;
};

void require_shape(const Problem& problem, const Design& design) {
  const auto fits = [](const std::vector<int>& counts, const Subsystem& subsystem) {
    return counts.size() == subsystem.components.size() &&
           std::ranges::all_of(counts, [](int count) { return count >= 0 && count <= kMaxUnits; });
  };
  const std::size_t copied = problem.structure() ? problem.structure()->copied_blocks().size() : 0;
  if (copied > 0 &&
      (design.size() != problem.subsystems().size() + 1 || design.back().size() != copied ||
       std::ranges::any_of(design.back(),
                           [](int copies) { return copies < 0 || copies > kMaxUnits; }))) {
    reject("a design needs a last row with the number of copies of each copied block");
  }
  if (!std::ranges::equal(std::span(design).first(design.size() - (copied > 0 ? 1 : 0)),
                          problem.subsystems(), fits)) {
    reject("a design needs one count from 0 to {} for every component of the catalog", kMaxUnits);
  }
}

bool lies_within(const Probability& chance, const ReliabilityRange& range) {
  const auto at_most = [](const Probability& a, const Probability& b) {
    const Chance x = chance_of_failure(a);
    const Chance y = chance_of_failure(b);
    return x.at(x.places + y.places) >= y.at(x.places + y.places);
  };
  return at_most(range.least, chance) && at_most(chance, range.most);
}

void check_units(const Subsystem& subsystem, const std::vector<int>& counts, int instances,
                 const Problem& problem, std::vector<std::string>& violations) {
  const auto violate = [&](const std::string& how) {
    violations.push_back(fmt::format("subsystem {} {}", quote(subsystem.name), how));
  };
  int units = 0;
  int kinds = 0;
  for (std::size_t j = 0; j < counts.size(); ++j) {
    const Component& component = subsystem.components[j];
    units += counts[j];
    kinds += counts[j] > 0 ? 1 : 0;
    if (const auto& range = component.range;
        range && counts[j] > 0 && !lies_within(component.reliability, *range)) {
      violate(fmt::format("has {} at a reliability of {}, outside {} to {}", quote(component.name),
                          component.reliability.to_string(), range->least.to_string(),
                          range->most.to_string()));
    }
    if (component.stock && counts[j] * instances > *component.stock) {
      violate(fmt::format("has {} of {}, with {} in stock", counts[j] * instances,
                          quote(component.name), *component.stock));
    }
  }
  if (units == 0 && subsystem.min_units == 0) return;
  if (const int least = std::max(subsystem.min_units, subsystem.required); units < least) {
    violate(fmt::format("has {} units and needs at least {}", units, least));
  }
  if (subsystem.max_units && units > *subsystem.max_units) {
    violate(fmt::format("has {} units and may hold at most {}", units, *subsystem.max_units));
  }
  if (!problem.mixing() && kinds > 1) violate("mixes components");
  if (const std::string bar = kinds > 1 ? bar_to_mixing(subsystem) : ""; !bar.empty())
    reject("subsystem {} mixes components, for which {} has no formula", quote(subsystem.name),
           bar);
  if (!subsystem.demand || problem.catalog().demand_curve) return;
  Total installed;
  for (std::size_t j = 0; j < counts.size(); ++j) {
    installed.add(subsystem.components[j].capacity.value_or(0), counts[j]);
  }
  if (installed.compare(*subsystem.demand) < 0) {
    violate(fmt::format("has a capacity of {} for a demand of {}",
                        installed.leading_digits().to_string(), subsystem.demand->to_string()));
  }
}

void check_kept(const Problem& problem, const Design& design,
                std::vector<std::string>& violations) {
  for (std::size_t i = 0; i < problem.subsystems().size(); ++i) {
    const Subsystem& subsystem = problem.subsystems()[i];
    for (std::size_t j = 0; j < design[i].size(); ++j) {
      const Component& component = subsystem.components[j];
      if (design[i][j] >= problem.kept(component)) continue;
      violations.push_back(fmt::format("subsystem {} has {} of {}, and must keep {}",
                                       quote(subsystem.name), design[i][j], quote(component.name),
                                       problem.kept(component)));
    }
  }
}

void check_resources(const Problem& problem, const Design& design,
                     const std::vector<int>& instances, Evaluation& evaluation) {
  for (std::size_t r = 0; r < problem.limits().size(); ++r) {
    if (problem.formula(r) != nullptr) {
      check_formula(problem, design, instances, r, evaluation);
      continue;
    }
    Total use;
    bool known = true;
    for (std::size_t i = 0; i < problem.subsystems().size(); ++i) {
      for (std::size_t j = 0; j < design[i].size(); ++j) {
        const Component& component = problem.subsystems()[i].components[j];
        const int added =
            design[i][j] * (instances.empty() ? 1 : instances[i]) -
            (problem.keeps_installed() ? problem.kept(component) * least_instances(problem, i) : 0);
        if (added <= 0) continue;
        use.add(component.amounts[r], added);
        known &= std::ranges::count(component.unknown_amounts, r) == 0;
      }
    }
    if (!known) evaluation.unknown_resources.push_back(r);
    evaluation.resources.push_back(use.leading_digits());
    if (const auto& limit = problem.limits()[r]; limit && use.compare(*limit) > 0) {
      evaluation.violations.push_back(
          fmt::format("{} is {}, over its limit of {}", problem.catalog().resources[r],
                      evaluation.resources[r].to_string(), limit->to_string()));
    }
  }
}

bool holds(const Constraint& constraint, const Design& design) {
  Total sum;
  for (const Constraint::Term& term : constraint.terms) {
    sum.add(term.coefficient, design[term.subsystem][term.component]);
  }
  const int side = sum.compare(constraint.bound);
  return side == 0 || constraint.sense == (side < 0 ? Sense::at_most : Sense::at_least);
}

Evaluation check_rules(const Problem& problem, const Design& design) {
  require_shape(problem, design);
  Evaluation evaluation;
  const std::vector<int> instances = count_instances(problem, design, evaluation.violations);
  for (std::size_t i = 0; i < problem.subsystems().size(); ++i) {
    check_units(problem.subsystems()[i], design[i], instances.empty() ? 1 : instances[i], problem,
                evaluation.violations);
  }
  if (problem.keeps_installed()) check_kept(problem, design, evaluation.violations);
  check_resources(problem, design, instances, evaluation);
  for (const Constraint& constraint : problem.constraints()) {
    if (!holds(constraint, design)) {
      evaluation.violations.push_back(
          fmt::format("constraint {} does not hold", quote(constraint.text)));
    }
  }

  return evaluation;
}

Evaluation with_chance(Evaluation evaluation, const Ratio& works) {
  const mpz_class& whole = works.denominator;
  const Rounded reliability = round_ratio(works.numerator, whole);
  evaluation.reliability = reliability.value();
  evaluation.unreliability = round_ratio(whole - works.numerator, whole).value();
  evaluation.log_reliability =
      evaluation.unreliability < 0.5
          ? std::log1p(-evaluation.unreliability)
          : std::log(reliability.fraction) +
                static_cast<double>(reliability.exponent) * std::numbers::ln2;
  return evaluation;
}

}  // namespace
}  // namespace checker

bool keeps_the_rules(const Problem& problem, const Design& design) {
  return checker::check_rules(problem, design).feasible();
}

std::vector<Decimal> resources_used(const Problem& problem, const Design& design) {
  return checker::check_rules(problem, design).resources;
}

double unrounded_use(const Problem& problem, const Design& design, std::size_t resource) {
  if (problem.formula(resource) == nullptr)
    return resources_used(problem, design)[resource].to_double();
  Evaluation evaluation;
  const std::vector<int> instances =
      checker::count_instances(problem, design, evaluation.violations);
  return checker::check_formula(problem, design, instances, resource, evaluation);
}

bool exceeds_formula(const Problem& problem, const Design& design, std::size_t resource) {
  Evaluation evaluation;
  const std::vector<int> instances =
      checker::count_instances(problem, design, evaluation.violations);
  checker::check_formula(problem, design, instances, resource, evaluation);
  return !evaluation.feasible();
}

Evaluation check(const Problem& problem, const Design& design) {
  Evaluation evaluation = checker::check_rules(problem, design);
  return checker::with_chance(std::move(evaluation), checker::design_works(problem, design));
}

/// A binary tree: node k is the product of nodes 2k and 2k + 1, and the subsystems are the leaves.
struct RunningChecker::Products {
  std::vector<checker::Chance> nodes;
  Design design;
};

RunningChecker::RunningChecker(const Problem& problem)
    : problem_(problem), products_(std::make_unique<Products>()) {
  products_->nodes.resize(2 * problem.subsystems().size());
  products_->design.resize(problem.subsystems().size());
}

RunningChecker::~RunningChecker() = default;

Evaluation RunningChecker::check(const Design& design) {
  if (problem_.structure() || problem_.catalog().demand_curve) return rap::check(problem_, design);
  Evaluation evaluation = checker::check_rules(problem_, design);
  std::vector<checker::Chance>& nodes = products_->nodes;
  std::vector<bool> stale(nodes.size());
  for (std::size_t k = nodes.size(); --k > 0;) {
    if (k >= design.size()) {
      const std::size_t i = k - design.size();
      if (design[i] == products_->design[i]) continue;
      nodes[k] =
          checker::subsystem_works(problem_.subsystems()[i], products_->design[i] = design[i]);
    } else if (stale[k]) {
      nodes[k] = nodes[2 * k] * nodes[2 * k + 1];
    } else {
      continue;
    }
    stale[k / 2] = true;
  }
  return checker::with_chance(std::move(evaluation), checker::as_ratio(nodes[1]));
}

bool reaches(const Problem& problem, const Design& design, const Probability& target) {
  using namespace checker;
  require_shape(problem, design);
  const auto [works, whole] = design_works(problem, design);
  const Chance allowed = chance_of_failure(target);
  return (whole - works) * power_of_ten(allowed.places) <= allowed.numerator * whole;
}

}  // namespace rap
