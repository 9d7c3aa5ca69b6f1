#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "problem/layout.hpp"
#include "rap/problem.hpp"
#include "schemes/scheme.hpp"

namespace rap {

/// A whole number of a row's steps.
using Amount = std::int64_t;

/// No capacity exceeds this, so that three amounts can be added without overflow.
inline constexpr Amount kMaxAmount = Amount{1} << 61;

/// For sums that only matter while they are below a capacity.
inline Amount capped_sum(Amount left, Amount right) { return std::min(left + right, kMaxAmount); }

inline Amount capped_product(Amount amount, int count) {
  return count > 0 && amount > kMaxAmount / count ? kMaxAmount : amount * count;
}

/// floor(value / 10^exponent), or nothing if that is too large.
std::optional<Amount> scaled(const Decimal& value, int exponent);

/// Throws the InputError for a resource whose amounts cannot be added exactly.
[[noreturn]] void refuse_digits(std::string_view resource);

/// Under formulas, a component has at most so many units.
inline constexpr int kMostTabulated = 10'000;

struct IntegerComponent {
  double strength;
  /// Use of all resources, each relative to its catalog mean. Ties go to the smaller size.
  double size;
  int most;  ///< No design needs more units of it.
  /// Another component of its subsystem can always take its place, at no loss and no more use.
  bool dominated = false;
  int fewest = 0;  ///< Every design has at least so many units of it.
};

struct IntegerSubsystem {
  std::size_t first;  ///< Its first component.
  int least;          ///< Units, if it has any.
  int most;
  /// A constraint rewards more units here, so adding one can help even when it adds no strength.
  bool rewarded;
  bool mixes;
  bool additive;  ///< Its scheme's strengths_add().
  bool optional;  ///< It may also have no units at all.
  /// More than its loss and its rows matter, so no configuration can stand in for another.
  bool keeps_dominated = false;
  int forced = 0;  ///< The sum of its components' `fewest`.
};

/// A Problem as the methods see it. Every limit and constraint is a row "sum <= capacity" in whole
/// numbers with no common factor, so comparisons are exact and units of measure do not matter.
///
/// Kept units end here: each becomes a lower bound on a count, and a shift of the capacities.
class IntegerProblem {
 public:
  struct Row {
    Amount capacity;
    Amount least_use;                     ///< No design uses less.
    std::optional<std::size_t> resource;  ///< A constraint has none.
    Decimal step;  ///< Of the resource or the constraint's sum; negative for the row of a ">=".
    bool counts_copies = false;  ///< Whether every copy of a block uses it; a constraint sees one.
    /// The most that the negative terms of one design add up to. They can cancel positive ones, so
    /// rounding errors in a priced use are relative to this, and not to the use itself.
    double rebate = 0;
    /// The part of every design's use that the limit does not count. The capacity includes it.
    Amount shift = 0;
    /// For a resource with a formula: by component and count, its use, rounded down.
    std::shared_ptr<const std::vector<std::vector<Amount>>> table{};
    bool is_rounded = false;  ///< Then a design that seems to fit may be a hair over.
    Amount leeway = 0;  ///< What the capacity has on top, because the shift was rounded down too.
    double weight = 0;  ///< Where reliability is ignored, what each step adds to the loss.

    /// How often it counts a subsystem that is built so often, and what all of those use.
    [[nodiscard]] int multiple(int instances) const { return counts_copies ? instances : 1; }
    [[nodiscard]] Amount use_of_all(Amount of_one, int instances) const {
      return capped_product(of_one, multiple(instances));
    }
  };

  /// A constraint that a module keeps for itself.
  struct Rule {
    std::vector<std::pair<std::size_t, Amount>> terms;  ///< (component, amount)
    Amount capacity = 0;
  };

  /// Whether a component that nothing limits is an error, or is merely capped where more units can
  /// no longer change a double.
  enum class FreeComponents {
    refuse,
    cap,
    fewest,  ///< Only for for_least_use().
  };

  /// Resources in `tracked` get a row even without a limit, come first, and decide ties before the
  /// others. Throws InputError when amounts have too many digits to add exactly.
  explicit IntegerProblem(const Problem& problem, FreeComponents free = FreeComponents::refuse,
                          std::span<const std::size_t> tracked = {});

  /// The problem as if no unit ever failed, at the fewest copies. Every feasible design then has a
  /// finite loss, which is its use of the first tracked resource, or else of all that have limits.
  /// Where reliabilities are chosen it is 0. The problem's structure plays no part.
  static IntegerProblem ignoring_reliability(const Problem& problem,
                                             std::span<const std::size_t> tracked = {});
  /// The same, with only the counts that can lower a use. Its first row has the least use of a
  /// resource, and it must not be searched.
  static IntegerProblem for_least_use(const Problem& problem, std::size_t resource);
  [[nodiscard]] bool ignores_reliability() const { return !schemes_->flawless.empty(); }

  /// This problem with a limit on one resource, whose row then comes first. It shares the
  /// schemes, and so what they have computed.
  [[nodiscard]] IntegerProblem with_limit(std::size_t resource, const Decimal& limit,
                                          FreeComponents free = FreeComponents::refuse) const;

  /// This problem with less capacity in its first rows.
  [[nodiscard]] IntegerProblem with_capacities(std::span<const Amount> capacities) const;

  [[nodiscard]] const Scheme& scheme(std::size_t subsystem) const {
    return *schemes_->of[subsystem];
  }
  [[nodiscard]] const Problem& problem() const { return problem_; }

  [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }
  [[nodiscard]] const std::vector<IntegerSubsystem>& subsystems() const { return subsystems_; }
  /// The components of all subsystems, in order.
  [[nodiscard]] const std::vector<IntegerComponent>& components() const { return components_; }
  [[nodiscard]] std::span<const Amount> amounts(std::size_t component) const {
    return {amounts_.data() + component * rows_.size(), rows_.size()};
  }
  /// Whether a row has a table, or may have: uses are then no multiples of amounts().
  [[nodiscard]] bool is_tabulated() const { return sizes_ != nullptr; }
  [[nodiscard]] bool is_rounded() const;
  /// By how many steps rounding can set apart two designs that truly use the same.
  [[nodiscard]] Amount hair(std::size_t row, Amount use) const;
  /// What some units of a component use, up to its `most` if the problem is tabulated.
  [[nodiscard]] Amount use_of(std::size_t component, int count, std::size_t row) const {
    const auto& table = rows_[row].table;
    return table ? (*table)[component][static_cast<std::size_t>(count)]
                 : capped_product(amounts(component)[row], count);
  }
  [[nodiscard]] double size_of(std::size_t component, int count) const {
    return count * components_[component].size +
           (sizes_ ? (*sizes_)[component][static_cast<std::size_t>(count)] : 0);
  }
  /// How often a subsystem is built with these copies.
  [[nodiscard]] int instances(std::size_t subsystem, const std::vector<int>& copies) const {
    return instances_with(problem_, copies, subsystem);
  }
  /// How many copies a subsystem's amounts stand for: its fewest where reliability is ignored.
  [[nodiscard]] int folded_copies(std::size_t subsystem) const {
    return ignores_reliability() ? least_instances(problem_, subsystem) : 1;
  }
  /// The most of a row that one subsystem can take while the others take their least.
  [[nodiscard]] Amount room(std::size_t subsystem, std::size_t row) const {
    return rows_[row].capacity - rows_[row].least_use + least_use_[subsystem * rows_.size() + row];
  }
  /// The same for a module.
  [[nodiscard]] std::vector<Amount> room(const Module& module) const;

  /// The system is a series of modules, each of which the search takes as one subsystem. A module
  /// is compound, or else one lone subsystem.
  [[nodiscard]] std::size_t modules() const {
    return series_ != nullptr ? series_->size() : subsystems_.size();
  }
  [[nodiscard]] const Module* compound(std::size_t m) const {
    return series_ == nullptr || (*series_)[m].kind == Module::Kind::subsystem ? nullptr
                                                                               : &(*series_)[m];
  }
  [[nodiscard]] std::size_t lone(std::size_t m) const {
    return series_ != nullptr ? (*series_)[m].index : m;
  }
  /// Enters a module's parts in a design.
  void enter(std::size_t m, std::span<const Part> parts, Design& design) const;

  /// Whether one row alone, or one subsystem's stock, already rules out every design.
  [[nodiscard]] bool plainly_infeasible() const;
  /// Whether a design is within every row as it is rounded.
  [[nodiscard]] bool is_within_rows(const Design& design) const;
  /// The same, when its use is added exactly.
  [[nodiscard]] bool fits(const Design& design) const;
  /// What a design uses of a row, copies included.
  [[nodiscard]] Amount use_of(const Design& design, std::size_t row) const;
  /// No design uses more of a resource's row, as far as its units are of any use.
  [[nodiscard]] double most_use(std::size_t row) const;

  /// A use of a resource's row as its limit counts it, in the catalog's unit.
  [[nodiscard]] Decimal amount_of(std::size_t row, Amount use) const;

  /// This problem with one more row: sign * (units in the whole system) <= capacity.
  [[nodiscard]] IntegerProblem with_unit_row(int sign, Amount capacity) const;

  /// This tabulated problem, with only some counts of one component.
  [[nodiscard]] IntegerProblem with_counts(std::size_t i, std::size_t j, int fewest,
                                           int most) const;

  /// This problem with only these rows, in this order.
  [[nodiscard]] IntegerProblem with_rows(std::span<const std::size_t> kept) const;
  /// This problem with schemes of its own, as one thread at a time may use them.
  [[nodiscard]] IntegerProblem for_another_thread() const;

  /// This problem with the constraints on a few subsystems as rules of modules, if that helps. The
  /// rows that remain keep their order.
  [[nodiscard]] std::optional<IntegerProblem> with_clusters(const Tuning& tuning) const;
  /// This problem with its clusters dissolved, and their rules dropped.
  [[nodiscard]] IntegerProblem without_rules() const;
  /// Whether its compound modules are such clusters, and not those of a structure.
  [[nodiscard]] bool has_clusters() const { return clusters_ != nullptr; }
  [[nodiscard]] const std::vector<Rule>& rules(std::size_t m) const { return clusters_->rules[m]; }
  [[nodiscard]] bool has_structure() const { return series_ != nullptr && !has_clusters(); }

  /// Empty without a demand curve.
  [[nodiscard]] const Load& load() const { return schemes_->load; }
  /// Whether several subsystems follow the load. They then fail together, and the system's loss
  /// does not follow from theirs.
  [[nodiscard]] bool is_coupled() const { return schemes_->coupled; }
  [[nodiscard]] bool follows_load(std::size_t subsystem) const {
    return !load().empty() && problem_.subsystems()[subsystem].demand;
  }
  /// This problem as if each subsystem faced a load of its own, which is that of `loads`.
  [[nodiscard]] IntegerProblem uncoupled(std::vector<Load> loads) const;
  /// This problem with `keeps_dominated` wherever the load is followed, and perhaps with
  /// `rewarded` too, so that units are listed even where they seem to gain nothing.
  [[nodiscard]] IntegerProblem keeping_dominated(bool rewarded) const;

 private:
  struct Formulas;
  struct Clusters {
    std::vector<Module> modules;
    std::vector<std::vector<Rule>> rules;
  };
  struct Schemes {
    Problem owner;  // Of the subsystems that they refer to.
    Load load;
    std::vector<Load> own_loads;  // Per subsystem, in its place.
    bool coupled = false;
    std::vector<Subsystem> flawless{};  // In their place, where reliability is ignored.
    std::vector<std::unique_ptr<Scheme>> of{};
  };

  IntegerProblem(const Problem& problem, FreeComponents free, std::span<const std::size_t> tracked,
                 std::shared_ptr<const Schemes> schemes, std::shared_ptr<Formulas> formulas);
  static std::shared_ptr<const Schemes> schemes_of(const Problem& problem, Load load,
                                                   std::vector<Load> own_loads = {});

  static std::shared_ptr<const Schemes> flawless_schemes(const Problem& problem);
  void add_units(const std::vector<double>& weights);
  void guard_unlimited_rows(std::size_t tracked);
  void add_resource_row(std::size_t resource, std::size_t row);
  void set_capacity(std::size_t row, Amount limit);
  void add_constraint_row(const Constraint& constraint, int sign, std::size_t row);
  [[nodiscard]] std::vector<std::size_t> limiting_rows() const;
  [[nodiscard]] Amount most_allowed(std::size_t i, std::size_t j,
                                    const std::vector<std::size_t>& limiting) const;
  void bound_all_units(FreeComponents free);
  void bound_units(std::size_t i, const std::vector<std::size_t>& limiting,
                   std::span<const double> excess, FreeComponents free);
  void mark_dominated(std::size_t i);
  void find_least_use(std::size_t row);

  // In tables.cpp.
  [[nodiscard]] static std::shared_ptr<Formulas> formulas_of(const Problem& problem);
  [[nodiscard]] int first_count(std::size_t i, std::size_t j) const;
  [[nodiscard]] Amount most_within_formulas(std::size_t i, std::size_t j, Amount most) const;
  [[nodiscard]] double last_count_that_saves(std::size_t i, std::size_t j, double useful,
                                             Amount most) const;
  void tabulate(std::span<const std::size_t> tracked);
  double add_sizes(std::size_t resource, bool yields,
                   std::vector<std::vector<double>>& sizes) const;
  [[nodiscard]] bool can_have(std::size_t i, std::size_t j, int count) const;
  [[nodiscard]] int finest_place(std::size_t resource) const;
  void fill_table(std::size_t row, double largest);
  [[nodiscard]] Amount least_by_table(std::size_t i, std::size_t row) const;

  Problem problem_;
  std::shared_ptr<const Schemes> schemes_;
  std::shared_ptr<const Clusters> clusters_;
  const std::vector<Module>* series_ = nullptr;  // Null for a plain series.
  std::vector<Row> rows_;
  std::vector<IntegerSubsystem> subsystems_;
  std::vector<IntegerComponent> components_;
  std::vector<Amount> amounts_;
  std::vector<Amount> least_use_;
  std::shared_ptr<Formulas> formulas_;                             // Only constructors use it.
  std::shared_ptr<const std::vector<std::vector<double>>> sizes_;  // Of the formulas, as a table.
};

}  // namespace rap
