#include "exact/dual/pool.hpp"

#include <algorithm>
#include <array>

#include "schemes/loss.hpp"
#include "support/vectorised.hpp"

namespace rap::exact {
namespace {

constexpr std::size_t kLanes = Pool::kLanes;

RAP_VECTORISED void pick_in_block(std::span<const double> block, std::span<const double> prices,
                                  double* __restrict costs, std::int64_t* __restrict picks) {
  std::fill_n(costs, kLanes, kInfinity);
  const double* entry = block.data();
  for (std::int64_t slot = 0; entry != block.data() + block.size(); ++slot) {
    std::array<double, kLanes> cost{};
#pragma omp simd
    for (std::size_t lane = 0; lane < kLanes; ++lane) cost[lane] = entry[lane];
    entry += kLanes;
    for (const double price : prices) {
#pragma omp simd
      for (std::size_t lane = 0; lane < kLanes; ++lane) cost[lane] += price * entry[lane];
      entry += kLanes;
    }
#pragma omp simd
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const bool cheaper = cost[lane] < costs[lane];
      costs[lane] = cheaper ? cost[lane] : costs[lane];
      picks[lane] = cheaper ? slot : picks[lane];
    }
  }
}

}  // namespace

Pool::Pool(std::size_t subsystems, std::size_t rows)
    : rows_(rows),
      blocks_((subsystems + kLanes - 1) / kLanes),
      filled_(subsystems),
      picks_(blocks_.size() * kLanes),
      costs_(blocks_.size() * kLanes) {}

void Pool::add(Menu menu) {
  const std::size_t stride = (rows_ + 1) * kLanes;
  const Points& points = menu.points();
  for (std::size_t first = 0; first < filled_.size(); first += kLanes) {
    const std::size_t last = std::min(first + kLanes, filled_.size());
    std::vector<double>& block = blocks_[first / kLanes];
    const std::size_t old_slots = block.size() / stride;
    std::size_t slots = old_slots;
    for (std::size_t i = first; i < last; ++i) {
      slots = std::max(slots, filled_[i] + menu.end(i) - menu.begin(i));
    }
    bytes_ -= block.capacity() * sizeof(double);
    block.resize(slots * stride);
    bytes_ += block.capacity() * sizeof(double);
    entries_ += (slots - old_slots) * kLanes;
    for (std::size_t slot = old_slots; slot < slots; ++slot) {
      std::fill_n(block.data() + slot * stride, kLanes, kInfinity);
    }
    for (std::size_t i = first; i < last; ++i) {
      for (std::size_t item = menu.begin(i); item < menu.end(i); ++item) {
        double* entry = block.data() + filled_[i]++ * stride + (i - first);
        entry[0] = points.loss[item];
        for (std::size_t r = 0; r < rows_; ++r) {
          entry[(r + 1) * kLanes] = static_cast<double>(points.use(item)[r]);
        }
      }
    }
  }
  bytes_ += menu.bytes();
  menus_.push_back(std::move(menu));
}

double Pool::pick(std::span<const double> prices, std::span<double> use) {
  const std::size_t stride = (rows_ + 1) * kLanes;
  double loss = 0;
  std::ranges::fill(use, 0);
  for (std::size_t first = 0; first < filled_.size(); first += kLanes) {
    const std::vector<double>& block = blocks_[first / kLanes];
    pick_in_block(block, prices, &costs_[first], &picks_[first]);
    const std::size_t lanes = std::min(kLanes, filled_.size() - first);
    const auto total = [&](std::size_t field) {
      double sum = 0;
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        sum +=
            block[static_cast<std::size_t>(picks_[first + lane]) * stride + field * kLanes + lane];
      }
      return sum;
    };
    loss += total(0);
    for (std::size_t r = 0; r < rows_; ++r) use[r] += total(r + 1);
  }
  return loss;
}

Menu Pool::configurations(std::span<const std::int64_t> slots) const {
  Menu chosen(rows_);
  chosen.reserve(filled_.size());
  for (std::size_t i = 0; i < filled_.size(); ++i) {
    auto slot = static_cast<std::size_t>(slots[i]);
    const Menu* menu = menus_.data();
    for (; slot >= menu->end(i) - menu->begin(i); ++menu) slot -= menu->end(i) - menu->begin(i);
    chosen.add(*menu, menu->begin(i) + slot);
    chosen.close_subsystem();
  }
  return chosen;
}

}  // namespace rap::exact
