// Failures that stay hidden until a proof test: the mean over the interval of what k-out-of-n gives
// at each moment.

#include <algorithm>
#include <map>

#include "schemes/kinds.hpp"
#include "schemes/supply.hpp"
#include "support/quadrature.hpp"

namespace rap::schemes {
namespace {

/// The last tenth of the interval fails at least as often as its start, which bounds a mixture.
/// There a loss L up to a half is a chance of at least 0.78 L.
class TestedMixture : public Mixture {
 public:
  TestedMixture(const Scheme& scheme, const Supply& voters, Plan plan, Watch& watch)
      : scheme_(scheme), late_(voters.after(0.9)), watch_(watch) {
    for (Ingredient& ingredient : plan.ingredients) {
      parts_.push_back({ingredient.component, 0});
      least_price_ = std::min(least_price_, ingredient.price);
      ingredient.price /= kShare;
    }
    plan.unit_limit_price /= kShare;
    bound_ = late_->mixture(plan, watch);
  }

  void open(std::size_t position) override {
    parts_[position].count = 0;
    bound_->open(position);
  }
  void add_unit(std::size_t position) override {
    ++parts_[position].count;
    bound_->add_unit(position);
  }
  [[nodiscard]] double loss(std::size_t position) const override {
    return loss_with(position, parts_[position].count);
  }
  [[nodiscard]] double loss_with(std::size_t position, int count) const override {
    std::vector<Part> parts(parts_.begin(), parts_.begin() + std::ptrdiff_t(position + 1));
    parts.back().count = count;
    std::erase_if(parts, [](const Part& part) { return part.count == 0; });
    watch_.tick(500 * parts.size());
    return scheme_.loss(parts);
  }
  bool may_fit(std::size_t position, int units, double allowance) override {
    return allowance - least_price_ * units >= kShare / 2 ||
           bound_->may_fit(position, units,
                           allowance / kShare + kModuleRounding * std::abs(allowance));
  }

 private:
  static constexpr double kShare = 0.078;

  const Scheme& scheme_;
  std::unique_ptr<Supply> late_;
  Watch& watch_;
  std::vector<Part> parts_;
  double least_price_ = 0;
  std::unique_ptr<Mixture> bound_;
};

class ProofTested : public Scheme {
 public:
  explicit ProofTested(const Subsystem& subsystem)
      : subsystem_(subsystem), at_the_test_(votes(subsystem)) {}

  [[nodiscard]] std::string name() const override { return "proof tests (test_interval)"; }

  [[nodiscard]] double loss(std::span<const Part> parts) const override {
    constexpr std::size_t kMostKnown = 20'000;
    std::map<int, int> counts;
    for (const auto& [component, count] : parts) counts[component] = count;
    if (known_.size() == kMostKnown) known_.clear();
    if (const auto found = known_.find(counts); found != known_.end()) return found->second;
    return known_[counts] = mean_loss(counts);
  }
  [[nodiscard]] double loss_alone(const Part& part, Watch& watch) const override {
    watch.tick(200);
    return loss({&part, 1});
  }

  [[nodiscard]] double most_loss() const override { return at_the_test_->most_loss(); }
  [[nodiscard]] double most_useful_units(std::size_t component, double enough) const override {
    return at_the_test_->most_useful_units(component, enough);
  }
  [[nodiscard]] bool can_replace(std::size_t better, std::size_t worse) const override {
    return shape(better) == shape(worse) && at_the_test_->can_replace(better, worse);
  }
  [[nodiscard]] std::unique_ptr<Mixture> mixture(const Mixture::Plan& plan,
                                                 Watch& watch) const override {
    return std::make_unique<TestedMixture>(*this, *at_the_test_, plan, watch);
  }

  [[nodiscard]] Ageing ageing(std::vector<Part> parts) const override {
    return at_the_test_->ageing(std::move(parts));
  }
  /// It goes down at most once between two tests.
  [[nodiscard]] ByLevel outage_rates(std::span<const Part> parts) const override {
    return {-std::expm1(-at_the_test_->loss(parts)) / subsystem_.test_interval.value()};
  }

 private:
  [[nodiscard]] double shape(std::size_t j) const {
    return subsystem_.components[j].life.value().shape;
  }

  [[nodiscard]] double mean_loss(const std::map<int, int>& counts) const {
    std::vector<Part> parts;
    // Time runs as v^power, in which no exposure rises infinitely fast at the start.
    double power = 1;
    for (const auto& [component, count] : counts) {
      parts.push_back({component, count});
      power = std::max(power, 1 / shape(static_cast<std::size_t>(component)));
    }
    if (const double last = at_the_test_->loss(parts); last == 0 || last == kInfinity) return last;
    const Ageing loss_after = ageing(parts);
    const auto mean = [&](double (*side)(double)) {
      const auto term = [&](double v) {
        const double slope = std::pow(v, power - 1);
        return power * slope * side(loss_after(v * slope).front());
      };
      return integrate(term, 0, 1, 1e-13);
    };
    const double fails = mean([](double loss) { return -std::expm1(-loss); });
    return loss_from(fails, fails < 0.5 ? 1 : mean([](double loss) { return std::exp(-loss); }));
  }

  const Subsystem& subsystem_;
  std::unique_ptr<Supply> at_the_test_;
  mutable std::map<std::map<int, int>, double> known_;
};

}  // namespace

std::unique_ptr<Scheme> proof_tested(const Subsystem& subsystem) {
  return std::make_unique<ProofTested>(subsystem);
}

}  // namespace rap::schemes
