// Cold Weibull spares at every time at once, for the mean time to failure. With time in scales,
// j + 1 lives outlast t with the chance G_(j+1)(t) = G_1(t) + the integral of f(u) G_j(t - u).
// Each G is held on an even grid in ln t, where it is smooth. The integral is the trapezoid rule in
// the logit of u / t, so each of its points is one shift along that grid.

#include <algorithm>
#include <array>
#include <memory>

#include "schemes/loss.hpp"
#include "schemes/spares.hpp"
#include "support/checkpoint.hpp"

namespace rap::schemes {
namespace {

class SumsOfLives {
 public:
  SumsOfLives(double shape, int most_lives)
      : shape_(shape),
        step_(0.07 / shape / std::sqrt(most_lives)),
        first_(-kDepth / shape),
        last_(std::log(most_lives) + std::log(45 + std::log(most_lives)) / shape) {
    const auto count = static_cast<std::size_t>((last_ - first_) / step_) + kOrder;
    std::vector<double> one(count);
    for (std::size_t i = 0; i < count; ++i) one[i] = std::exp(-std::exp(shape * log_time(i)));
    outlast_.push_back(one);
    const std::vector<Shift> all = most_lives > 1 ? shifts(count) : std::vector<Shift>();
    while (std::ssize(outlast_) < most_lives) {
      std::vector<double> next = one;
      for (const Shift& shift : all) {
        checkpoint();
        for (std::size_t k = 0; k < shift.weights.size(); ++k) {
          const std::size_t i = shift.first + k;
          next[i] += shift.weights[k] * shift.stencil.apply(outlast_.back(), std::ptrdiff_t(i));
        }
      }
      outlast_.push_back(std::move(next));
    }
  }

  /// The chance of exactly 0, 1, ... failures; nothing once all the lives are surely over.
  [[nodiscard]] std::vector<double> failures_by(double log_time) const {
    if (log_time > last_) return {};
    const Stencil stencil((std::max(log_time, 2 * first_) - first_) / step_);
    std::vector<double> exactly;
    double before = 0;
    for (const std::vector<double>& outlast : outlast_) {
      const double now = std::clamp(stencil.apply(outlast, 0), before, 1.0);
      exactly.push_back(now - std::exchange(before, now));
    }
    return exactly;
  }

 private:
  static constexpr double kDepth = 32;
  static constexpr std::ptrdiff_t kOrder = 12;

  /// Lagrange's interpolation, at some steps from a point of the grid. Before the grid, G is 1.
  struct Stencil {
    explicit Stencil(double steps) : start(std::lround(std::floor(steps)) - kOrder / 2 + 1) {
      for (std::ptrdiff_t a = 0; a < kOrder; ++a) {
        double& factor = factors[static_cast<std::size_t>(a)] = 1;
        for (std::ptrdiff_t b = 0; b < kOrder; ++b) {
          if (b != a)
            factor *= (steps - static_cast<double>(start + b)) / static_cast<double>(a - b);
        }
      }
    }

    [[nodiscard]] double apply(const std::vector<double>& values, std::ptrdiff_t from) const {
      double sum = 0;
      std::ptrdiff_t i = from + start;
      for (const double factor : factors) {
        sum += factor * (i < 0 ? 1 : i < std::ssize(values) ? values[std::size_t(i)] : 0);
        ++i;
      }
      return sum;
    }

    std::ptrdiff_t start;
    std::array<double, kOrder> factors{};
  };

  /// One point of the integral, with its weights where the first life's density matters.
  struct Shift {
    Stencil stencil;
    std::size_t first;
    std::vector<double> weights{};
  };

  [[nodiscard]] double log_time(std::size_t i) const {
    return first_ + step_ * static_cast<double>(i);
  }

  [[nodiscard]] std::vector<Shift> shifts(std::size_t count) const {
    const double step = 0.25 / std::max(shape_, 1.0);
    // Beyond this logit the steps lengthen, as only a plain tail is left.
    const double right = 6 + std::log1p(shape_);
    const double left = first_ - last_ - 3;
    std::vector<Shift> all;
    for (int k = 0; left + k * step < right + 3.5; ++k) {
      const double stretch = std::exp(left + k * step - right);
      const double logit = left + k * step + stretch;
      const double shared = std::log1p(std::exp(-std::abs(logit)));
      const double log_first = std::min(logit, 0.0) - shared;
      const double log_rest = std::min(-logit, 0.0) - shared;
      Shift& shift = all.emplace_back(
          Shift{Stencil(log_rest / step_), static_cast<std::size_t>(-log_first / step_)});
      const double width = step * (1 + stretch) * shape_ * std::exp(log_rest);
      for (std::size_t i = shift.first; i < count; ++i) {
        const double exposure = std::exp(shape_ * (log_time(i) + log_first));
        if (exposure > 50) break;
        shift.weights.push_back(width * exposure * std::exp(-exposure));
      }
    }
    return all;
  }

  double shape_;
  double step_;
  double first_;
  double last_;
  std::vector<std::vector<double>> outlast_;
};

std::vector<double> chances_of_sum(const std::vector<double>& a, const std::vector<double>& b) {
  std::vector<double> sum(a.size());
  for (std::size_t j = 0; j < a.size(); ++j) {
    for (std::size_t i = 0; i <= j; ++i) sum[j] += a[i] * b[j - i];
  }
  return sum;
}

}  // namespace

std::function<double(double)> wearing_spares_in_time(const Spares& spares, const Life& life,
                                                     int count) {
  const auto sums = std::make_shared<const SumsOfLives>(life.shape, count + 1);
  return [=](double time) {
    std::vector<double> power =
        sums->failures_by(std::log(time) + std::log(life.exposure) / life.shape);
    std::vector<double> total = power;
    for (int more = spares.k - 1; more > 0; more /= 2) {
      if (more % 2 == 1) total = chances_of_sum(total, power);
      if (more > 1) power = chances_of_sum(power, power);
    }
    double works = 0;
    for (auto j = total.size(); j-- > 0;) works = works * spares.switch_works + total[j];
    return -std::log(std::min(works, 1.0));
  };
}

}  // namespace rap::schemes
