#include <fmt/format.h>

#include <cmath>

#include "rap/summary.hpp"
#include "support/checkpoint.hpp"
#include "support/text.hpp"
#include "support/text_table.hpp"
#include "write/figures.hpp"

namespace rap {
namespace output {
namespace {

std::string parts_table(const Problem& problem, const Summary& summary) {
  TextRows rows{{"Subsystem", "Parts", measure_title(problem),
                 problem.structure() ? "Importance" : "Share of failure"}};
  for (const Summary::Subsystem& own : summary.subsystems) {
    checkpoint();
    rows.push_back({own.name, own.parts, own.reliability,
                    problem.structure()        ? fmt::format("{:.3g}", own.importance)
                    : std::isfinite(own.share) ? fmt::format("{:.1f}%", 100 * own.share)
                                               : "-"});
  }
  return text_table(rows, "lllr");
}

std::string resource_table(const Problem& problem, const Summary& summary) {
  TextRows rows{
      {"Resource", problem.keeps_installed() ? "Added" : "Used", "Limit", "Share of limit"}};
  for (const auto& [name, used, limit] : summary.resources) {
    rows.push_back({name, used ? used->to_string() : "unknown", limit ? limit->to_string() : "none",
                    used && limit && *limit > 0
                        ? fmt::format("{:.1f}%", 100 * used->to_double() / limit->to_double())
                        : ""});
  }
  return text_table(rows, "lrrr");
}

std::string summary_text(const Problem& problem, const Summary& summary) {
  TextRows facts;
  for (const auto& [name, value] : summary.facts) facts.push_back({name, value});
  std::string text = text_table(facts, "ll");
  if (!summary.subsystems.empty()) text += "\n" + parts_table(problem, summary);
  if (!summary.resources.empty()) text += "\n" + resource_table(problem, summary);
  return text;
}

std::string reading_text(const Problem& problem) {
  const std::string& reading = problem.catalog().reading;
  return reading.empty() ? "" : "\n" + join(wrap("Read " + reading + ".", 100, 4), "\n") + "\n";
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

std::string to_text(const std::vector<Effort>& route, const std::vector<Effort>& other_work,
                    double seconds) {
  TextRows rows;
  double rest = seconds;
  const auto add = [&](const std::string& name, std::string runs, std::string work, double own) {
    rows.push_back({name, std::move(runs), std::move(work), fmt::format("{:.6f}", own),
                    fmt::format("{:.0f}%", seconds > 0 ? 100 * own / seconds : 0)});
  };
  const auto add_all = [&](const std::vector<Effort>& efforts) {
    for (const auto& [method, runs, work, own] : efforts) {
      add("  " + method, std::to_string(runs), work > 0 ? std::to_string(work) : "-", own);
      rest -= own;
    }
  };
  rows.push_back({"Route", "Runs", "Work", "Seconds", "Share"});
  add_all(route);
  rows.push_back({"Other work", "", "", "", ""});
  add_all(other_work);
  add("  the rest", "", "", std::max(rest, 0.0));
  add("In all", "", "", seconds);
  return text_table(rows, "lrrrr");
}

std::string to_text(const Progress& progress) {
  const auto text = [](double reliability) {
    return output::reliability_text(-std::log(reliability));
  };
  return fmt::format("{:5.0f} s  best {}  bound {}\n", progress.seconds,
                     progress.reliability ? text(*progress.reliability) : "none yet",
                     text(progress.upper_bound));
}

std::string to_text(const Problem& problem, const Result& result) {
  std::string text = output::summary_text(problem, summarise(problem, result));
  if (!result.iterations.empty()) text += "\n" + output::iteration_table(result.iterations);
  return text + output::reading_text(problem);
}

std::string to_text(const Problem& problem, const Appraisal& appraisal) {
  return output::summary_text(problem, summarise(problem, appraisal)) +
         output::reading_text(problem);
}

}  // namespace rap
