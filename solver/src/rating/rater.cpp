#include "rap/rater.hpp"

#include <algorithm>
#include <numeric>

#include "problem/flat_design.hpp"
#include "rap/printed.hpp"
#include "rating/quick_site.hpp"
#include "rating/quick_sums.hpp"
#include "structure/evaluation.hpp"
#include "structure/levels.hpp"
#include "support/reject.hpp"

namespace rap {

class Rater::State {
 public:
  explicit State(Problem problem)
      : problem_(std::move(problem)),
        load_(load_of(problem_)),
        instances_(problem_.subsystems().size(), 1),
        losses_(instances_.size()),
        by_level_(load_.empty() ? 0 : instances_.size()),
        copies_(count_copied_blocks(problem_)) {
    constexpr std::size_t kMostRemembered = 1'000'000;
    const std::size_t room = 1 + kMostRemembered / instances_.size() / (1 + load_.size());
    for (const Subsystem& subsystem : problem_.subsystems()) {
      sites_.emplace_back(problem_, subsystem, load_, room);
      starts_.push_back({components_.size(), ranged_.size()});
      for (const Component& component : subsystem.components) {
        if (component.stock) stocked_.emplace_back(components_.size(), sites_.size() - 1);
        if (component.range) ranged_.push_back(components_.size());
        components_.push_back(&component);
      }
    }
    for (std::size_t r = 0; r < problem_.limits().size(); ++r) add_resource(r);
    for (const Constraint& constraint : problem_.constraints()) {
      quick::LinearSum::Terms terms;
      for (const auto& [i, j, coefficient] : constraint.terms)
        terms.emplace_back(starts_[i].count + j, coefficient);
      constraints_.emplace_back(terms, constraint.bound, constraint.sense);
    }
    around_chosen_.resize(components_.size());
    rating_.use.resize(resources_.size());
    rating_.excess.resize(resources_.size());
  }

  [[nodiscard]] std::size_t counts() const { return components_.size() + copies_.size(); }
  [[nodiscard]] std::size_t ranges() const { return ranged_.size(); }

  const Rating& rate(std::span<const int> all, std::span<const double> chosen) {
    require_counts(problem_, all, counts());
    require_reliabilities(chosen);
    rating_.violation = 0;
    if (!copies_.empty()) count_copies(all.last(copies_.size()));
    rate_subsystems(all, chosen);
    for (const auto& [place, i] : stocked_) {
      rating_.violation +=
          quick::shortfall(components_[place]->stock.value_or(0), all[place] * instances_[i]);
    }
    const bool knows_resources = add_up_resources(all, chosen);
    const bool knows_constraints = add_up_constraints(all);
    rating_.feasible = rating_.violation == 0 &&
                       std::ranges::all_of(rating_.excess, [](double over) { return over == 0; });
    if (!knows_resources || !knows_constraints) ask_checker(all, chosen);
    return rating_;
  }

 private:
  struct Start {
    std::size_t count;
    std::size_t range;
  };
  struct Resource {
    std::optional<quick::FormulaSum> formula;
    quick::LinearSum linear;
    std::vector<std::size_t> gaps;  // The components whose amount is not known.
  };

  void add_resource(std::size_t r) {
    quick::LinearSum::Terms terms;
    std::vector<std::size_t> gaps;
    for (std::size_t place = 0; place < components_.size(); ++place) {
      terms.emplace_back(place, components_[place]->amounts[r]);
      if (std::ranges::count(components_[place]->unknown_amounts, r) > 0) gaps.push_back(place);
    }
    resources_.push_back({std::nullopt, {terms, problem_.limits()[r], Sense::at_most}, gaps});
    if (problem_.formula(r) != nullptr) resources_.back().formula.emplace(problem_, r);
  }

  void require_reliabilities(std::span<const double> chosen) const {
    if (chosen.size() != ranged_.size()) {
      reject("it has {} reliabilities and needs {}: one for each component that has a range",
             chosen.size(), ranged_.size());
    }
    for (const double reliability : chosen) {
      if (!(reliability >= 0 && reliability <= 1)) reject("{} is no reliability", reliability);
    }
  }

  void count_copies(std::span<const int> copies) {
    constexpr int kMostInstances = 10 * kMaxCopies;
    const Layout& layout = problem_.structure().value().layout();
    std::ranges::copy(copies, copies_.begin());
    for (std::size_t k = 0; k < copies_.size(); ++k) {
      rating_.violation += quick::shortfall(copies_[k], layout.least_copies[k]) +
                           quick::shortfall(layout.most_copies[k], copies_[k]);
    }
    for (std::size_t i = 0; i < instances_.size(); ++i) {
      instances_[i] = 1;
      for (const std::size_t block : layout.copied_in[i]) {
        if ((instances_[i] *= copies_[block]) > kMostInstances || copies_[block] > kMostInstances)
          reject("the design has more than {} copies of a subsystem", kMostInstances);
      }
    }
  }

  void rate_subsystems(std::span<const int> all, std::span<const double> chosen) {
    bool has_formula = true;
    for (std::size_t i = 0; i < sites_.size(); ++i) {
      const quick::Site::Figures& own =
          sites_[i].rate(all.subspan(starts_[i].count, problem_.subsystems()[i].components.size()),
                         chosen.subspan(starts_[i].range));
      has_formula &= own.has_formula;
      rating_.violation += own.violation;
      losses_[i] = own.losses.front();
      if (!by_level_.empty()) by_level_[i] = own.losses;
    }
    rating_.log_reliability = has_formula ? 0 - system_loss() : -kInfinity;
  }

  [[nodiscard]] double system_loss() const {
    if (!load_.empty()) return loss_over_levels(problem_, load_, by_level_, copies_);
    const std::optional<Structure>& structure = problem_.structure();
    if (!structure) return std::accumulate(losses_.begin(), losses_.end(), 0.0);
    double loss = 0;
    for (const Module& module : structure->layout().series)
      loss += module_loss(module, losses_, copies_);
    return loss;
  }

  /// Per component, the units that use resources: those of all copies, less those that are kept.
  std::span<const int> added_units(std::span<const int> all) {
    if (copies_.empty() && !problem_.keeps_installed()) return all;
    added_.clear();
    for (std::size_t i = 0; i < sites_.size(); ++i) {
      for (const Component& component : problem_.subsystems()[i].components) {
        const int kept = problem_.kept(component) * least_instances(problem_, i);
        added_.push_back(std::max(all[added_.size()] * instances_[i] - kept, 0));
      }
    }
    return added_;
  }

  /// This and the next return false if they leave a comparison open.
  bool add_up_resources(std::span<const int> all, std::span<const double> chosen) {
    const std::span<const int> added = added_units(all);
    // The decimal that a double stands for lies between its neighbours.
    for (std::size_t k = 0; k < chosen.size(); ++k)
      around_chosen_[ranged_[k]] = {std::nextafter(chosen[k], 0.0), std::nextafter(chosen[k], 1.0)};
    bool is_settled = true;
    for (std::size_t r = 0; r < resources_.size(); ++r) {
      auto& [formula, linear, gaps] = resources_[r];
      const quick::Total total =
          formula ? formula->of(all, instances_, around_chosen_) : linear.of(added);
      const bool is_known = std::ranges::all_of(gaps, [&](std::size_t j) { return added[j] == 0; });
      rating_.use[r] = is_known ? total.value : std::nan("");
      rating_.excess[r] = total.excess.value_or(0);
      is_settled &= total.excess.has_value();
    }
    return is_settled;
  }

  bool add_up_constraints(std::span<const int> all) {
    bool is_settled = true;
    for (const quick::LinearSum& constraint : constraints_) {
      const std::optional<double> excess = constraint.of(all).excess;
      rating_.violation += excess.value_or(0);
      is_settled &= excess.has_value();
    }
    return is_settled;
  }

  /// What the checker finds broken by less than the digits show counts as this much.
  static constexpr double kHair = std::numeric_limits<double>::epsilon();

  [[nodiscard]] GivenDesign given_design(std::span<const int> all,
                                         std::span<const double> chosen) const {
    GivenDesign given{unflatten(problem_, all)};
    for (std::size_t i = 0; i < sites_.size(); ++i) {
      for (std::size_t j = 0, slot = starts_[i].range; j < given.design[i].size(); ++j) {
        if (components_[starts_[i].count + j]->range)
          given.choices.push_back({i, j, Probability::parse(quick::digits_of(chosen[slot++]))});
      }
    }
    return given;
  }

  void ask_checker(std::span<const int> all, std::span<const double> chosen) {
    const GivenDesign given = given_design(all, chosen);
    Evaluation exact;
    try {
      exact = check_given(problem_, given);
    } catch (const InputError&) {
      // A formula is undefined there, or the units are mixed and have none.
      rating_.log_reliability = -kInfinity;
      rating_.feasible = false;
      rating_.violation = std::max(rating_.violation, 1.0);
      return;
    }
    std::size_t exceeded = 0;
    for (std::size_t r = 0; r < resources_.size(); ++r) {
      const Decimal& use = exact.resources[r];
      if (resources_[r].gaps.empty()) rating_.use[r] = use.to_double();
      const std::optional<Decimal>& limit = problem_.limits()[r];
      if (!limit || use < *limit || exact.feasible()) continue;
      // The use has 18 digits, and may be over by less than those show.
      if (use == *limit &&
          check_given(problem_.with_limit(r, std::nullopt), given).violations == exact.violations)
        continue;
      rating_.excess[r] = std::max(use.to_double() - limit->to_double(), kHair * use.to_double());
      ++exceeded;
    }
    rating_.feasible = exact.feasible();
    if (exact.violations.size() > exceeded) rating_.violation = std::max(rating_.violation, kHair);
  }

  Problem problem_;
  Load load_;
  std::vector<quick::Site> sites_;  // These two per subsystem.
  std::vector<Start> starts_;
  std::vector<const Component*> components_;
  std::vector<std::pair<std::size_t, std::size_t>> stocked_;  // (place of a count, subsystem)
  std::vector<std::size_t> ranged_;  // The places of the components that have a range.
  std::vector<Resource> resources_;
  std::vector<quick::LinearSum> constraints_;

  // Of the design in hand.
  std::vector<int> instances_;
  std::vector<double> losses_;
  std::vector<ByLevel> by_level_;
  std::vector<int> copies_;
  std::vector<int> added_;
  std::vector<Range> around_chosen_;
  Rating rating_;
};

Rater::Rater(const Problem& problem) : state_(std::make_unique<State>(problem)) {}
Rater::Rater(Rater&&) noexcept = default;
Rater& Rater::operator=(Rater&&) noexcept = default;
Rater::~Rater() = default;

std::size_t Rater::counts() const { return state_->counts(); }
std::size_t Rater::reliabilities() const { return state_->ranges(); }

const Rater::Rating& Rater::rate(std::span<const int> counts,
                                 std::span<const double> reliabilities) {
  return state_->rate(counts, reliabilities);
}

}  // namespace rap
