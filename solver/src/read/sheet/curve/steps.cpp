#include "read/sheet/curve/steps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace rap::input {
namespace {

constexpr double kMostSteps = 100'000;

/// Of all capacities; 0 if there is none, or if it would have too many digits.
double common_divisor(const std::vector<Subsystem>& subsystems) {
  std::vector<Decimal> sizes;
  for (const Subsystem& subsystem : subsystems) {
    for (const Component& component : subsystem.components) {
      if (component.capacity > Decimal(0)) sizes.push_back(component.capacity.value_or(0));
    }
  }
  if (sizes.empty()) return 0;
  const int exponent = std::ranges::min(sizes, {}, &Decimal::exponent).exponent();
  std::int64_t divisor = 0;
  for (const Decimal& size : sizes) {
    const double whole =
        static_cast<double>(size.mantissa()) * std::pow(10, size.exponent() - exponent);
    if (whole > 1e15) return 0;
    divisor = std::gcd(divisor, std::llround(whole));
  }
  return Decimal(divisor, exponent).to_double();
}

void add_steps(const DemandCurve::Level& stretch, double from, double step,
               std::vector<DemandCurve::Level>& levels) {
  const double top = stretch.demand.to_double();
  const double density = stretch.duration.to_double() / (top - from);
  for (auto k = static_cast<std::int64_t>(from / step); from < top; ++k) {
    const Decimal level = std::min(to_15_digits(static_cast<double>(k + 1) * step), stretch.demand);
    const double to = level.to_double();
    if (to <= from) continue;
    levels.push_back({level, to_15_digits(density * (to - from)), stretch.place});
    from = to;
  }
}

}  // namespace

Decimal to_15_digits(double value) { return Decimal::parse(fmt::format("{:.15g}", value)); }

Decimal times_ten_to(int power, const Decimal& value) {
  return {value.mantissa(), value.exponent() + power};
}

DemandCurve in_steps(DemandCurve curve, int power, const std::vector<Subsystem>& subsystems,
                     Findings& findings) {
  for (DemandCurve::Level& level : curve.levels) {
    level.demand = times_ten_to(power, level.demand);
    if (level.from) level.from = times_ten_to(power, *level.from);
  }
  if (std::ranges::none_of(curve.levels, [](const auto& level) { return level.from.has_value(); }))
    return curve;
  const double peak = curve.peak().demand.to_double();
  double step = common_divisor(subsystems);
  if (step * kMostSteps < peak) {
    step = peak / kMostSteps;
    findings.tell(fmt::format(
        "the capacities have too many digits for exact steps, so the load-duration curve is "
        "rounded up to steps of {:.3g}",
        step));
  }
  std::vector<DemandCurve::Level> levels;
  for (DemandCurve::Level& level : curve.levels) {
    const double from = level.from.value_or(level.demand).to_double();
    if (from < level.demand.to_double() && level.duration > 0) {
      add_steps(level, from, step, levels);
    } else {
      levels.push_back({level.demand, level.duration, std::move(level.place)});
    }
  }
  curve.levels = std::move(levels);
  return curve;
}

}  // namespace rap::input
