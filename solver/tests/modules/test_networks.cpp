#include <algorithm>

#include "helpers.hpp"
#include "modules/box_search.hpp"
#include "structure/evaluation.hpp"
#include "trials/random_structure.hpp"
#include "trials/tunings.hpp"

namespace rap::test {
namespace {

using modules::Front;

/// A network with made-up choices, and every design of it.
class MadeUpNetwork {
 public:
  struct Design {
    double price;
    double fails;
    bool fits;
  };

  explicit MadeUpNetwork(std::uint64_t seed) : dice_(seed), structure_(structure_for(seed)) {
    for (std::size_t level = 0; level < diagram().levels.size(); ++level) {
      Front& front = choices_.emplace_back(2);
      for (int item = 0; item < 3; ++item) {
        const std::array<Amount, 2> use{dice_.between(0, 9), dice_.between(-1, 9)};
        const double strength = static_cast<double>(use[0] + use[1] + 1) * dice_.between(1, 9) *
                                std::array{0.005, 0.05, 0.3}[seed % 3];
        front.add(dice_.below(40) == 0 ? 0 : loss_at(strength), 1, use.data(), {},
                  std::pow(0.1, seed % 7 + 1) * static_cast<double>(use[0] + 2 * use[1]));
      }
    }
    room_.fill(4 * std::ssize(choices_));
    std::vector<double> losses;
    enumerate(losses, 0, room_);
  }

  /// By relaxations alone.
  Front search(modules::Line line, bool only_cheapest, modules::Goal goal) {
    Front found(2);
    const Tuning tuning = as_if_large();
    Watch watch({}, Watch::kNoLimit, &tuning);
    modules::NetworkQuery query{
        diagram(), choices_,      std::span(room_).first(only_cheapest ? 0 : 2),
        line,      only_cheapest, goal,
        found,     watch};
    search_boxes(query);
    return found;
  }

  std::vector<Design> designs;

 private:
  static Structure structure_for(std::uint64_t seed) {
    const GenerateOptions options{.subsystems = seed % 4 == 0 ? 5 : 8, .seed = seed};
    return parse_structure(generate_structure(Topology::ladder, options), "file",
                           generate_catalog(options));
  }
  [[nodiscard]] const Diagram& diagram() const { return structure_.layout().series[0].diagram; }

  void enumerate(std::vector<double>& losses, double price, std::array<Amount, 2> left) {
    if (losses.size() == choices_.size()) {
      designs.push_back(
          {price, -std::expm1(-network_loss(diagram(), losses)), std::ranges::min(left) >= 0});
      return;
    }
    const Front& front = choices_[losses.size()];
    for (std::size_t k = 0; k < front.count(); ++k) {
      losses.push_back(front.loss(k));
      enumerate(losses, price + front.price[k],
                {left[0] - front.use(k)[0], left[1] - front.use(k)[1]});
      losses.pop_back();
    }
  }

  Dice dice_;
  Structure structure_;
  std::vector<Front> choices_;
  std::array<Amount, 2> room_{};
};

TEST_CASE("the relaxation of a network loses no design that is wanted") {
  for (std::uint64_t seed = 0; seed < trials(400); ++seed) {
    CAPTURE(seed);
    MadeUpNetwork made_up(seed);
    double best = kInfinity;
    std::vector<double> costs;
    double cheapest = kInfinity;
    for (const auto& [price, fails, fits] : made_up.designs) {
      cheapest = std::min(cheapest, price + fails);
      if (!fits) continue;
      best = std::min(best, fails);
      costs.push_back(price + fails);
    }
    REQUIRE(close(made_up.search({-kInfinity, 1}, true, {}).least_cost(1), cheapest, 1e-12));
    if (costs.empty()) continue;
    REQUIRE(close(made_up.search({-kInfinity, 1}, false, {.only_best = true}).fails.back(), best,
                  1e-11));
    std::ranges::sort(costs);
    const double cap = costs[costs.size() / 50] + 1e-9 * std::abs(costs[costs.size() / 50]) + 1e-99;
    REQUIRE(std::ssize(made_up.search({-cap, 1}, false, {}).price) ==
            std::ranges::upper_bound(costs, cap) - costs.begin());
  }
}

}  // namespace
}  // namespace rap::test
