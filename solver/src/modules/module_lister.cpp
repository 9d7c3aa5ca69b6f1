#include "modules/module_lister.hpp"

#include <algorithm>

#include "modules/cluster.hpp"
#include "modules/node.hpp"
#include "structure/evaluation.hpp"

namespace rap {
namespace {

using modules::Front;

/// A compound module at some prices. Its loss is convex in its chance of failure F, so a tangent to
/// the loss makes the priced cost a straight line in F, and never too high.
class PricedModule {
 public:
  PricedModule(const IntegerProblem& problem, const Module& module, std::span<const double> prices,
               const ListingLimits& limits, Watch& watch)
      : module_(module),
        lister_(problem,
                {.negligible_loss =
                     limits.negligible_loss * std::exp(-limits.system_loss) / kMaxCopies},
                watch),
        pareto_(tie_tolerance(problem.subsystems().size()), watch),
        setting_{problem, prices, lister_, pareto_, watch},
        found_(prices.size()) {
    for (std::size_t r = 0; r < prices.size(); ++r)
      magnitude_ += 2 * prices[r] * problem.rows()[r].rebate;
  }

  /// Moves the tangent toward the cheapest way, and returns the best bound that it gave.
  double find_bound() {
    double low = 0;
    double high = kInfinity;
    double loss = 0;
    for (int round = 0; round < Tuning::kMostTangents; ++round) {
      const Tangent tangent(loss);
      std::unique_ptr<modules::Node> root = modules::node_for(setting_, module_, {tangent.slope});
      const std::size_t first = found_.count();
      const double least = root->cheapest(tangent.slope, found_);
      if (least == kInfinity) return kInfinity;
      if (!root_ || least + tangent.intercept > bound_) {
        bound_ = least + tangent.intercept - margin(least, tangent);
        tangent_ = tangent;
        root_ = std::move(root);
      }
      std::size_t best = first;
      const auto cost = [&](std::size_t k) {
        return found_.price[k] + tangent.slope * found_.fails[k];
      };
      for (std::size_t k = first; k < found_.count(); ++k) best = cost(k) < cost(best) ? k : best;
      const double reached = found_.loss(best);
      if (reached < kInfinity &&
          reached - tangent.intercept - tangent.slope * found_.fails[best] <= 2e-4 * reached)
        break;
      (reached > loss ? low : high) = loss;
      loss = reached < high && reached > low && reached < low + 3
                 ? reached
                 : std::min((low + high) / 2, low + 3);
    }
    return bound_;
  }

  void list(double cap, modules::Goal& goal, Front& found) {
    if (cap == kInfinity) {
      // Everything is wanted, so any tangent will do.
      cap = std::numeric_limits<double>::max() / 1e10;
      root_ = modules::node_for(setting_, module_, {1});
    } else if (find_bound() > cap) {
      return;
    }
    root_->list({{tangent_.intercept - cap - margin(cap, tangent_), tangent_.slope}}, goal, found);
  }

  [[nodiscard]] const Front& found() const { return found_; }

 private:
  struct Tangent {
    explicit Tangent(double loss) : slope(std::exp(loss)), intercept(loss - std::expm1(loss)) {}
    double slope;
    double intercept;
  };

  [[nodiscard]] double margin(double cost, const Tangent& tangent) const {
    return kModuleRounding * (std::abs(cost) + std::abs(tangent.intercept) + magnitude_) +
           kLeastFailure;
  }

  const Module& module_;
  Lister lister_;
  Pareto pareto_;
  modules::Setting setting_;
  double magnitude_ = 0;
  Front found_;
  double bound_ = -kInfinity;
  Tangent tangent_{0};
  std::unique_ptr<modules::Node> root_;
};

/// Where reliability is ignored, a configuration's loss is its weighted use. To the listers that is
/// a higher price, and what they add to a menu gets its loss when this ends.
class Weighing {
 public:
  Weighing(const IntegerProblem& problem, Menu& menu)
      : problem_(problem), menu_(menu), first_(menu.count()) {}
  Weighing(const Weighing&) = delete;
  Weighing& operator=(const Weighing&) = delete;
  ~Weighing() {
    if (problem_.ignores_reliability()) menu_.weigh(first_, problem_.rows());
  }

  std::span<const double> raised(std::span<const double> prices) {
    if (!problem_.ignores_reliability()) return prices;
    for (std::size_t r = 0; r < prices.size(); ++r)
      raised_.push_back(prices[r] + problem_.rows()[r].weight);
    return raised_;
  }

 private:
  const IntegerProblem& problem_;
  Menu& menu_;
  std::size_t first_;
  std::vector<double> raised_;
};

/// Whole designs of a module, in which every subsystem aims at the same loss.
class EvenDesigns {
 public:
  EvenDesigns(const IntegerProblem& problem, const Module& module, Lister& lister)
      : problem_(problem),
        module_(module),
        ways_(problem.rows().size()),
        losses_(problem.subsystems().size()) {
    const std::vector<double> free(problem.rows().size());
    module.for_each_subsystem([&](std::size_t i) {
      const std::size_t before = ways_.count();
      lister.sample(i, ways_);
      if (ways_.count() == before) lister.list_by_price(i, free, kInfinity, ways_);
      ways_.close_subsystem();
      subsystems_.push_back(i);
    });
  }

  void add(double aim, const std::vector<int>& copies, Menu& menu) {
    const Points& points = ways_.points();
    std::vector<Amount> use(points.rows);
    std::vector<Part> parts;
    double size = 0;
    for (std::size_t k = 0; k < subsystems_.size(); ++k) {
      if (ways_.begin(k) == ways_.end(k)) return;
      const auto rank = [&](std::size_t item) {
        return std::pair(std::max(points.loss[item], aim), points.size[item]);
      };
      std::size_t best = ways_.begin(k);
      for (std::size_t item = best; item < ways_.end(k); ++item)
        best = rank(item) < rank(best) ? item : best;
      const std::size_t i = subsystems_[k];
      const int instances = layout().instances(i, copies);
      losses_[i] = points.loss[best];
      size += points.size[best] * instances;
      for (std::size_t r = 0; r < use.size(); ++r)
        use[r] = capped_sum(use[r], problem_.rows()[r].use_of_all(points.use(best)[r], instances));
      for (const Part& part : ways_.parts(best))
        parts.push_back(
            {part.component + static_cast<int>(problem_.subsystems()[i].first), part.count});
      for (const std::size_t block : layout().copied_in[i])
        parts.push_back(Part::copies_of(block, copies[block]));
    }
    if (const double loss = module_loss(module_, losses_, copies); loss < kInfinity)
      menu.add(loss, size, use.data(), parts);
  }

  [[nodiscard]] const Layout& layout() const {
    return problem_.problem().structure().value().layout();
  }

 private:
  const IntegerProblem& problem_;
  const Module& module_;
  std::vector<std::size_t> subsystems_;
  Menu ways_;
  std::vector<double> losses_;
};

}  // namespace

void ModuleLister::list(std::size_t m, std::span<const double> prices, double cap, Menu& menu) {
  Weighing weighing(problem_, menu);
  prices = weighing.raised(prices);
  const Module* module = problem_.compound(m);
  if (module == nullptr) return lister_.list(problem_.lone(m), prices, cap, menu);
  if (problem_.has_clusters())
    return ClusterLister(problem_, m, prices, lister_, watch_).list(cap, menu);
  modules::Goal goal{limits_.system_loss,
                     problem_.modules() == 1 && limits_.system_loss < ListingLimits().system_loss};
  Front found(prices.size());
  const auto hand_over = [&] {
    for (std::size_t k = 0; k < found.count(); ++k) {
      if (goal.only_best || found.loss(k) + found.price[k] <= cap) menu.add(found.menu, k);
    }
  };
  try {
    PricedModule(problem_, *module, prices, limits_, watch_).list(cap, goal, found);
  } catch (...) {
    hand_over();  // The best design so far outlives a search that is stopped.
    throw;
  }
  hand_over();
}

void ModuleLister::find_best(const std::function<void(const Menu&, double)>& report) {
  const std::vector<double> free(problem_.rows().size());
  Front found(free.size());
  modules::Goal goal{limits_.system_loss, true};
  goal.prove = [&](double least_loss) { report(found.menu, least_loss); };
  try {
    PricedModule(problem_, *problem_.compound(0), free, limits_, watch_)
        .list(kInfinity, goal, found);
  } catch (...) {
    goal.prove(0);
    throw;
  }
  goal.prove(0);
}

double ModuleLister::cheapest(std::size_t m, std::span<const double> prices, double known,
                              Menu& menu) {
  Weighing weighing(problem_, menu);
  prices = weighing.raised(prices);
  const Module* module = problem_.compound(m);
  if (module == nullptr) return lister_.cheapest(problem_.lone(m), prices, known, menu);
  if (problem_.has_clusters())
    return ClusterLister(problem_, m, prices, lister_, watch_).cheapest(known, menu);
  PricedModule priced(problem_, *module, prices, limits_, watch_);
  const double bound = priced.find_bound();
  const Front& found = priced.found();
  bool improves = false;
  for (std::size_t k = 0; k < found.count(); ++k)
    improves |= found.loss(k) + found.price[k] <
                known - 1e-7 * found.loss(k) - kModuleRounding * std::abs(found.price[k]);
  for (std::size_t k = 0; improves && k < found.count(); ++k) {
    if (found.loss(k) < kInfinity) menu.add(found.menu, k);
  }
  return std::min(bound, known);
}

void ModuleLister::sample(std::size_t m, Menu& menu) {
  const Weighing weighing(problem_, menu);
  const Module* module = problem_.compound(m);
  if (module == nullptr) {
    lister_.sample(problem_.lone(m), menu);
    if (problem_.modules() == 1) lister_.sample_beyond_room(problem_.lone(m), menu);
    return;
  }
  if (problem_.has_clusters()) return;
  EvenDesigns designs(problem_, *module, lister_);
  const Layout& layout = designs.layout();
  for (const double aim : {1e300, 0.1, 0.03, 0.01, 1e-3, 1e-4, 1e-6, 1e-9, 1e-15, 1e-30, 0.0}) {
    designs.add(aim, layout.least_copies, menu);
    if (layout.most_copies != layout.least_copies) designs.add(aim, layout.most_copies, menu);
  }
}

namespace {

std::optional<Menu> list_within(const IntegerProblem& problem, const ListingLimits& limits,
                                Watch& watch, std::size_t work_each, std::size_t most) {
  ModuleLister lister(problem, limits, watch);
  const std::vector<double> free(problem.rows().size());
  Menu menu(problem.rows().size());
  for (std::size_t m = 0; m < problem.modules(); ++m) {
    if (!watch.finishes_within(work_each, [&] { lister.list(m, free, kInfinity, menu); }) ||
        menu.count() > most)
      return std::nullopt;
    menu.close_subsystem();
    watch.require(2 * menu.bytes());
  }
  return menu;
}

}  // namespace

Menu list_all(const IntegerProblem& problem, const ListingLimits& limits, Watch& watch) {
  std::optional<Menu> menu = list_within(problem, limits, watch, Watch::kNoLimit, Watch::kNoLimit);
  if (!menu) watch.enforce();  // Only the caller's own limit on work can have ended it.
  return std::move(menu).value();
}

std::optional<Menu> list_all_if_few(const IntegerProblem& problem, const ListingLimits& limits,
                                    Watch& watch) {
  return list_within(problem, limits, watch, Tuning::kWorkToListOne, Tuning::kMostColumns);
}

}  // namespace rap
