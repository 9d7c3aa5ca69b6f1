// Cold standby with Weibull lives: each running position is a renewal process.
//
// With x = (T / scale)^c for shape c, and g_j = Gamma(c j + 1) / j!, a position fails at least n
// times with the chance F_n = sum over m of (-1)^m A_m x^(n+m) / Gamma(c (n+m) + 1), where A_m is
// the m-th coefficient of (g_1 + g_2 y + ...)^n. The terms cancel about x / ln 2 bits, so each sum
// carries a bound on its error, and is done again in MPFR where long doubles fall short.

#include <algorithm>
#include <memory>
#include <optional>

#include "schemes/loss.hpp"
#include "schemes/spares.hpp"
#include "support/real.hpp"
#include "support/reject.hpp"

namespace rap::schemes {
namespace {

/// A number of failures, as far as the spares go.
struct Failures {
  std::vector<long double> exactly;
  std::vector<long double> more_than;
};

void add_product(long double& sum, long double a, long double b) { sum += a * b; }

template <typename Number>
class RenewalSeries {
 public:
  RenewalSeries(const Life& life, const Number& one, long bits, std::size_t terms)
      : life_(life),
        one_(one),
        rounding_(std::ldexp(64.0L, -static_cast<int>(bits))),
        coefficients_(terms, one * 0),
        at_least_(one),
        factorial_(one),
        x_power_(one) {
    coefficients_[0] = one;
  }

  /// Appends the next count, unless its relative error could be above 1e-12.
  bool extend(Failures& failures) {
    const std::size_t n = ++count_;
    while (weights_.size() < n + coefficients_.size()) add_gamma();
    Number next = one_ * 0;
    long double error = 0;
    for (std::size_t m = coefficients_.size(); m-- > 0;) {
      Number sum = one_ * 0;
      for (std::size_t i = 0; i <= m; ++i) add_product(sum, coefficients_[i], g_[m - i + 1]);
      coefficients_[m] = sum;
      const Number term = sum * weights_[n + m];
      next += m % 2 == 0 ? term : -term;
      // The last term stands for those left out.
      error += static_cast<long double>(term) * (m + 1 == coefficients_.size() ? 4 : rounding_);
    }
    const auto exactly = static_cast<long double>(at_least_ - next);
    const auto more = static_cast<long double>(next);
    if (!(error + error_ <= 1e-12L * exactly && error <= 1e-12L * more)) return false;
    failures.exactly.push_back(exactly);
    failures.more_than.push_back(more);
    at_least_ = next;
    error_ = error;
    return true;
  }

 private:
  void add_gamma() {
    using std::tgamma;
    const auto j = static_cast<double>(g_.size());
    const Number gamma = tgamma(one_ * life_.shape * j + 1);
    g_.push_back(gamma / factorial_);
    weights_.push_back(x_power_ / gamma);
    factorial_ = factorial_ * (j + 1);
    x_power_ = x_power_ * life_.exposure;
  }

  Life life_;
  Number one_;
  long double rounding_;
  std::vector<Number> g_;
  std::vector<Number> weights_;
  std::vector<Number> coefficients_;
  std::size_t count_ = 0;
  Number at_least_;
  long double error_ = 0;
  Number factorial_;
  Number x_power_;
};

Failures sum_of(const Failures& a, const Failures& b) {
  Failures sum{std::vector<long double>(a.exactly.size()), a.more_than};
  for (std::size_t j = 0; j < a.exactly.size(); ++j) {
    for (std::size_t i = 0; i <= j; ++i) {
      sum.exactly[j] += a.exactly[i] * b.exactly[j - i];
      sum.more_than[j] += a.exactly[i] * b.more_than[j - i];
    }
  }
  return sum;
}

class Renewals {
 public:
  Renewals(const Spares& spares, const Life& life)
      : spares_(spares),
        life_(life),
        size_(std::max(life.exposure, 2 * std::pow(life.exposure, 1 / life.shape))),
        quick_(life, 1, std::numeric_limits<long double>::digits,
               24 + static_cast<std::size_t>(4 * std::min(size_, 10.0))) {}

  double loss(int spares) {
    const auto count = static_cast<std::size_t>(spares);
    if (count >= total_.exactly.size()) find_total(count + 1);
    long double works = 0;
    long double fails = total_.more_than[count];
    long double switched = 1;
    long double stuck = 0;
    for (std::size_t j = 0; j <= count; ++j) {
      works += switched * total_.exactly[j];
      fails += stuck * total_.exactly[j];
      stuck += switched * spares_.switch_fails;
      switched *= spares_.switch_works;
    }
    return loss_from(fails, works);
  }

  void prepare(int spares, Watch& watch) {
    while (extends_toward(static_cast<std::size_t>(spares) + 1)) {
      if (precise_) watch.enforce();
    }
  }

 private:
  /// Takes a step toward knowing `count` numbers of failures of one position, if any is left.
  bool extends_toward(std::size_t count) {
    constexpr long double kNever = 1e-330L;
    if (position_.exactly.size() >= count ||
        (!position_.exactly.empty() && position_.more_than.back() <= kNever))
      return false;
    if (!(precise_ ? precise_->extend(position_) : quick_.extend(position_))) start_again();
    return true;
  }

  void find_total(std::size_t count) {
    while (extends_toward(count)) {
    }
    Failures power = position_;
    power.exactly.resize(count);
    power.more_than.resize(count);
    total_ = power;
    for (int more = spares_.k - 1; more > 0; more /= 2) {
      if (more % 2 == 1) total_ = sum_of(total_, power);
      if (more > 1) power = sum_of(power, power);
    }
  }

  void start_again() {
    constexpr double kMostTerms = 4000;
    const double terms = effort_ * (48 + 4 * size_);
    if (terms > kMostTerms) {
      reject(
          "the Weibull renewal sum for shape {} at {:.3g} times the scale cannot be found to 1e-9",
          life_.shape, std::pow(life_.exposure, 1 / life_.shape));
    }
    const long bits = std::lround(effort_ * (128 + 3 * size_));
    precise_.emplace(life_, Real(1, bits), bits, static_cast<std::size_t>(terms));
    position_ = {};
    effort_ *= 1.6;
  }

  Spares spares_;
  Life life_;
  double size_;  // Roughly the log of the largest term.
  double effort_ = 1;
  RenewalSeries<long double> quick_;
  std::optional<RenewalSeries<Real>> precise_;
  Failures position_;
  Failures total_;
};

/// The density is at most c t^(c-1), so F_n is at most (x Gamma(c + 1))^n / Gamma(c n + 1).
double failures_beyond_belief(const Life& life) {
  const double c = life.shape;
  int sign = 0;  // std::lgamma writes this to a global.
  const double log_base = std::log(life.exposure) + lgamma_r(c + 1, &sign);
  double n = 1;
  while (n <= kMaxUnits && n * log_base - lgamma_r(c * n + 1, &sign) > -kPerfectStrength - 7) {
    n = std::ceil(1.2 * n);
  }
  return n;
}

}  // namespace

SpareCurve wearing_spares(const Spares& spares, const Life& life) {
  double useful = spares.k * failures_beyond_belief(life);
  if (spares.switch_fails > 0) {
    // Every spare in use takes a change-over, and the first of them sets a floor under the loss.
    const double floor = spares.switch_fails * -std::expm1(-spares.k * life.exposure);
    const double log_switch = spares.switch_fails < 0.5 ? std::log1p(-spares.switch_fails)
                                                        : std::log(spares.switch_works);
    useful = std::min(useful,
                      std::ceil((std::log(1e-14 * floor) - spares.k * life.exposure) / log_switch));
  }
  const auto renewals = std::make_shared<Renewals>(spares, life);
  return {[=](int count) { return renewals->loss(count); }, 0, useful,
          [=](int count, Watch& watch) { renewals->prepare(count, watch); }};
}

}  // namespace rap::schemes
