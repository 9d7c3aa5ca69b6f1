#include "network/budget_table.hpp"

#include <algorithm>

#include "support/vectorised.hpp"

namespace rap::network {
namespace {

/// Lowers a node's table by one choice, which takes `down` and `across` steps of the budgets.
RAP_VECTORISED void offer_choice(double* __restrict own, const double* if_fails,
                                 const double* if_works, double q, std::size_t height,
                                 std::size_t width, std::size_t down, std::size_t across) {
  for (std::size_t row = down; row < height; ++row) {
    double* to = own + row * width + across;
    const std::size_t from = (row - down) * width;
#pragma omp simd
    for (std::size_t b = 0; b < width - across; ++b) {
      const double fails = q * if_fails[from + b] + (1 - q) * if_works[from + b];
      to[b] = fails < to[b] ? fails : to[b];
    }
  }
}

}  // namespace

Amount least_use(const Front& choices, std::size_t row) {
  Amount least = kMaxAmount;
  for (std::size_t k = 0; k < choices.count(); ++k) least = std::min(least, choices.use(k)[row]);
  return least;
}

std::size_t BudgetTable::cells(const Diagram& diagram, std::size_t steps) {
  std::size_t nodes = 2;
  for (const auto& level : diagram.levels) nodes += level.size();
  return nodes * steps * steps;
}

std::size_t BudgetTable::work(const Diagram& diagram, std::span<const Front> choices,
                              std::size_t steps) {
  std::size_t offers = 0;
  for (std::size_t level = 0; level < choices.size(); ++level)
    offers += diagram.levels[level].size() * (4 + choices[level].count());
  return offers * steps * (steps + 16) / 64;
}

BudgetTable::BudgetTable(const Diagram& diagram, std::span<const Front> choices,
                         std::span<const Amount> slack, std::size_t steps) {
  // The two rows that allow the smallest share of what the choices could use.
  std::vector<std::pair<double, std::size_t>> tightness;
  for (std::size_t r = 0; r < slack.size(); ++r) {
    double spread = 0;
    for (const Front& front : choices) {
      Amount most = -kMaxAmount;
      for (std::size_t k = 0; k < front.count(); ++k) most = std::max(most, front.use(k)[r]);
      spread += static_cast<double>(most - least_use(front, r));
    }
    if (static_cast<double>(slack[r]) < spread)
      tightness.emplace_back(static_cast<double>(slack[r]) / spread, r);
  }
  std::ranges::sort(tightness);
  for (std::size_t k = 0; k < std::min<std::size_t>(2, tightness.size()); ++k) {
    const std::size_t axis = 1 - k;
    const auto amount = static_cast<double>(slack[rows_[axis] = tightness[k].second]);
    const auto most_steps = static_cast<double>(tightness.size() == 1 ? steps * steps : steps) - 1;
    per_step_[axis] = amount <= most_steps ? 1 : most_steps / amount;
    sizes_[axis] = static_cast<std::size_t>(std::min(amount, most_steps)) + 1;
  }
  firsts_.push_back(2);
  for (const auto& level : diagram.levels) firsts_.push_back(firsts_.back() + level.size());
  fails_.assign(firsts_.back() * sizes_[0] * sizes_[1], 1);
  std::fill_n(fails_.begin(), sizes_[0] * sizes_[1], 0);
  for (std::size_t level = choices.size(); level-- > 1;) fill(diagram, level, choices[level]);
}

void BudgetTable::fill(const Diagram& diagram, std::size_t level, const Front& choices) {
  struct Step {
    std::array<std::size_t, 2> taken;
    double fails;
  };
  std::array<Amount, 2> least{};
  for (std::size_t axis = 0; axis < 2; ++axis)
    least[axis] = sizes_[axis] == 1 ? 0 : least_use(choices, rows_[axis]);
  std::vector<Step> steps;
  for (std::size_t k = 0; k < choices.count(); ++k) {
    Step step{{}, choices.fails[k]};
    for (std::size_t axis = 0; axis < 2; ++axis) {
      if (sizes_[axis] > 1)
        step.taken[axis] = static_cast<std::size_t>(
            static_cast<double>(choices.use(k)[rows_[axis]] - least[axis]) * per_step_[axis]);
    }
    const auto covers = [&](const Step& other) {
      return other.taken[0] <= step.taken[0] && other.taken[1] <= step.taken[1] &&
             other.fails <= step.fails;
    };
    if (step.taken[0] < sizes_[0] && step.taken[1] < sizes_[1] &&
        std::ranges::none_of(steps, covers))
      steps.push_back(step);
  }
  const std::size_t area = sizes_[0] * sizes_[1];
  const auto table_of = [&](int node) {
    return fails_.data() + area * (node >= 0 ? firsts_[level + 1] + static_cast<std::size_t>(node)
                                   : node == Diagram::kWorks ? 0
                                                             : 1);
  };
  double* own = fails_.data() + area * firsts_[level];
  for (const Diagram::Node& node : diagram.levels[level]) {
    for (const Step& step : steps) {
      offer_choice(own, table_of(node.if_fails), table_of(node.if_works), step.fails, sizes_[0],
                   sizes_[1], step.taken[0], step.taken[1]);
    }
    own += area;
  }
}

}  // namespace rap::network
