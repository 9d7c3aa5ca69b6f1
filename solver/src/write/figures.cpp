#include "write/figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace rap::output {

std::vector<Entry> entries_of(const Problem& problem, const Design& design) {
  std::vector<Entry> entries;
  for (std::size_t i = 0; i < design.size(); ++i) {
    const Subsystem& subsystem = problem.subsystems()[i];
    for (std::size_t j = 0; j < design[i].size(); ++j) {
      if (design[i][j] > 0) entries.push_back({&subsystem, &subsystem.components[j], design[i][j]});
    }
  }
  return entries;
}

std::vector<double> subsystem_losses(const Problem& problem, const Design& design) {
  std::vector<double> losses;
  for (std::size_t i = 0; i < design.size(); ++i) {
    losses.push_back(subsystem_loss(problem.subsystems()[i], design[i]));
  }
  return losses;
}

std::optional<double> shortfall(const Appraisal& appraisal) {
  if (!appraisal.best.solution) return std::nullopt;
  const Evaluation& best = appraisal.best.solution->evaluation;
  const Evaluation& given = appraisal.given.evaluation;
  return best.reliability > 0.5 ? given.unreliability - best.unreliability
                                : best.reliability - given.reliability;
}

std::string reliability_text(double loss) {
  if (loss <= 0) return "1";
  if (std::isinf(loss)) return "0";
  if (loss > std::log(1000.0)) {
    const double power = std::ceil(loss / std::numbers::ln10);
    return fmt::format("{:.5f}e-{:02.0f}", std::exp(power * std::numbers::ln10 - loss), power);
  }
  const double failure = -std::expm1(-loss);
  if (failure < 1e-10) return fmt::format("1 - {:.5e}", failure);
  const int nines = static_cast<int>(-std::log10(failure));
  return fmt::format("{:.{}f}", std::exp(-loss), std::clamp(nines + 6, 8, 14));
}

}  // namespace rap::output
