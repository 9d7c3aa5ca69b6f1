// R(t), from the start until little of it is left, or past the mission if that is later.

#include <fmt/format.h>

#include "support/reject.hpp"
#include "support/svg.hpp"
#include "write/axes.hpp"
#include "write/figures.hpp"

namespace rap {
namespace output {
namespace {

constexpr std::string_view kMissionInk = "#b3401d";

/// A system that far outlives its mission is drawn for only so many of them.
double last_time(const std::function<double(double)>& reliability, double mission) {
  constexpr double kMostMissions = 100;
  double last = 1.25 * mission;
  while (last < kMostMissions * mission && reliability(last) > 0.02) last *= 1.25;
  return std::min(last, kMostMissions * mission);
}

void draw_axes(Svg& svg, const Scale& x, const Scale& y, double lowest) {
  for (const double tick : x.ticks()) {
    svg.line(x(tick), kTop, x(tick), kBottom, kGrid);
    svg.text(x(tick), kBottom + 18, fmt::format("{:.7g}", tick), "middle");
  }
  const int places = std::clamp(static_cast<int>(2 - std::log10(1 - lowest)), 1, 13);
  for (const double tick : y.ticks()) {
    svg.line(kLeft, y(tick), kRight, y(tick), kGrid);
    svg.text(kLeft - 8, y(tick) + 4, fmt::format("{:.{}f}", tick, lowest == 0 ? 1 : places), "end");
  }
  svg.box(kLeft, kTop, kRight - kLeft, kBottom - kTop, "none", "#444");
}

}  // namespace
}  // namespace output

std::string plot_reliability(const Problem& problem, const Design& design) {
  using namespace output;
  constexpr int kSteps = 400;
  const std::function<double(double)> reliability = reliability_over_time(problem, design);
  if (!reliability) {
    reject(
        "R(t) can be plotted only for a mission (--mission-time), with a failure rate, an MTBF or "
        "a Weibull life for every unit of the design");
  }
  const double mission = problem.catalog().mission_time.value();
  const double last = last_time(reliability, mission);
  const double lowest =
      reliability(last) < 0.5 ? 0 : 1 - std::max(1.1 * (1 - reliability(last)), 1e-11);
  const Scale x({0, last}, kLeft, kRight, 0);
  const Scale y({lowest, 1}, kBottom, kTop);

  Svg svg;
  draw_axes(svg, x, y, lowest);
  Svg::Points points;
  for (int step = 0; step <= kSteps; ++step) {
    // Closer together at the start, where it can fall at once.
    const double time = last * std::pow(static_cast<double>(step) / kSteps, 1.5);
    points.emplace_back(x(time), y(reliability(time)));
  }
  svg.path(points, kInk);
  svg.line(x(mission), kTop, x(mission), kBottom, kMissionInk);
  svg.dot(x(mission), y(reliability(mission)), 3.5, kMissionInk);
  svg.text(kLeft, kTop - 12, "Reliability R(t)", "start", R"(font-weight="bold")");
  svg.text(kRight, kTop - 12,
           fmt::format("mission time {}: {}", time_text(problem, mission, 7),
                       reliability_text(-check(problem, design).log_reliability)),
           "end", fmt::format(R"(fill="{}")", kMissionInk));
  const std::string& unit = problem.catalog().time_unit;
  svg.text((kLeft + kRight) / 2, kBottom + 40, unit.empty() ? "time" : "time (" + unit + ")",
           "middle");
  return svg.document(kRight + 45, kBottom + 55, "Reliability over time");
}

}  // namespace rap
