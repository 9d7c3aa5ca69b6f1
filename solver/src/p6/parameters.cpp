#include "p6/parameters.hpp"

#include <algorithm>

#include "p6/grid.hpp"
#include "schemes/loss.hpp"
#include "schemes/scheme.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {

Form parse_form(std::string_view name) {
  for (const Form form : {Form::extended, Form::literal}) {
    if (name == to_string(form)) return form;
  }
  reject("the form must be extended or literal, not {}", quote(name));
}

std::string_view to_string(Form form) { return form == Form::extended ? "extended" : "literal"; }

namespace p6 {
namespace {

constexpr std::size_t kMostIterations = 100;
constexpr int kMostTangents = 10'000;
constexpr double kLeastL = 1e-6;
constexpr double kMostCoefficients = 2e7;

void require_fraction(std::optional<double> value, std::string_view name) {
  if (value && !(*value > 0 && *value < 1)) reject("{} must lie in (0, 1), not {}", name, *value);
}

}  // namespace

void require_room(const Problem& problem, Form form, double L, double epsilon, int D) {
  const double cells = Grid::count_cells(L, epsilon);
  const auto subsystems = static_cast<double>(problem.subsystems().size());
  const double coefficients = form == Form::literal ? subsystems * cells * (4 * D + 8) : cells * D;
  if (coefficients > kMostCoefficients) {
    reject(
        "epsilon = {:g} at L = {:g} makes the {} form too large to hold: {:.3g} coefficients, "
        "where the most is {:.3g}; raise epsilon or the lower bound, or use fewer tangents",
        epsilon, L, to_string(form), coefficients, kMostCoefficients);
  }
}

double least_reliability(const Problem& problem) {
  double least = 1 - kMargin;
  for (const Subsystem& subsystem : problem.subsystems()) {
    least = std::min(least, least_positive_reliability(subsystem));
  }
  return least;
}

std::vector<double> epsilon_schedule(const P6Options& options) {
  if (!options.epsilon && !options.rho && !options.epsilon_min) return {};
  double epsilon = options.epsilon.value_or(std::max(0.1, options.epsilon_min.value_or(0)));
  const double least = options.epsilon_min.value_or(std::min(0.001, epsilon));
  const double rho = options.rho.value_or(0.1);
  std::vector<double> schedule;
  while (epsilon >= least * (1 - 1e-9)) {
    if (schedule.size() == kMostIterations) {
      reject("rho = {} needs more than {} iterations to reach epsilon-min", rho, kMostIterations);
    }
    schedule.push_back(epsilon);
    // Through decimal text, so that 0.1 * 0.1 is the 0.01 that the user means.
    epsilon = Decimal::parse(fmt::format("{:.15g}", std::max(epsilon * rho, 1e-299))).to_double();
  }
  return schedule;
}

double fitted_epsilon(double L) {
  constexpr int kCells = 30;
  return (1 - L) / kCells;
}

}  // namespace p6

void validate_p6(const Problem& problem, const P6Options& options) {
  using namespace p6;
  if (!problem.is_series())
    reject("P6 cannot express a structure that is no plain series; use the exact method");
  require_fraction(options.lower_bound, "the lower bound L");
  require_fraction(options.epsilon, "epsilon");
  require_fraction(options.rho, "rho");
  require_fraction(options.epsilon_min, "epsilon-min");
  if (options.epsilon && options.epsilon_min && *options.epsilon_min > *options.epsilon) {
    reject("epsilon-min ({}) is above epsilon ({}), which leaves no iteration",
           *options.epsilon_min, *options.epsilon);
  }
  if (options.tangents < 1 || options.tangents > kMostTangents) {
    reject("the number of tangents must be between 1 and {}", kMostTangents);
  }
  if (std::min(least_reliability(problem), options.lower_bound.value_or(1)) < kLeastL) {
    reject(
        "P6 cannot work with a reliability or lower bound between 0 and {}: its tangents are too "
        "steep for CBC; use the exact method",
        kLeastL);
  }
  if (problem.has_formulas())
    reject("P6 cannot express amounts as formulas (--amount); use the exact method");
  if (problem.has_choices())
    reject("P6 cannot express min_reliability and max_reliability; use the exact method");
  for (const Subsystem& subsystem : problem.subsystems()) {
    if (const auto scheme = scheme_of(subsystem); !scheme->strengths_add()) {
      reject("P6 cannot express {}, which subsystem {} has; use the exact method", scheme->name(),
             quote(subsystem.name));
    }
  }
}

}  // namespace rap
