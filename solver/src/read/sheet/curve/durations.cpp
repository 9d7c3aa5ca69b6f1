#include "read/sheet/curve/durations.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "read/sheet/curve/steps.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

using Levels = std::vector<DemandCurve::Level>;

/// All of the time, as a share or in the hours, days or weeks of a year.
bool is_whole(double time) {
  return std::ranges::any_of(std::array{1.0, 100.0, 24.0, 168.0, 365.0, 8736.0, 8760.0, 8784.0},
                             [&](double whole) { return std::abs(time - whole) < 1e-3 * whole; });
}

/// How many rows are `step` later than the one above.
std::size_t steps_of(const Levels& levels, double step) {
  std::size_t count = 0;
  for (std::size_t m = 1; m < levels.size(); ++m)
    count += levels[m].duration.to_double() - levels[m - 1].duration.to_double() == step ? 1 : 0;
  return count;
}

/// From the peak down, if each level is exceeded for at least as long as any higher one.
std::optional<Levels> from_the_peak(const Levels& levels) {
  // Most curves of another kind end here, before they are copied.
  for (std::size_t m = 1; m < levels.size(); ++m) {
    const auto order = levels[m].demand <=> levels[m - 1].demand;
    if (std::is_neq(order) && order == (levels[m].duration <=> levels[m - 1].duration))
      return std::nullopt;
  }
  Levels sorted = levels;
  std::ranges::stable_sort(sorted, [](const auto& a, const auto& b) {
    return a.demand != b.demand ? a.demand > b.demand : a.duration < b.duration;
  });
  if (!std::ranges::is_sorted(sorted, {}, &DemandCurve::Level::duration)) return std::nullopt;
  return sorted;
}

/// The time that the last point leaves over is spent at its level.
Levels stretches_of(const Levels& points, bool in_percent) {
  Levels stretches{points.front()};
  for (std::size_t m = 1; m < points.size(); ++m) {
    const double time = points[m].duration.to_double() - points[m - 1].duration.to_double();
    stretches.push_back(
        {points[m - 1].demand, to_15_digits(time), points[m - 1].place, points[m].demand});
  }
  const double last = points.back().duration.to_double();
  const double whole = last <= 1 ? 1 : in_percent ? 100 : last;
  if (last < whole)
    stretches.push_back({points.back().demand, to_15_digits(whole - last), points.back().place});
  return stretches;
}

class DurationReader {
 public:
  DurationReader(Levels& levels, const TimeColumn& times, Findings& findings)
      : levels_(levels),
        times_(times),
        findings_(findings),
        start_(fmt::format("{}: column {}", times.place, quote(times.column.heading))),
        lasts_("--curve-duration " + shell_word(times.column.heading)),
        exceeded_("--curve-exceeded " + shell_word(times.column.heading)),
        is_unknown_(times.sense == TimeColumn::Sense::unknown),
        in_percent_(HeadingWords(times.column.heading).has(" % ") ||
                    times.column.meaning.unit == "%"),
        points_(from_the_peak(levels).value_or(Levels())) {
    for (const DemandCurve::Level& level : levels) sum_ += level.duration.to_double();
  }

  bool settle() {
    if (times_.sense == TimeColumn::Sense::exceeded) {
      if (points_.empty())
        reject(
            "{} is no load-duration curve, on which a higher level is never exceeded for longer; "
            "if it tells how long each level lasts, use {}",
            start_, lasts_);
      levels_ = stretches_of(points_, in_percent_);
      return true;
    }
    if (numbers_the_rows()) return take_as_row_numbers();
    // A heading that says how long a level lasts is believed, unless the peak would then never
    // come.
    if (seems_exceeded() && (is_unknown_ || drops_the_peak())) {
      findings_.warn(
          fmt::format("{} is read as the time for which each level is exceeded, with straight "
                      "lines between; if "
                      "it is that, use {}, and if it tells how long each level lasts, {}",
                      start_, exceeded_, lasts_));
      levels_ = stretches_of(points_, in_percent_);
      return true;
    }
    if (drops_the_peak() || seems_exceeded()) {
      findings_.warn(fmt::format(
          "{} is read as how long each level lasts{}; if it is that, use {}, and if it tells how "
          "long each level is exceeded, {}",
          start_, drops_the_peak() ? ", so the peak never comes" : "", lasts_, exceeded_));
    }
    if (!is_unknown_ || (is_whole(sum_) && in_percent_)) return true;
    if (!is_a_clock()) {
      findings_.warn(fmt::format(
          "{} of the demand curve is not used, and all levels last equally long; if it tells how "
          "long each level lasts, use {}{}",
          start_, lasts_, points_.empty() ? "" : ", and if how long it is exceeded, " + exceeded_));
    }
    return make_equal();
  }

 private:
  /// Whether the times rise as the demand falls.
  [[nodiscard]] bool falls() const {
    return !points_.empty() && points_.front().demand != points_.back().demand &&
           points_.front().duration < points_.back().duration;
  }
  [[nodiscard]] bool drops_the_peak() const { return falls() && points_.front().duration == 0; }

  [[nodiscard]] bool seems_exceeded() const {
    if (!falls()) return false;
    const double last = points_.back().duration.to_double();
    // Small whole numbers under "duration" are weights, whatever their order.
    const bool spans_the_time = is_whole(last) && (last > 1 || sum_ != std::floor(sum_));
    return (is_unknown_ || spans_the_time) && (drops_the_peak() || !is_whole(sum_));
  }

  [[nodiscard]] bool numbers_the_rows() const {
    return steps_of(levels_, 1) + 1 == levels_.size() && levels_.size() >= (is_unknown_ ? 2 : 5) &&
           !(drops_the_peak() && is_whole(points_.back().duration.to_double()));
  }

  /// It may start again each day.
  [[nodiscard]] bool is_a_clock() const {
    if (levels_.size() < 3) return false;
    const double step = levels_[1].duration.to_double() - levels_[0].duration.to_double();
    return step > 0 && 5 * steps_of(levels_, step) >= 4 * (levels_.size() - 1);
  }

  bool take_as_row_numbers() {
    if (name_key(times_.column.name) == "duration") {
      findings_.warn(
          fmt::format("{} seems to number the rows, but is read as how long each level lasts; if "
                      "it is that, use {}",
                      start_, lasts_));
      return true;
    }
    if (!is_unknown_)
      findings_.tell(
          fmt::format("{} seems to number the rows, so all levels last equally long; if it tells "
                      "how long, use {}",
                      start_, lasts_));
    return make_equal();
  }

  bool make_equal() {
    for (DemandCurve::Level& level : levels_) level.duration = 1;
    return false;
  }

  Levels& levels_;
  const TimeColumn& times_;
  Findings& findings_;
  std::string start_;  // Of a message.
  std::string lasts_;  // The flags for the two readings.
  std::string exceeded_;
  bool is_unknown_;
  bool in_percent_;
  Levels points_;  // From the peak down; none if it is no load-duration curve.
  double sum_ = 0;
};

}  // namespace

bool settle_durations(Levels& levels, const TimeColumn& times, Findings& findings) {
  return times.sense == TimeColumn::Sense::lasts ||
         DurationReader(levels, times, findings).settle();
}

}  // namespace rap::input
