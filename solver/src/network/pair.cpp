// Two modules in series or in parallel. More than two are halved again and again.

#include <algorithm>
#include <array>

#include "network/node.hpp"
#include "structure/evaluation.hpp"

namespace rap::network {
namespace {

std::vector<Amount> room_of(const IntegerProblem& problem, std::span<const Module> modules) {
  std::vector<Amount> room = problem.room(modules.front());
  for (const Module& module : modules.subspan(1)) {
    const std::vector<Amount> own = problem.room(module);
    for (std::size_t r = 0; r < room.size(); ++r)
      room[r] += own[r] - (problem.rows()[r].capacity - problem.rows()[r].least_use);
  }
  return room;
}

class Pair : public Node {
 public:
  Pair(const Setting& setting, std::span<const Module> modules, bool series, const Place& place)
      : Node(setting, room_of(setting.problem, modules), place),
        series_(series),
        first_(pair_node(setting, modules.first(modules.size() / 2), series, place)),
        second_(pair_node(setting, modules.subspan(modules.size() / 2), series, place)) {}

  void list(const std::vector<Line>& lines, Goal& goal, Front& found) override {
    const Envelope envelope(lines, hull());
    const Front a = first_->list(beside(envelope, second_->hull(), first_->hull()));
    // The first half's own list tells more about it than its hull did.
    const Front b = second_->list(beside(envelope, hull_of(a, place_.most_slope), second_->hull()));
    Points sums(rows());
    std::size_t next_filter = 1 << 16;
    const double most_fails = goal.most_fails();
    for (std::size_t i = 0; i < a.count(); ++i) {
      setting_.watch.tick(b.count());
      for (std::size_t j = 0; j < b.count(); ++j) {
        const double fails = fails_of(a.fails[i], b.fails[j]);
        if (fails > most_fails || a.price[i] + b.price[j] > envelope.most_price(fails)) continue;
        const std::size_t before = sums.count();
        sums.push_sum(a.menu.points(), i, b.menu.points(), j, i * b.count() + j, room_.data());
        if (!series_ && sums.count() > before)
          sums.loss.back() = parallel_loss(a.loss(i), b.loss(j));
      }
      if (sums.count() < next_filter) continue;
      setting_.watch.require(a.menu.bytes() + b.menu.bytes() + 4 * sums.bytes());
      sums = setting_.pareto.undominated(sums);
      next_filter = std::max(next_filter, 4 * sums.count());
    }
    sums = setting_.pareto.undominated(sums);
    for (std::size_t k = 0; k < sums.count(); ++k) {
      if (!goal.admits(sums.loss[k], sums.size[k])) continue;
      found.add_sum(sums.loss[k], std::array{&a, &b},
                    std::array<std::size_t, 2>{sums.tag[k] / b.count(), sums.tag[k] % b.count()});
      setting_.watch.require(3 * found.menu.bytes());
    }
  }

 private:
  [[nodiscard]] double fails_of(double a, double b) const {
    return series_ ? a + (1 - a) * b : a * b;
  }

  /// The lines for one half, given all that the other can be.
  [[nodiscard]] Envelope beside(const Envelope& whole, const Front& other, const Front& own) const {
    std::vector<Line> lines;
    for (const auto& [constant, slope] : whole.lines()) {
      for (std::size_t k = 0; k < other.count(); ++k) {
        const double fails = other.fails[k];
        lines.push_back(series_
                            ? Line{constant + other.price[k] + slope * fails, slope * (1 - fails)}
                            : Line{constant + other.price[k], slope * fails});
      }
    }
    setting_.watch.tick(8 * lines.size());
    return {lines, own};
  }

  Front find_hull() override {
    const Front& a = first_->hull();
    const Front& b = second_->hull();
    setting_.watch.tick(4 * a.count() * b.count());
    setting_.watch.require(32 * a.count() * b.count());
    std::vector<double> price;
    std::vector<double> fails;
    for (std::size_t i = 0; i < a.count(); ++i) {
      for (std::size_t j = 0; j < b.count(); ++j) {
        price.push_back(a.price[i] + b.price[j]);
        fails.push_back(fails_of(a.fails[i], b.fails[j]));
      }
    }
    Front hull(rows());
    for (const std::size_t k : corners(price, fails, place_.most_slope)) {
      const std::array items{k / b.count(), k % b.count()};
      const double loss = series_ ? a.loss(items[0]) + b.loss(items[1])
                                  : parallel_loss(a.loss(items[0]), b.loss(items[1]));
      hull.add_sum(loss, std::array{&a, &b}, items);
    }
    return hull;
  }

  bool series_;
  std::unique_ptr<Node> first_;
  std::unique_ptr<Node> second_;
};

}  // namespace

std::unique_ptr<Node> pair_node(const Setting& setting, std::span<const Module> modules,
                                bool series, const Place& place) {
  if (modules.size() == 1) return node_for(setting, modules.front(), place);
  return std::make_unique<Pair>(setting, modules, series, place);
}

}  // namespace rap::network
