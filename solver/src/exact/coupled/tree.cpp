// Branch and bound over the stages, depth first and the best bound first.

#include "exact/coupled/tree.hpp"

#include <algorithm>

#include "exact/coupled/level_bound.hpp"
#include "knapsack/solution.hpp"

namespace rap::exact {
namespace {

class StageTree {
 public:
  StageTree(const IntegerProblem& problem, const std::vector<Stage>& stages,
            const std::vector<int>& copies, const Dual& dual, double ceiling, Outcome& outcome,
            Watch& watch)
      : problem_(problem),
        stages_(stages),
        copies_(copies),
        floor_(dual.bound),
        ceiling_(ceiling),
        outcome_(outcome),
        watch_(watch),
        bound_(problem, stages, copies, dual.prices, watch),
        nodes_(stages.size()),
        items_(stages.size()) {
    std::vector<Amount> corner;
    for (const IntegerProblem::Row& row : problem.rows()) corner.push_back(row.capacity);
    double size = 0;
    for (std::size_t s = stages.size(); s-- > 0;) {
      nodes_[s].corner = corner;
      nodes_[s].later_size = size;
      const Points& points = stages[s].menu.points();
      size += std::ranges::min(points.size);
      for (std::size_t r = 0; r < corner.size(); ++r) {
        Amount least = kMaxAmount;
        for (std::size_t k = 0; k < points.count(); ++k) least = std::min(least, points.use(k)[r]);
        corner[r] = std::max(corner[r] - least, -kMaxAmount);
      }
    }
  }

  void run() {
    nodes_[0].use.resize(problem_.rows().size());
    expand(0, {0, 0, bound_.slack(), floor_, 0});
    for (std::size_t depth = 1; depth > 0;) {
      const std::size_t s = depth - 1;
      if (nodes_[s].children.empty()) {
        --depth;
        continue;
      }
      const Child child = nodes_[s].children.back();
      nodes_[s].children.pop_back();
      if (!is_hopeful(s, child)) continue;
      items_[s] = child.item;
      if (depth == stages_.size()) {
        offer(child.size);
        continue;
      }
      bound_.after(s, items_, child.left);
      std::vector<Amount>& use = nodes_[depth].use = nodes_[s].use;
      for (std::size_t r = 0; r < use.size(); ++r)
        use[r] += stages_[s].menu.points().use(child.item)[r];
      expand(depth++, child);
    }
  }

 private:
  /// A partial design, up to and including `item`.
  struct Child {
    std::size_t item;
    double by_levels;
    double left;
    double by_prices;
    double size;
  };
  struct Node {
    std::vector<Amount> corner;  // The most that may be used once this stage is chosen.
    double later_size = 0;       // At least.
    std::vector<Amount> use;     // Before this stage.
    std::vector<Child> children;
  };

  /// Near the best so far, only a smaller design is of interest.
  [[nodiscard]] bool is_hopeful(std::size_t s, const Child& child) const {
    const double bound = std::max(child.by_levels, child.by_prices);
    if (bound > std::min(ceiling_, outcome_.loss * (1 + kModuleRounding))) return false;
    return bound < outcome_.loss * (1 - kCeilingSlack) ||
           child.size + nodes_[s].later_size < outcome_.size * (1 - kSumRounding);
  }

  void expand(std::size_t s, const Child& parent) {
    Node& node = nodes_[s];
    const Points& points = stages_[s].menu.points();
    watch_.tick(points.count());
    for (std::size_t k = 0; k < points.count(); ++k) {
      Child child{k, parent.by_levels, parent.left - bound_.weight(s, k),
                  parent.by_prices + stages_[s].reduced[k], parent.size + points.size[k]};
      bool fits = child.left >= 0 && child.by_prices <= ceiling_;
      for (std::size_t r = 0; fits && r < points.rows; ++r)
        fits = node.use[r] + points.use(k)[r] <= node.corner[r];
      if (!fits) continue;
      items_[s] = k;
      child.by_levels = bound_.after(s, items_, child.left);
      if (is_hopeful(s, child)) node.children.push_back(child);
    }
    std::ranges::stable_sort(node.children, std::greater{},
                             [](const Child& c) { return std::pair(c.by_levels, c.size); });
  }

  void offer(double size) {
    Design design = empty_design(problem_.problem(), copies_);
    for (std::size_t s = 0; s < stages_.size(); ++s) {
      const Stage& stage = stages_[s];
      const std::span<const Part> parts = stage.menu.parts(items_[s]);
      if (!stage.member) problem_.enter(stage.module, parts, design);
      for (std::size_t k = 0; stage.member && k < parts.size(); ++k)
        design[*stage.member][static_cast<std::size_t>(parts[k].component)] += parts[k].count;
    }
    watch_.tick(stages_.size() * (200 + 10 * problem_.load().size()));
    const double loss = design_loss(problem_, design);
    const double tie = tie_tolerance(stages_.size());
    if (loss >= outcome_.loss * (1 - tie) &&
        (loss > outcome_.loss * (1 + tie) || size >= outcome_.size))
      return;
    outcome_.design = std::move(design);
    outcome_.loss = loss;
    outcome_.size = size;
    outcome_.publish(watch_);
  }

  const IntegerProblem& problem_;
  const std::vector<Stage>& stages_;
  const std::vector<int>& copies_;
  double floor_;
  double ceiling_;
  Outcome& outcome_;
  Watch& watch_;
  LevelBound bound_;
  std::vector<Node> nodes_;
  std::vector<std::size_t> items_;
};

/// With the uses and sizes of all copies of each member.
std::vector<Stage> at_copies(const IntegerProblem& problem, std::vector<Stage> stages,
                             const std::vector<int>& copies) {
  std::vector<Amount> use(problem.rows().size());
  for (Stage& stage : stages) {
    if (!stage.member) continue;
    const int instances = problem.instances(*stage.member, copies);
    const Menu one = std::exchange(stage.menu, Menu(use.size()));
    for (std::size_t k = 0; k < one.count(); ++k) {
      for (std::size_t r = 0; r < use.size(); ++r)
        use[r] = problem.rows()[r].use_of_all(one.points().use(k)[r], instances);
      stage.menu.add(one.points().loss[k], one.points().size[k] * instances, use.data(),
                     one.parts(k));
    }
  }
  return stages;
}

}  // namespace

void search_stages(const IntegerProblem& problem, const std::vector<Stage>& stages,
                   const Dual& dual, double ceiling, Outcome& outcome, Watch& watch) {
  if (std::ranges::any_of(stages, [](const Stage& stage) { return stage.menu.count() == 0; }))
    return;
  const std::vector<int>& least = least_copies(problem.problem());
  if (!stages.back().member)
    return StageTree(problem, stages, least, dual, ceiling, outcome, watch).run();
  // Other modules choose their own copies.
  const Layout& layout = problem.problem().structure().value().layout();
  std::vector<int> most = least;
  for (const Stage& stage : stages) {
    if (!stage.member) continue;
    for (const std::size_t block : layout.copied_in[*stage.member])
      most[block] = layout.most_copies[block];
  }
  for_each_choice_of_copies(least, most, [&](const std::vector<int>& copies) {
    const std::vector<Stage> copied = at_copies(problem, stages, copies);
    StageTree(problem, copied, copies, dual, ceiling, outcome, watch).run();
  });
}

}  // namespace rap::exact
