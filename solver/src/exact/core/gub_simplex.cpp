#include "exact/core/gub_simplex.hpp"

#include <algorithm>
#include <cmath>

namespace rap::exact {
namespace {

inline double dot(const double* a, const double* b, std::size_t count) {
  double sum = 0;
  // In fours, as the compiler's own vector code is slow to start on so few.
  for (; count >= 4; count -= 4, a += 4, b += 4)
    sum += (a[0] * b[0] + a[1] * b[1]) + (a[2] * b[2] + a[3] * b[3]);
  if (count > 0) sum += a[0] * b[0];
  if (count > 1) sum += a[1] * b[1];
  if (count > 2) sum += a[2] * b[2];
  return sum;
}

/// Gauss-Jordan with partial pivoting, on a square matrix beside the identity. False if singular.
bool eliminate(std::vector<double>& matrix, std::size_t rows) {
  const std::size_t width = 2 * rows;
  for (std::size_t i = 0; i < rows; ++i) {
    double* row = matrix.data() + i * width;
    double* largest = row;
    for (double* other = row; other != matrix.data() + matrix.size(); other += width)
      largest = std::abs(other[i]) > std::abs(largest[i]) ? other : largest;
    if (std::abs(largest[i]) < 1e-12) return false;
    if (largest != row) std::swap_ranges(row, row + width, largest);
    const double scale = 1 / row[i];
    for (std::size_t c = i; c < width; ++c) row[c] *= scale;
    for (double* other = matrix.data(); other != matrix.data() + matrix.size(); other += width) {
      const double factor = other[i];
      if (other == row || factor == 0) continue;
#pragma omp simd
      for (std::size_t c = i; c < width; ++c) other[c] -= factor * row[c];
    }
  }
  return true;
}

}  // namespace

GubSimplex::GubSimplex(const Core& core, Watch& watch)
    : core_(core),
      watch_(watch),
      rows_(core.candidates.rows),
      scales_(rows_, 1),
      fractions_(rows_),
      duals_(rows_) {
  for (const Core::Open& open : core.open) {
    for (std::size_t k = open.first; k < open.last; ++k) {
      costs_.push_back(core.reduced[k].at[0]);
      for (std::size_t r = 0; r < rows_; ++r) {
        uses_.push_back(
            static_cast<double>(core.candidates.use(k)[r] - core.candidates.use(open.first)[r]));
        scales_[r] = std::max(scales_[r], std::abs(uses_.back()));
      }
    }
  }
  // By powers of two, so that whole numbers stay exact.
  for (double& scale : scales_) scale = std::ldexp(1.0, std::ilogb(scale));
  for (std::size_t k = 0; k < uses_.size(); ++k) uses_[k] /= scales_[k % rows_];
  for (std::size_t r = 0; r < rows_; ++r) slack_costs_.push_back(core.prices[r].at[0] * scales_[r]);
}

GubSimplex::Node GubSimplex::root(std::span<const std::pair<std::size_t, int>> groups) const {
  Node node{{}, std::vector<int>(rows_, kStart), {}};
  std::vector<Amount> left = core_.capacities;
  for (const Core::Open& open : core_.open) {
    for (std::size_t r = 0; r < rows_; ++r)
      left[r] = std::max(left[r] - core_.candidates.use(open.first)[r], -kMaxAmount);
  }
  for (std::size_t r = 0; r < rows_; ++r)
    node.left.push_back(static_cast<double>(left[r]) / scales_[r]);
  for (const auto& [first, size] : groups) {
    const Core::Open& open = core_.open[first];
    const auto key = static_cast<std::uint32_t>(node.variables.size());
    for (std::size_t k = open.first; k < open.last; ++k) {
      node.variables.push_back({static_cast<std::uint32_t>(k), key, 0, size,
                                k == open.first ? size : 0, costs_[k] - costs_[open.first]});
    }
    node.cost += size * costs_[open.first];
  }
  return node;
}

void GubSimplex::move(Node& node, std::size_t place, int count) const {
  Variable& own = node.variables[place];
  Variable& key = node.variables[own.key];
  const int more = count - own.count;
  own.count += more;
  key.count -= more;
  node.cost += more * (cost(own) - cost(key));
  for (std::size_t r = 0; r < rows_; ++r) node.left[r] -= more * (use(own)[r] - use(key)[r]);
}

double GubSimplex::weight(const Node& node, std::size_t place) const {
  const Variable& own = node.variables[place];
  double sum = 0;
  for (std::size_t r = 0; r < rows_; ++r) {
    const double change = (use(own)[r] - use(node.variables[own.key])[r]) * slack_costs_[r];
    sum += change * change;
  }
  return sum;
}

bool GubSimplex::invert(Node& node) {
  constexpr int kUpdates = 25;
  const std::size_t width = 2 * rows_;
  matrix_.assign(rows_ * width, 0);
  for (std::size_t i = 0; i < rows_; ++i) {
    matrix_[i * width + rows_ + i] = 1;
    if (node.basis[i] < 0) {
      const std::size_t r =
          node.basis[i] == kStart ? i : static_cast<std::size_t>(-1 - node.basis[i]);
      matrix_[r * width + i] = 1;
      continue;
    }
    const Variable& own = node.variables[static_cast<std::size_t>(node.basis[i])];
    for (std::size_t r = 0; r < rows_; ++r)
      matrix_[r * width + i] = use(own)[r] - use(node.variables[own.key])[r];
  }
  if (!eliminate(matrix_, rows_)) return false;
  node.inverse.resize(rows_ * rows_);
  for (std::size_t i = 0; i < rows_; ++i)
    std::copy_n(matrix_.data() + i * width + rows_, rows_, node.inverse.data() + i * rows_);
  node.updates_left = kUpdates;
  return true;
}

void GubSimplex::exchange(Node& node, std::size_t row, int entering) {
  const auto effect_on = [&](std::size_t i) {
    const double* inverse = node.inverse.data() + i * rows_;
    if (entering < 0) return inverse[-1 - entering];
    const Variable& own = node.variables[static_cast<std::size_t>(entering)];
    return dot(inverse, use(own), rows_) - dot(inverse, use(node.variables[own.key]), rows_);
  };
  double* leaving = node.inverse.data() + row * rows_;
  const double scale = 1 / effect_on(row);
  for (std::size_t r = 0; r < rows_; ++r) leaving[r] *= scale;
  for (std::size_t i = 0; i < rows_; ++i) {
    if (i == row) continue;
    const double factor = effect_on(i);
    for (std::size_t r = 0; r < rows_; ++r) node.inverse[i * rows_ + r] -= factor * leaving[r];
  }
  node.basis[row] = entering;
  // A small pivot costs digits.
  node.updates_left = std::abs(scale) > 1e4 ? 0 : node.updates_left - 1;
}

void GubSimplex::find_values(const Node& node) {
  std::ranges::fill(duals_, 0);
  for (std::size_t i = 0; i < rows_; ++i) {
    const double* inverse = node.inverse.data() + i * rows_;
    fractions_[i] = dot(inverse, node.left.data(), rows_);
    if (node.basis[i] == kStart) continue;
    const auto place =
        static_cast<std::size_t>(node.basis[i] < 0 ? -1 - node.basis[i] : node.basis[i]);
    const double own = node.basis[i] < 0 ? slack_costs_[place]
                                         : cost(node.variables[place]) -
                                               cost(node.variables[node.variables[place].key]);
    for (std::size_t r = 0; r < rows_; ++r) duals_[r] += own * inverse[r];
  }
}

GubSimplex::Fault GubSimplex::worst_fault(const Node& node) const {
  Fault worst;
  const auto look = [&](double value, double least, double most, double scale, int row,
                        std::size_t place) {
    const double size = scale * std::max(least - value, value - most);
    if (size > worst.size) worst = {size, row, place, value < least};
  };
  const auto key_of = [&](int entry) {
    return entry < 0 ? SIZE_MAX : node.variables[static_cast<std::size_t>(entry)].key;
  };
  const auto look_at_key = [&](std::size_t place) {
    const Variable& key = node.variables[place];
    double value = key.count;
    for (std::size_t i = 0; i < rows_; ++i)
      value -= key_of(node.basis[i]) == place ? fractions_[i] : 0;
    look(value, key.least, key.most, 1, -1, place);
  };
  for (std::size_t i = 0; i < rows_; ++i) {
    const int row = static_cast<int>(i);
    if (node.basis[i] < 0) {
      look(fractions_[i], 0, node.basis[i] == kStart ? 0 : kInfinity, 1, row, 0);
      continue;
    }
    const auto place = static_cast<std::size_t>(node.basis[i]);
    const Variable& own = node.variables[place];
    look(own.count + fractions_[i], own.least, own.most, 1, row, place);
    look_at_key(own.key);
  }
  for (std::size_t place = 0; place < node.variables.size(); ++place) {
    const Variable& own = node.variables[place];
    if ((own.count < own.least || own.count > own.most) && own.key == place) look_at_key(place);
  }
  return worst;
}

/// The basic variable of a row has become its group's key, and the old key takes its place.
void GubSimplex::swap_with_key(Node& node, std::size_t row, std::size_t old_key) const {
  // That takes whatever the group's basic variables leave.
  double* own = node.inverse.data() + row * rows_;
  for (std::size_t r = 0; r < rows_; ++r) own[r] = -own[r];
  for (std::size_t i = 0; i < rows_; ++i) {
    if (i == row || node.basis[i] < 0 ||
        node.variables[static_cast<std::size_t>(node.basis[i])].key != node.variables[old_key].key)
      continue;
    for (std::size_t r = 0; r < rows_; ++r) own[r] -= node.inverse[i * rows_ + r];
  }
  node.basis[row] = static_cast<int>(old_key);
}

// A key that is out of bounds changes places with a basic variable of its group, or else hands over
// to the cheapest variable that can take up the difference.
void GubSimplex::change_key(Node& node, const Fault& fault) const {
  std::vector<Variable>& variables = node.variables;
  std::size_t first = fault.place;
  while (first > 0 && variables[first - 1].key == fault.place) --first;
  std::size_t last = first;
  std::size_t heir = fault.place;
  auto basic = node.basis.end();
  for (; last < variables.size() && variables[last].key == fault.place; ++last) {
    const Variable& own = variables[last];
    if (last == fault.place || basic != node.basis.end()) continue;
    basic = std::ranges::find(node.basis, static_cast<int>(last));
    const bool helps = fault.too_low ? own.count > own.least : own.count < own.most;
    if (basic != node.basis.end() ||
        (helps &&
         (heir == fault.place || std::abs(own.reduced) < std::abs(variables[heir].reduced))))
      heir = last;
  }
  if (heir == fault.place) {
    node.cost = kInfinity;
    return;
  }
  const double shift = variables[heir].reduced;
  for (std::size_t place = first; place < last; ++place) {
    variables[place].key = static_cast<std::uint32_t>(heir);
    variables[place].reduced -= shift;
  }
  if (basic != node.basis.end()) {
    swap_with_key(node, static_cast<std::size_t>(basic - node.basis.begin()), fault.place);
  } else {
    move(node, fault.place,
         fault.too_low ? variables[fault.place].least : variables[fault.place].most);
  }
}

/// Returns false if the duals moved far enough for the bound to rise by `room`.
bool GubSimplex::pivot(Node& node, const Fault& fault, double room) {
  const auto row = static_cast<std::size_t>(fault.row);
  const double* inverse = node.inverse.data() + row * rows_;
  const double sign = fault.too_low ? -1 : 1;
  std::vector<Variable>& variables = node.variables;
  effects_.resize(variables.size());
  for (std::size_t place = 0; place < variables.size(); ++place)
    effects_[place] = sign * dot(inverse, use(variables[place]), rows_);
  double step = 2 * room / fault.size + 1e-300;
  int entering = kStart;
  const auto offer = [&](double reduced, double effect, int entry) {
    // The small term prefers a large pivot among ties.
    const double gain = (reduced + std::abs(reduced)) / 2 + 1e-9 * room;
    if (gain < step * effect && effect > 1e-9 &&
        std::ranges::find(node.basis, entry) == node.basis.end()) {
      step = gain / effect;
      entering = entry;
    }
  };
  for (std::size_t place = 0; place < variables.size(); ++place) {
    const Variable& own = variables[place];
    const double way =
        static_cast<int>(own.count == own.least) - static_cast<int>(own.count == own.most);
    offer(way * own.reduced, way * (effects_[place] - effects_[own.key]), static_cast<int>(place));
  }
  for (std::size_t r = 0; r < rows_; ++r)
    offer(slack_costs_[r] - duals_[r], sign * inverse[r], -1 - static_cast<int>(r));
  if (entering == kStart) {
    for (std::size_t r = 0; r < rows_; ++r) duals_[r] += step * sign * inverse[r];
    return false;
  }
  for (std::size_t place = 0; place < variables.size(); ++place)
    variables[place].reduced -= step * (effects_[place] - effects_[variables[place].key]);
  if (node.basis[row] >= 0)
    move(node, fault.place,
         fault.too_low ? variables[fault.place].least : variables[fault.place].most);
  exchange(node, row, entering);
  return true;
}

double GubSimplex::bound(Node& node) {
  double total = node.cost;
  double magnitude = node.cost;
  for (std::size_t r = 0; r < rows_; ++r) {
    duals_[r] = std::min(duals_[r], slack_costs_[r]);
    total += duals_[r] * node.left[r];
    magnitude += std::abs(duals_[r]) * (std::abs(node.left[r]) + 2);
  }
  std::vector<Variable>& variables = node.variables;
  effects_.resize(variables.size());
  for (std::size_t place = 0; place < variables.size(); ++place)
    effects_[place] = cost(variables[place]) - dot(duals_.data(), use(variables[place]), rows_);
  for (std::size_t place = 0; place < variables.size(); ++place) {
    Variable& own = variables[place];
    own.reduced = effects_[place] - effects_[own.key];
    total += own.reduced * ((own.reduced > 0 ? own.least : own.most) - own.count);
  }
  return total - kSumRounding * magnitude * static_cast<double>(core_.open.size());
}

double GubSimplex::solve(Node& node, double limit) {
  const std::size_t most_steps = 20 * rows_ + 4 * node.variables.size();
  for (std::size_t step = 0; node.updates_left > 0 || invert(node); ++step) {
    find_values(node);
    watch_.tick((node.variables.size() + rows_ * rows_) / 4 + 4);
    const double value = node.cost + dot(duals_.data(), node.left.data(), rows_);
    if (value > limit) break;
    const Fault fault = worst_fault(node);
    if (fault.size <= Fault().size || step == most_steps) break;
    if (fault.row < 0) {
      change_key(node, fault);
      if (node.cost == kInfinity) return kInfinity;
    } else if (!pivot(node, fault, limit - value)) {
      break;
    }
  }
  return bound(node);
}

}  // namespace rap::exact
