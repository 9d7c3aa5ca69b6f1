#include "checker/series.hpp"

#include <gmp.h>

#include <bit>
#include <climits>
#include <cmath>

#include "support/checkpoint.hpp"

namespace rap::checker {
namespace {

using Limbs = std::vector<mp_limb_t>;

long exponent_of(const Real& value) { return mpfr_get_exp(value.get()); }

/// A series in y, as one in y / ratio, given the powers of that ratio.
struct Tilted {
  Tilted(std::span<const Real> series, const std::vector<Real>& powers) {
    for (std::size_t m = 0; m < powers.size(); ++m)
      top = std::max(top, exponent_of(terms.emplace_back(series[m] * powers[m])));
  }

  /// As whole numbers of `bits` bits, one in each slot of `width` limbs.
  Limbs packed(long bits, std::size_t width) {
    Limbs limbs(terms.size() * width);
    mpz_t whole;
    mpz_init(whole);
    for (std::size_t m = 0; m < terms.size(); ++m) {
      mpfr_mul_2si(terms[m].get(), terms[m].get(), bits - top, MPFR_RNDN);
      mpfr_get_z(whole, terms[m].get(), MPFR_RNDZ);
      std::copy_n(mpz_limbs_read(whole), mpz_size(whole), &limbs[m * width]);
    }
    mpz_clear(whole);
    return limbs;
  }

  std::vector<Real> terms;
  long top = LONG_MIN;
};

/// Leaves out the products that are below a coefficient's last digit.
std::vector<Real> sparse_product(std::span<const Real> a, std::span<const Real> b, long guard) {
  std::vector<Real> product(a.size(), Real(0, a[0].bits()));
  for (std::size_t m = 0; m < a.size(); ++m) {
    checkpoint();
    const auto size = [&](std::size_t i) { return exponent_of(a[i]) + exponent_of(b[m - i]); };
    const long least = std::max(size(0), size(m)) - a[0].bits() - guard;
    for (std::size_t i = 0; i <= m; ++i) {
      if (size(i) > least) add_product(product[m], a[i], b[m - i]);
    }
  }
  return product;
}

}  // namespace

// Kronecker's substitution: each series becomes one long whole number, which GMP multiplies in
// nearly linear time. The slots must span the coefficients' sizes, so those are levelled first.
std::vector<Real> positive_product(std::span<const Real> a, std::span<const Real> b) {
  checkpoint_now();
  const std::size_t count = a.size();
  const long precision = a[0].bits();
  const auto guard = static_cast<long>(std::bit_width(count)) + 4;
  const long rise = std::max(exponent_of(a[count - 1]) - exponent_of(a[0]),
                             exponent_of(b[count - 1]) - exponent_of(b[0]));
  const double ratio =
      std::exp2(std::clamp(-static_cast<double>(rise) / static_cast<double>(count), -999.0, 999.0));
  std::vector<Real> powers{Real(1, precision + guard)};
  while (powers.size() < count) powers.push_back(powers.back() * ratio);
  Tilted left(a, powers);
  Tilted right(b, powers);

  long lowest = LONG_MAX;
  for (std::size_t m = 0; m < count; ++m) {
    lowest = std::min(lowest, std::max(exponent_of(left.terms[m]) + exponent_of(right.terms[0]),
                                       exponent_of(left.terms[0]) + exponent_of(right.terms[m])));
  }
  const long bits = left.top + right.top - lowest + precision + guard;
  if (bits > 6 * precision) return sparse_product(a, b, guard);
  const auto width = static_cast<std::size_t>((2 * bits + guard) / GMP_NUMB_BITS + 1);
  Limbs limbs(2 * count * width);
  const Limbs first = left.packed(bits, width);
  if (a.data() == b.data()) {
    mpn_sqr(limbs.data(), first.data(), std::ssize(first));
  } else {
    mpn_mul_n(limbs.data(), first.data(), right.packed(bits, width).data(), std::ssize(first));
  }

  std::vector<Real> product(count, Real(0, precision));
  for (std::size_t m = 0; m < count; ++m) {
    mpz_t slot;
    mpfr_set_z_2exp(product[m].get(),
                    mpz_roinit_n(slot, &limbs[m * width], static_cast<mp_size_t>(width)),
                    left.top + right.top - 2 * bits, MPFR_RNDN);
    mpfr_div(product[m].get(), product[m].get(), powers[m].get(), MPFR_RNDN);
  }
  return product;
}

GammaSequence::GammaSequence(double step, long bits) : step_(step, bits + 32) {
  for (unsigned long period = 1; period <= 1000 && period_ == 0 && step < 100; ++period) {
    const double advance = std::round(step * static_cast<double>(period));
    if (1000 % period != 0 || advance / static_cast<double>(period) != step) continue;
    period_ = period;
    advance_ = static_cast<unsigned long>(advance);
    step_ = Real(advance, bits + 32) / static_cast<double>(period);
  }
}

Real GammaSequence::next() {
  const unsigned long j = known_.size();
  if (period_ == 0 || j < period_) {
    checkpoint_now();
    return known_.emplace_back(tgamma(step_ * static_cast<double>(j) + 1));
  }
  Real value = known_[j - period_];
  for (unsigned long factor = 0; factor < advance_; ++factor) {
    mpfr_mul_ui(value.get(), value.get(), advance_ * j - period_ * factor, MPFR_RNDN);
    mpfr_div_ui(value.get(), value.get(), period_, MPFR_RNDN);
  }
  return known_.emplace_back(value);
}

std::size_t terms_of_exponential(double x, double depth) {
  std::size_t terms = 1;
  for (double log_term = 0; log_term > -depth || static_cast<double>(terms) < x; ++terms)
    log_term += std::log(x / static_cast<double>(terms));
  return terms;
}

}  // namespace rap::checker
