#include "questions/bracket.hpp"

#include <algorithm>
#include <cmath>

namespace rap {

Bracket::Bracket(const Budget& budget, double wanted_loss)
    : budget_(budget),
      gap_(budget.problem().has_choices() && !budget.scale().is_even() ? kUnresolvedGap : 0),
      log_wanted_(std::log(wanted_loss)),
      too_little_(std::min(budget.least(), budget.most()) - 1),
      enough_(budget.most() + 1) {}

Amount Bracket::lowered(Amount limit, double gaps) const {
  const Scale& scale = budget_.scale();
  return gap_ > 0 ? scale.mark_near(scale.value(limit) * (1 - gaps * gap_)) : limit;
}

Amount Bracket::just_below(Amount limit) const {
  return is_open() ? limit - 1 : std::min(limit - 1, lowered(limit, 1));
}

// The search at a limit that was too little had a tolerance of its own.
Amount Bracket::least_hopeful() const { return lowered(too_little_ + 1, 1); }

Amount Bracket::beside(Amount limit) const {
  return std::max(lowered(limit, 0.05), too_little_ + 1);
}

void Bracket::record(Amount limit, bool is_enough, double loss) {
  const Amount width = enough_ - too_little_;
  (is_enough ? enough_ : too_little_) = limit;
  before_ = last_;
  last_ = {budget_.scale().value(limit), std::log(loss) - log_wanted_};
  const bool progressed =
      2 * (enough_ - too_little_) <= width || std::abs(last_.excess) < std::abs(before_.excess) / 2;
  stalls_ = progressed ? 0 : stalls_ + 1;
  misses_ = is_enough ? 0 : misses_ + 1;
  ++tries_;
}

Amount Bracket::safe_step() const {
  const Scale& scale = budget_.scale();
  if (is_open()) {
    // A formula's totals can span hundreds of powers of ten.
    const double factor = scale.is_even() ? 2 : std::exp2(1 + misses_ / 12.0);
    return too_little_ < 0 ? 0 : budget_.raised(too_little_ + 1, factor);
  }
  if (scale.is_even()) return too_little_ + (enough_ - too_little_) / 2;
  if (too_little_ < 0 && tries_ > 5) return 0;
  const double high = scale.value(enough_);
  return scale.mark_near(std::sqrt(std::max(scale.value(too_little_), high / 64)) *
                         std::sqrt(high));
}

Amount Bracket::next() const {
  // The most that is allowed shows at once whether a choice of r reaches the loss at all.
  if (tries_ == 0 && budget_.problem().has_choices() && !budget_.is_open_ended())
    return budget_.most();
  // Where designs lie far apart, halving would only creep up on the one in hand.
  if (!is_open() && misses_ > 0 && misses_ % 3 == 0) return just_below(enough_);
  const double secant =
      last_.limit - last_.excess * (last_.limit - before_.limit) / (last_.excess - before_.excess);
  const bool is_trusted =
      stalls_ < 2 && std::isfinite(secant) && std::isfinite(before_.excess) &&
      (budget_.scale().is_even() || secant > budget_.scale().value(too_little_));
  const Amount guess =
      is_trusted ? budget_.scale().mark_near(secant * (1 + gap_ / 8)) + 1 : safe_step();
  const Amount lowest = std::max(too_little_ + 1, too_little_ > 0 ? lowered(too_little_, -0.5) : 0);
  return std::min(std::max(guess, lowest), is_open() ? safe_step() : just_below(enough_));
}

}  // namespace rap
