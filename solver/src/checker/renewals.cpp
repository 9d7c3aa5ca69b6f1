// With x = (T / scale)^c for shape c, and g_j = Gamma(c j + 1) / j!, one position fails at least i
// times with the chance F_i: the alternating sum over m of x^(i+m) / Gamma(c (i+m) + 1) times the
// m-th coefficient of (g_1 + g_2 y + ...)^i. Its terms cancel about x / ln 2 bits.

#include "checker/renewals.hpp"

#include <bit>
#include <cmath>
#include <optional>
#include <utility>

#include "checker/series.hpp"
#include "support/checkpoint.hpp"

namespace rap::checker {
namespace {

using Reals = std::vector<Real>;

/// The chances of a sum of two counts, up to `count` - 1.
Reals convolved(const Reals& a, const Reals& b, std::size_t count) {
  Reals sum(std::min(count, a.size() + b.size() - 1), Real(0, a.front().bits()));
  for (std::size_t i = 0; i < a.size(); ++i) {
    checkpoint();
    for (std::size_t j = 0; j < b.size() && i + j < sum.size(); ++j)
      add_product(sum[i + j], a[i], b[j]);
  }
  return sum;
}

long size_of(const Real& value) {
  return mpfr_zero_p(value.get()) != 0 ? mpfr_get_emin() : mpfr_get_exp(value.get());
}

/// Each F_i within 2^-bits, or nothing where the effort does not suffice.
class RenewalSeries {
 public:
  RenewalSeries(const Life& life, long bits, double effort)
      : exposure_(life.exposure),
        size_(std::max(life.exposure, std::pow(life.exposure, 1 / life.shape))),
        bits_(bits),
        guard_(std::lround(effort * (24 + 1.5 * size_))),
        terms_(static_cast<std::size_t>(
            effort * static_cast<double>(
                         4 + terms_of_exponential(size_, 0.7 * static_cast<double>(bits) + 20)))),
        one_(1, bits + guard_ + 16),
        gammas_(life.shape, one_.bits()) {}

  /// F_i alone, by squaring.
  std::optional<Real> at_least(std::size_t i) {
    reach(i);
    Reals power(base().begin(), base().end());
    for (std::size_t bit = std::bit_floor(i) / 2; bit > 0; bit /= 2) {
      power = positive_product(power, power);
      if ((i & bit) != 0) power = positive_product(power, base());
    }
    return sum(power, i);
  }

  /// The chance of exactly i failures, for i below `count` or until all further ones are
  /// negligible.
  std::optional<Reals> exactly(std::size_t count) {
    Reals chances;
    Reals power;
    for (Real before = one_; chances.size() < count && size_of(before) > -bits_;) {
      const std::size_t i = chances.size() + 1;
      reach(i);
      power = i == 1 ? Reals(base().begin(), base().end()) : positive_product(power, base());
      const std::optional<Real> next = sum(power, i);
      if (!next) return std::nullopt;
      chances.push_back(std::exchange(before, *next) - *next);
    }
    return chances;
  }

 private:
  [[nodiscard]] std::span<const Real> base() const { return std::span(g_).subspan(1, terms_); }

  void reach(std::size_t i) {
    while (g_.size() < terms_ + i) {
      const Real gamma = gammas_.next();
      g_.push_back(gamma / factorial_);
      weights_.push_back(x_power_ / gamma);
      factorial_ = factorial_ * static_cast<double>(g_.size());
      x_power_ = x_power_ * exposure_;
    }
  }

  [[nodiscard]] std::optional<Real> sum(const Reals& power, std::size_t i) const {
    Real total = one_ * 0;
    Real term = one_;
    for (std::size_t m = 0; m < terms_; ++m) {
      const Real before = std::exchange(term, power[m] * weights_[i + m]);
      total += m % 2 == 0 ? term : -term;
      if (size_of(term) > guard_ || (m + 1 == terms_ && (size_of(term) > -bits_ || before < term)))
        return std::nullopt;
    }
    return total;
  }

  double exposure_;
  double size_;  // Roughly the log of the largest term.
  long bits_;
  long guard_;
  std::size_t terms_;
  Real one_;
  GammaSequence gammas_;
  Real factorial_ = one_;
  Real x_power_ = one_;
  Reals g_;
  Reals weights_;
};

std::optional<Real> renewal_sum(int k, int n, const Real& p, RenewalSeries series) {
  const auto count = static_cast<std::size_t>(n - k) + 1;
  if (k == 1 && mpfr_cmp_ui(p.get(), 1) == 0) {
    const std::optional<Real> fails = series.at_least(count);
    return fails ? std::optional(p - *fails) : std::nullopt;
  }
  std::optional<Reals> position = series.exactly(count);
  if (!position) return std::nullopt;
  Reals total = *position;
  for (int more = k - 1; more > 0; more /= 2) {
    if (more % 2 == 1) total = convolved(total, *position, count);
    if (more > 1) position = convolved(*position, *position, count);
  }
  Real sum = p * 0;
  for (auto j = total.size(); j-- > 0;) sum = sum * p + total[j];
  return sum;
}

}  // namespace

Real with_wear(int k, int n, const Real& p, const Life& life) {
  const auto within = [&](long bits) {
    for (double effort = 1;; effort *= 1.4) {
      if (auto sum = renewal_sum(k, n, p, RenewalSeries(life, bits, effort))) return *sum;
    }
  };
  Real sum = within(p.bits());
  if (mpfr_sgn(sum.get()) > 0 && size_of(sum) > -16) return sum;
  // A small sum needs more places, but none of its chances below that of no failure, exp(-x).
  return within(p.bits() + std::lround(1.5 * life.exposure));
}

}  // namespace rap::checker
