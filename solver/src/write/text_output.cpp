#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/text.hpp"
#include "support/text_table.hpp"
#include "write/figures.hpp"

namespace rap {
namespace output {
namespace {

std::string status_text(Status status) {
  switch (status) {
    case Status::optimal:
      return "optimal (proved)";
    case Status::bounded:
      return "bounded (a design and a bound from P6; not proved optimal)";
    case Status::infeasible:
      return "infeasible";
    default:
      return fmt::format("{} (stopped before a proof)", to_string(status));
  }
}

void add_reliability(TextRows& rows, const Problem& problem, const Solution& solution) {
  const std::vector<double> losses = subsystem_losses(problem, solution.design);
  const auto weakest = static_cast<std::size_t>(std::ranges::max_element(losses) - losses.begin());
  rows.push_back({"Reliability", reliability_text(-solution.evaluation.log_reliability)});
  rows.push_back({"Unreliability", fmt::format("{:.5e}", solution.evaluation.unreliability)});
  rows.push_back({"Weakest", fmt::format("{} (subsystem {})", reliability_text(losses[weakest]),
                                         problem.subsystems()[weakest].name)});
}

std::string parts_table(const Problem& problem, const Design& design) {
  const std::vector<double> losses = subsystem_losses(problem, design);
  const double total = std::accumulate(losses.begin(), losses.end(), 0.0);
  TextRows rows{{"Subsystem", "Parts", "Reliability", "Share of failure"}};
  for (std::size_t i = 0; i < design.size(); ++i) {
    const Subsystem& subsystem = problem.subsystems()[i];
    std::vector<std::string> parts;
    for (std::size_t j = 0; j < design[i].size(); ++j) {
      if (design[i][j] > 0)
        parts.push_back(fmt::format("{} x {}", design[i][j], subsystem.components[j].name));
    }
    const std::string needs =
        subsystem.required > 1 ? fmt::format(" ({} must work)", subsystem.required) : "";
    const double share = 100 * losses[i] / total;
    rows.push_back({subsystem.name, (parts.empty() ? "none" : join(parts, " + ")) + needs,
                    reliability_text(losses[i]),
                    std::isfinite(share) ? fmt::format("{:.1f}%", share) : "-"});
  }
  return text_table(rows, "lllr");
}

std::string resource_table(const Problem& problem, const Evaluation& evaluation) {
  TextRows rows{{"Resource", "Used", "Limit", "Share of limit"}};
  for (std::size_t r = 0; r < evaluation.resources.size(); ++r) {
    const Decimal& used = evaluation.resources[r];
    const std::optional<Decimal>& limit = problem.limits()[r];
    rows.push_back(
        {problem.catalog().resources[r], used.to_string(), limit ? limit->to_string() : "none",
         limit && *limit > 0 ? fmt::format("{:.1f}%", 100 * used.to_double() / limit->to_double())
                             : ""});
  }
  return text_table(rows, "lrrr");
}

std::string design_tables(const Problem& problem, const Solution& solution) {
  std::string text = "\n" + parts_table(problem, solution.design);
  if (!problem.limits().empty()) text += "\n" + resource_table(problem, solution.evaluation);
  return text;
}

std::string iteration_table(const std::vector<Iteration>& iterations) {
  const auto figure = [](std::optional<double> value) {
    return value ? fmt::format("{:.9f}", *value) : "-";
  };
  TextRows rows{{"Form", "L", "epsilon", "D", "exp(P6)", "Reliability", "Columns", "Rows", "Nodes",
                 "Seconds"}};
  for (const Iteration& step : iterations) {
    rows.push_back({step.form, figure(step.L), fmt::format("{:.3g}", step.epsilon),
                    std::to_string(step.tangents), figure(step.exp_objective),
                    figure(step.reliability), std::to_string(step.variables),
                    std::to_string(step.constraints), std::to_string(step.nodes),
                    fmt::format("{:.3f}", step.seconds)});
  }
  return text_table(rows, "lrrrrrrrrr");
}

}  // namespace
}  // namespace output

std::string to_text(const Progress& progress) {
  const auto text = [](double reliability) {
    return output::reliability_text(-std::log(reliability));
  };
  return fmt::format("{:5.0f} s  best {}  bound {}\n", progress.seconds,
                     progress.reliability ? text(*progress.reliability) : "none yet",
                     text(progress.upper_bound));
}

std::string to_text(const Problem& problem, const Result& result) {
  TextRows rows{{"Status", output::status_text(result.status)}};
  if (result.solution) output::add_reliability(rows, problem, *result.solution);
  if (result.status != Status::optimal && result.status != Status::infeasible) {
    rows.push_back({"Upper bound", output::reliability_text(-std::log(result.upper_bound))});
    if (result.solution) {
      rows.push_back({"Gap", fmt::format("{:.2e}", result.upper_bound -
                                                       result.solution->evaluation.reliability)});
    }
  }
  rows.push_back({"Seconds", fmt::format("{:.3g}", result.seconds)});
  for (const std::string& note : result.notes) rows.push_back({"Note", note});
  std::string text = text_table(rows, "ll");
  if (result.solution) text += output::design_tables(problem, *result.solution);
  if (!result.iterations.empty()) text += "\n" + output::iteration_table(result.iterations);
  return text;
}

std::string to_text(const Problem& problem, const Appraisal& appraisal) {
  const Evaluation& given = appraisal.given.evaluation;
  TextRows rows{{"Feasible", given.feasible() ? "yes" : "no"}};
  for (const std::string& violation : given.violations) rows.push_back({"", violation});
  output::add_reliability(rows, problem, appraisal.given);
  if (const auto& best = appraisal.best.solution) {
    const bool proved = appraisal.best.status == Status::optimal;
    rows.push_back({proved ? "Optimum" : "Best found",
                    output::reliability_text(-best->evaluation.log_reliability)});
    std::string distance = fmt::format("{:.5g}", output::shortfall(appraisal).value_or(0));
    if (best->evaluation.unreliability > 0) {
      distance += fmt::format(" (fails {:.4g} times as often)",
                              given.unreliability / best->evaluation.unreliability);
    }
    rows.push_back({"Shortfall", distance});
  }
  for (const std::string& note : appraisal.best.notes) rows.push_back({"Note", note});
  return text_table(rows, "ll") + output::design_tables(problem, appraisal.given);
}

}  // namespace rap
