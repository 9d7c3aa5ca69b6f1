// Reliability against the first resource, with the second as colour. The vertical scale is the log
// of the loss, which gives each further nine the same height.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "support/reject.hpp"
#include "support/svg.hpp"
#include "support/text.hpp"
#include "write/axes.hpp"
#include "write/figures.hpp"

namespace rap {
namespace output {
namespace {

double height_of_loss(double loss) { return -std::log10(loss); }

/// Dark blue through green to yellow, for a share in [0, 1].
std::string colour_at(double share) {
  const auto blend = [&](double start, double middle, double end) {
    return std::lround(share < 0.5 ? std::lerp(start, middle, 2 * share)
                                   : std::lerp(middle, end, 2 * share - 1));
  };
  return fmt::format("#{:02x}{:02x}{:02x}", blend(60, 33, 235), blend(20, 145, 200),
                     blend(110, 140, 30));
}

/// Labels round reliabilities, the roundest first, wherever there is room.
void draw_reliability_axis(Svg& svg, const Scale& y) {
  std::vector<double> taken;
  const auto offer = [&](double loss, const std::string& label) {
    const double at = y(height_of_loss(loss));
    const auto crowds = [&](double other) { return std::abs(other - at) < 28; };
    if (!(at >= kTop && at <= kBottom) || std::ranges::any_of(taken, crowds)) return;
    taken.push_back(at);
    svg.line(kLeft, at, kRight, at, kGrid);
    svg.text(kLeft - 8, at + 4, label, "end");
  };
  for (const int digit : {1, 5, 2, 3, 7}) {
    for (int power = 1; power < 300; ++power) {
      const double chance = digit * std::pow(10.0, -power);
      offer(-std::log1p(-chance), power <= 8 ? fmt::format("{:.{}f}", 1 - chance, power)
                                             : fmt::format("1 - {:.0e}", chance));
      offer(-std::log(chance), fmt::format("{:.1g}", chance));
    }
  }
  if (taken.size() >= 2) return;
  for (const double height : y.ticks())
    offer(std::pow(10, -height), reliability_text(std::pow(10, -height)));
}

void draw_colour_key(Svg& svg, const Scale& share, const std::string& name) {
  constexpr double kX = kRight + 25;
  for (int row = 0; row <= static_cast<int>(kBottom - kTop); row += 2) {
    const std::string colour = colour_at(row / (kBottom - kTop));
    svg.box(kX, kBottom - row - 2, 14, 3, colour, colour);
  }
  for (const double tick : share.ticks()) {
    svg.text(kX + 20, std::lerp(kBottom, kTop, share(tick)) + 4, fmt::format("{:.9g}", tick),
             "start");
  }
  svg.text(kX, kTop - 12, wrap(name, 16, 1).front(), "start");
}

}  // namespace
}  // namespace output

std::string to_svg(const Problem& problem, const Frontier& frontier) {
  using namespace output;
  if (frontier.points.empty()) reject("a frontier with no points cannot be drawn");
  std::vector<double> firsts, seconds, heights;
  for (const Solution& point : frontier.points) {
    firsts.push_back(point.evaluation.resources[frontier.resources.front()].to_double());
    seconds.push_back(point.evaluation.resources[frontier.resources.back()].to_double());
    heights.push_back(height_of_loss(std::abs(point.evaluation.log_reliability)));
  }
  // A design that never fails is drawn a step above the rest, and labelled there.
  double top = 0;
  for (const double height : heights) top = std::isinf(height) ? top : std::max(top, height);
  const auto perfect = std::ranges::count_if(heights, [](double h) { return std::isinf(h); });
  std::ranges::replace_if(
      heights, [](double h) { return std::isinf(h); }, top + 1);
  const Scale x(firsts, kLeft, kRight);
  const Scale y(heights, kBottom, kTop);
  const Scale share(seconds, 0, 1);
  const bool coloured = frontier.resources.size() == 2;
  const std::vector<std::string>& names = problem.catalog().resources;

  Svg svg;
  draw_reliability_axis(svg, y);
  for (const double tick : x.ticks()) {
    svg.line(x(tick), kTop, x(tick), kBottom, kGrid);
    svg.text(x(tick), kBottom + 18, fmt::format("{:.9g}", tick), "middle");
  }
  svg.box(kLeft, kTop, kRight - kLeft, kBottom - kTop, "none", "#444");
  svg.text(kLeft, kTop - 12,
           fmt::format("{} of {}{} best trade-offs{}", measure_title(problem),
                       frontier.complete ? "the " : "", heights.size(),
                       perfect > 0 ? " (the topmost never fail)" : ""),
           "start", R"(font-weight="bold")");
  svg.text((kLeft + kRight) / 2, kBottom + 40,
           wrap(names[frontier.resources.front()], 80, 1).front(), "middle");
  if (coloured) draw_colour_key(svg, share, names[frontier.resources.back()]);

  // One dot in each square of this side keeps a dense frontier's file small.
  const double grain = heights.size() > 2000 ? 2 : 1;
  std::set<std::pair<long, long>> drawn;
  for (std::size_t k = 0, last = 0; k < heights.size(); ++k) {
    if (!drawn.emplace(std::lround(x(firsts[k]) / grain), std::lround(y(heights[k]) / grain))
             .second)
      continue;
    if (!coloured && k > 0) {
      svg.line(x(firsts[last]), y(heights[last]), x(firsts[k]), y(heights[last]), kInk);
      svg.line(x(firsts[k]), y(heights[last]), x(firsts[k]), y(heights[k]), kInk);
    }
    last = k;
    svg.dot(x(firsts[k]), y(heights[k]), heights.size() > 300 ? 1.5 : 2.5,
            coloured ? colour_at(share(seconds[k])) : std::string(kInk));
  }
  return svg.document(coloured ? kRight + 150 : kRight + 45, kBottom + 55,
                      measure_title(problem) + " frontier");
}

}  // namespace rap
