#include "problem/solution.hpp"

#include <fmt/format.h>

#include <cmath>
#include <stdexcept>
#include <utility>

#include "problem/loss.hpp"

namespace rap {

std::string_view to_string(Status status) {
  switch (status) {
    case Status::optimal:
      return "optimal";
    case Status::bounded:
      return "bounded";
    case Status::time_limit:
      return "time_limit";
    case Status::memory_limit:
      return "memory_limit";
    case Status::interrupted:
      return "interrupted";
    case Status::infeasible:
      return "infeasible";
    case Status::failed:
      break;
  }
  return "failed";
}

double design_loss(const IntegerProblem& problem, const Design& design) {
  double loss = 0;
  for (std::size_t i = 0; i < design.size(); ++i) {
    loss += problem.scheme(i).loss(parts_of(design[i]));
  }
  return loss;
}

std::vector<SubsystemFigures> subsystem_figures(const Problem& problem, const Design& design) {
  std::vector<SubsystemFigures> figures;
  double before = 0;
  for (std::size_t i = 0; i < problem.subsystems().size(); ++i) {
    const std::unique_ptr<Scheme> scheme = scheme_of(problem.subsystems()[i]);
    const std::vector<Part> parts = parts_of(design.at(i));
    figures.push_back({scheme->loss(parts), scheme->standby_of(parts), std::exp(-before)});
    before += figures.back().loss;
  }
  double after = 0;
  for (auto figure = figures.rbegin(); figure != figures.rend(); after += (figure++)->loss) {
    figure->importance *= std::exp(-after);
  }
  return figures;
}

void add_warnings(const Problem& problem, std::vector<std::string>& notes) {
  notes.insert(notes.end(), problem.catalog().warnings.begin(), problem.catalog().warnings.end());
}

Solution certify(const Problem& problem, Design design, double loss) {
  Evaluation evaluation = check(problem, design);
  if (!evaluation.feasible()) {
    throw std::logic_error("the checker refused a design: " + evaluation.violations.front());
  }
  const double exact = -evaluation.log_reliability;
  const double allowed = kOptimalityTolerance / 10 * std::min(loss, exact) +
                         kLeastFailure * static_cast<double>(design.size());
  if (exact != loss && !(std::abs(exact - loss) <= allowed)) {
    throw std::logic_error(
        fmt::format("the checker found ln R = {} where the method had {}", -exact, -loss));
  }
  return {std::move(design), std::move(evaluation)};
}

}  // namespace rap
