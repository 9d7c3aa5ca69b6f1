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

}  // namespace

bool settle_durations(Levels& levels, const TimeColumn& times, Findings& findings) {
  using Sense = TimeColumn::Sense;
  if (times.sense == Sense::lasts) return true;
  const std::string start = fmt::format("{}: column {}", times.place, quote(times.column.heading));
  const std::string lasts = "--curve-duration " + shell_word(times.column.heading);
  const std::string exceeded = "--curve-exceeded " + shell_word(times.column.heading);
  const bool in_percent = times.column.heading.find('%') != std::string::npos ||
                          HeadingWords(times.column.heading).has(" % ") ||
                          times.column.meaning.unit == "%";
  const std::optional<Levels> points = from_the_peak(levels);
  if (times.sense == Sense::exceeded) {
    if (!points)
      reject(
          "{} is no load-duration curve, on which a higher level is never exceeded for longer; "
          "if it tells how long each level lasts, use {}",
          start, lasts);
    levels = stretches_of(*points, in_percent);
    return true;
  }
  const auto make_equal = [&] {
    for (DemandCurve::Level& level : levels) level.duration = 1;
    return false;
  };
  const bool is_unknown = times.sense == Sense::unknown;
  const double last = points ? points->back().duration.to_double() : 0;
  if (steps_of(levels, 1) + 1 == levels.size() && levels.size() >= (is_unknown ? 2 : 5) &&
      !(points && points->front().duration == 0 && is_whole(last))) {
    if (name_key(times.column.name) == "duration") {
      findings.warn(
          fmt::format("{} seems to number the rows, but is read as how long each level lasts; if "
                      "it is that, use {}",
                      start, lasts));
      return true;
    }
    if (!is_unknown)
      findings.tell(
          fmt::format("{} seems to number the rows, so all levels last equally long; if it tells "
                      "how long, use {}",
                      start, lasts));
    return make_equal();
  }
  double sum = 0;
  for (const DemandCurve::Level& level : levels) sum += level.duration.to_double();
  const bool falls = points && points->front().demand != points->back().demand &&
                     points->front().duration < points->back().duration;
  const bool drops_the_peak = falls && points->front().duration == 0;
  // Small whole numbers under "duration" are weights, whatever their order.
  const bool spans_the_time = is_whole(last) && (last > 1 || sum != std::floor(sum));
  if (falls && (is_unknown || spans_the_time) && (drops_the_peak || !is_whole(sum))) {
    findings.warn(fmt::format(
        "{} is read as the time for which each level is exceeded, with straight lines between; if "
        "it is that, use {}, and if it tells how long each level lasts, {}",
        start, exceeded, lasts));
    levels = stretches_of(*points, in_percent);
    return true;
  }
  if (drops_the_peak) {
    findings.warn(fmt::format(
        "{} is read as how long each level lasts, so the peak never comes; if it is that, use {}, "
        "and if it tells how long each level is exceeded, {}",
        start, lasts, exceeded));
  }
  if (!is_unknown || (is_whole(sum) && in_percent)) return true;
  const double step =
      levels.size() < 3 ? 0 : levels[1].duration.to_double() - levels[0].duration.to_double();
  const bool is_a_clock = step > 0 && 5 * steps_of(levels, step) >= 4 * (levels.size() - 1);
  if (!is_a_clock) {
    findings.warn(
        fmt::format("{} of the demand curve is not used, and all levels last equally long; if it "
                    "tells how long "
                    "each level lasts, use {}{}",
                    start, lasts, points ? ", and if how long it is exceeded, " + exceeded : ""));
  }
  return make_equal();
}

}  // namespace rap::input
