// Two modules in series or in parallel. More than two are halved again and again.

#include <algorithm>
#include <array>

#include "modules/node.hpp"
#include "structure/evaluation.hpp"

namespace rap::modules {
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

using Items = std::array<std::size_t, 2>;

/// In series, losses add, and a corner for the chance of failure is one for the loss too.
std::vector<Items> merged_by_slope(const Front& a, const Front& b) {
  const auto gain = [](const Front& hull, std::size_t k) {
    return k + 1 == hull.count()
               ? -1
               : (hull.loss(k) - hull.loss(k + 1)) / (hull.price[k + 1] - hull.price[k]);
  };
  std::vector<Items> pairs{{0, 0}};
  while (pairs.size() + 1 < a.count() + b.count()) {
    const auto [i, j] = pairs.back();
    pairs.push_back(gain(a, i) >= gain(b, j) ? Items{i + 1, j} : Items{i, j + 1});
  }
  return pairs;
}

/// In parallel, any pair can be a corner, but it mostly pays to spend on one half only. Such pairs
/// give a chance of failure for each strip of price, and a pair that is above that is left out.
std::vector<Items> near_the_stairs(const Front& a, const Front& b) {
  const std::size_t strips = 2 * (a.count() + b.count());
  const double span = (a.price.back() - a.price[0]) + (b.price.back() - b.price[0]);
  const double per_strip = span > 1e-300 ? static_cast<double>(strips) / span : 0;
  const auto strip = [&](std::size_t i, std::size_t j) {
    return static_cast<std::size_t>(((a.price[i] - a.price[0]) + (b.price[j] - b.price[0])) *
                                    per_strip);
  };
  std::vector<double> cheaper(strips + 2, kInfinity);
  const auto note = [&](std::size_t i, std::size_t j) {
    double& least = cheaper[strip(i, j) + 1];
    least = std::min(least, a.fails[i] * b.fails[j]);
  };
  for (std::size_t few = 0; few < std::max(a.count(), b.count()); few += 1 + few / 2) {
    for (std::size_t j = 0; few < a.count() && j < b.count(); ++j) note(few, j);
    for (std::size_t i = 0; few < b.count() && i < a.count(); ++i) note(i, few);
  }
  for (std::size_t s = 1; s < cheaper.size(); ++s)
    cheaper[s] = std::min(cheaper[s], cheaper[s - 1]);
  std::vector<Items> pairs;
  for (std::size_t i = 0; i < a.count(); ++i) {
    for (std::size_t j = 0; j < b.count();) {
      const double stair = cheaper[strip(i, j)];
      const auto is_above = [&](std::size_t k) {
        return k < b.count() && a.fails[i] * b.fails[k] >= stair;
      };
      if (!is_above(j)) pairs.push_back({i, j});
      for (std::size_t stride = 1; is_above(j + stride); stride *= 2) j += stride;
      ++j;
    }
  }
  return pairs;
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
    if (a.count() == 0 || b.count() == 0) return Front(rows());
    const std::vector<Items> pairs = series_ ? merged_by_slope(a, b) : near_the_stairs(a, b);
    setting_.watch.tick(32 * pairs.size());
    std::vector<double> price;
    std::vector<double> fails;
    for (const auto [i, j] : pairs) {
      price.push_back(a.price[i] + b.price[j]);
      fails.push_back(fails_of(a.fails[i], b.fails[j]));
    }
    Front hull(rows());
    for (const std::size_t k : corners(price, fails, place_.most_slope)) {
      const Items& items = pairs[k];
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

}  // namespace rap::modules
