// A total of formulas against its limit: exactly where it is rational, and otherwise between
// fractions that close in on it until they tell.

#include <fmt/format.h>

#include "checker/chance.hpp"
#include "problem/amounts.hpp"
#include "problem/layout.hpp"

namespace rap::checker {
namespace {

Between total_of(const Problem& problem, const Design& design, const std::vector<int>& instances,
                 const Formula& formula, long bits) {
  Between total;
  for (std::size_t i = 0; i < problem.subsystems().size(); ++i) {
    const Subsystem& subsystem = problem.subsystems()[i];
    const int built = instances.empty() ? 1 : instances[i];
    for (std::size_t j = 0; j < design[i].size(); ++j) {
      const Component& component = subsystem.components[j];
      const int kept = std::min(problem.kept(component), design[i][j]);
      const int there = std::min(built, least_instances(problem, i));
      const auto add = [&](int count, int times) {
        if (count == 0 || times == 0) return;
        const Between own =
            amount_of(formula, subsystem, component, count, component.reliability, bits);
        total.low += (times > 0 ? own.low : own.high) * times;
        total.high += (times > 0 ? own.high : own.low) * times;
      };
      add(design[i][j], kept == design[i][j] ? built - there : built);
      if (kept < design[i][j]) add(kept, -there);
    }
  }
  return total;
}

}  // namespace

double check_formula(const Problem& problem, const Design& design,
                     const std::vector<int>& instances, std::size_t resource,
                     Evaluation& evaluation) {
  constexpr int kShownDigits = 15;
  const std::optional<Decimal>& limit = problem.limits()[resource];
  const mpq_class most = fraction_of(limit.value_or(0));
  Between total;
  for (long bits = 128;; bits *= 2) {
    total = total_of(problem, design, instances, *problem.formula(resource), bits);
    const bool is_sharp = (total.high - total.low) * 1e18 <= abs(total.low);
    if ((is_sharp && (!limit || total.high <= most || total.low > most)) ||
        bits >= kMostFormulaBits)
      break;
  }
  if (total.low < 0 && total.high >= 0) total.low = 0;
  // Rounded up, it is a limit that the design keeps.
  Decimal use = rounded_to(total.low, Decimal::kMaxDigits, true);
  if (fraction_of(use) != total.high) use = rounded_to(total.low, kShownDigits, true);
  if (limit && total.low > most) {
    evaluation.violations.push_back(fmt::format(
        "{} is {}, over its limit of {} by {}", problem.catalog().resources[resource],
        use.to_string(), limit->to_string(), rounded_to(total.low - most, 4, true).to_string()));
  } else if (limit) {
    use = std::min(use, *limit);
  }
  evaluation.resources.push_back(use);
  return total.low.get_d();
}

}  // namespace rap::checker
