#include "write/figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "problem/layout.hpp"
#include "problem/scheme_rules.hpp"

namespace rap::output {

std::vector<Entry> entries_of(const Problem& problem, const Design& design) {
  std::vector<Entry> entries;
  for (std::size_t i = 0; i < problem.subsystems().size(); ++i) {
    const Subsystem& subsystem = problem.subsystems()[i];
    for (std::size_t j = 0; j < design[i].size(); ++j) {
      if (design[i][j] > 0) entries.push_back({&subsystem, &subsystem.components[j], design[i][j]});
    }
  }
  return entries;
}

Problem as_chosen(const Problem& problem, const std::optional<Solution>& solution) {
  return solution ? problem.with_choices(solution->choices) : problem;
}

std::string label_of(const Component& component) {
  return component.range ? component.name + " at r = " + component.reliability.to_string()
                         : component.name;
}

std::vector<std::pair<std::string, int>> copies_of(const Problem& problem, const Design& design) {
  std::vector<std::pair<std::string, int>> copies;
  if (const auto& structure = problem.structure()) {
    for (const std::string& block : structure->copied_blocks())
      copies.emplace_back(block, copies_in(problem, design)[copies.size()]);
  }
  return copies;
}

std::string measure_title(const Problem& problem) {
  return problem.catalog().measure() == Measure::availability ? "Availability" : "Reliability";
}

bool is_on_demand(const Problem& problem) {
  return problem.catalog().measure() == Measure::availability &&
         std::ranges::any_of(problem.subsystems(),
                             [](const Subsystem& s) { return s.test_interval.has_value(); });
}

std::string time_text(const Problem& problem, double time, int digits) {
  if (std::isinf(time)) return "infinite";
  const std::string& unit = problem.catalog().time_unit;
  return fmt::format("{:.{}g}{}{}", time, digits, unit.empty() ? "" : " ",
                     unit == "hours" ? "h" : unit);
}

std::string downtime_text(double unavailability) {
  const double hours = unavailability * kHoursPerYear;
  return hours >= 1        ? fmt::format("{:.4g} h a year", hours)
         : hours * 60 >= 1 ? fmt::format("{:.4g} min a year", hours * 60)
                           : fmt::format("{:.4g} s a year", hours * 3600);
}

std::vector<std::string> scheme_phrases(const Problem& problem, const Subsystem& subsystem,
                                        int units, Standby standby) {
  std::vector<std::string> phrases;
  const int spares = units - subsystem.required;
  if (standby != Standby::active && spares > 0) {
    phrases.push_back(fmt::format("{} running", subsystem.required));
    phrases.push_back(
        fmt::format("{} {} spare{}", spares, to_string(standby), spares > 1 ? "s" : ""));
    if (subsystem.switch_reliability && subsystem.switch_reliability->fails() > 0) {
      phrases.push_back("switch " + subsystem.switch_reliability->to_string());
    }
  } else if (subsystem.required > 1) {
    phrases.push_back(fmt::format("{} must work", subsystem.required));
  }
  if (subsystem.standby == Standby::best && standby == Standby::active && spares > 0)
    phrases.emplace_back("all running");
  if (subsystem.demand) {
    phrases.push_back((problem.catalog().demand_curve ? "demand up to " : "demand ") +
                      subsystem.demand->to_string());
  }
  if (is_repaired_on_the_way(subsystem)) phrases.emplace_back("repaired");
  if (const std::optional<int> crews = subsystem.crews)
    phrases.push_back(fmt::format("{} crew{}", *crews, *crews > 1 ? "s" : ""));
  if (subsystem.test_interval)
    phrases.push_back("tested every " + time_text(problem, *subsystem.test_interval, 6));
  if (subsystem.common_cause != 0)
    phrases.push_back("common cause " + subsystem.common_cause.to_string());
  return phrases;
}

std::optional<Decimal> use_of(const Evaluation& evaluation, std::size_t resource) {
  if (std::ranges::count(evaluation.unknown_resources, resource) > 0) return std::nullopt;
  return evaluation.resources[resource];
}

std::vector<std::size_t> shown_resources(const Problem& problem) {
  const Catalog& catalog = problem.catalog();
  std::vector<std::size_t> shown;
  for (std::size_t r = 0; r < catalog.resources.size(); ++r) {
    if (problem.limits()[r] ||
        std::ranges::count(catalog.unmodelled_columns, catalog.resources[r]) == 0)
      shown.push_back(r);
  }
  return shown;
}

int added_in(const Problem& problem, const Entry& entry) {
  return std::max(0, entry.count - problem.kept(*entry.component));
}

std::optional<double> shortfall(const Appraisal& appraisal) {
  if (!appraisal.best.solution) return std::nullopt;
  const Evaluation& best = appraisal.best.solution->evaluation;
  const Evaluation& given = appraisal.given.evaluation;
  const double lack = best.reliability > 0.5 ? given.unreliability - best.unreliability
                                             : best.reliability - given.reliability;
  // A feasible design can beat an optimum within the tolerance, and any design that is unproved.
  return given.feasible() ? std::max(lack, 0.0) : lack;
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
