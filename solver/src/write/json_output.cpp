#include <algorithm>
#include <cmath>

#include "support/checkpoint.hpp"
#include "support/json.hpp"
#include "support/text.hpp"
#include "write/figures.hpp"

namespace rap {
namespace output {
namespace {

Json number_or_null(std::optional<double> value) { return value ? Json(*value) : Json(); }

Json amount_json(const Decimal& amount) {
  return parse_json(amount.to_string());  // A whole number stays one.
}

/// A frontier has a million such objects, which a list in braces would build as arrays first.
Json::object_t& append_object(Json& array) {
  auto& object = array.emplace_back(Json::value_t::object).get_ref<Json::object_t&>();
  object.reserve(5);
  return object;
}

/// The keys are the same with and without a design.
void add_solution(Json& object, const Problem& stated, const Solution* solution) {
  const Problem problem = solution != nullptr ? stated.with_choices(solution->choices) : stated;
  for (const char* key :
       {"reliability", "unreliability", "log_reliability", "weakest_reliability"}) {
    object[key] = nullptr;
  }
  object["resources"] = Json::object();
  object["design"] = Json::array();
  object["subsystems"] = Json::array();
  const bool availability = problem.catalog().measure() == Measure::availability;
  if (availability) object["downtime_hours_per_year"] = nullptr;
  if (problem.structure()) {
    object["copies"] = Json::object();
    object["single_points_of_failure"] = Json::array();
  }
  if (solution == nullptr) return;
  for (const auto& [block, copies] : copies_of(problem, solution->design))
    object["copies"][block] = copies;
  const Evaluation& evaluation = solution->evaluation;
  object["reliability"] = evaluation.reliability;
  object["unreliability"] = evaluation.unreliability;
  object["log_reliability"] = evaluation.log_reliability;
  if (availability) object["downtime_hours_per_year"] = evaluation.unreliability * kHoursPerYear;
  const std::vector<SubsystemFigures> figures = subsystem_figures(problem, solution->design);
  object["weakest_reliability"] =
      std::exp(-std::ranges::max(figures, {}, &SubsystemFigures::loss).loss);
  Json& subsystems = object["subsystems"];
  for (std::size_t i = 0; i < figures.size(); ++i) {
    checkpoint();
    Json::object_t& own = append_object(subsystems);
    own.emplace_back("name", problem.subsystems()[i].name);
    own.emplace_back("reliability", std::exp(-figures[i].loss));
    own.emplace_back("unreliability", -std::expm1(-figures[i].loss));
    own.emplace_back("standby", to_string(figures[i].standby));
    own.emplace_back("importance", figures[i].importance);
    if (problem.structure() && figures[i].single_point_of_failure)
      object["single_points_of_failure"].push_back(problem.subsystems()[i].name);
  }
  for (std::size_t r = 0; r < evaluation.resources.size(); ++r) {
    const std::optional<Decimal> use = use_of(evaluation, r);
    object["resources"][problem.catalog().resources[r]] = use ? amount_json(*use) : Json();
  }
  Json& design = object["design"];
  for (const Entry& entry : entries_of(problem, solution->design)) {
    checkpoint();
    Json::object_t& own = append_object(design);
    own.emplace_back("subsystem", entry.subsystem->name);
    own.emplace_back("component", entry.component->name);
    own.emplace_back("count", entry.count);
    if (problem.keeps_installed()) own.emplace_back("added", added_in(problem, entry));
    if (problem.has_choices())
      own.emplace_back("reliability", parse_json(entry.component->reliability.to_string()));
  }
}

/// JSON has no infinity, so that of a system that never fails is null too.
void add_times(Json& object, const Problem& problem, const Solution* solution) {
  if (is_on_demand(problem))
    object["pfd_avg"] = solution != nullptr ? Json(solution->evaluation.unreliability) : Json();
  const MeanTimes times = solution != nullptr ? solution->times : MeanTimes{};
  object["mttf"] = number_or_null(times.mttf);
  object["mtbf"] = number_or_null(times.mtbf);
  object["mean_downtime"] = number_or_null(times.mean_downtime);
  const std::string& unit = problem.catalog().time_unit;
  object["time_unit"] = unit.empty() ? Json() : Json(unit);
}

Json iteration_json(const Iteration& iteration) {
  return {{"L", iteration.L},
          {"epsilon", iteration.epsilon},
          {"tangents", iteration.tangents},
          {"form", iteration.form},
          {"exp_objective", number_or_null(iteration.exp_objective)},
          {"reliability", number_or_null(iteration.reliability)},
          {"variables", iteration.variables},
          {"constraints", iteration.constraints},
          {"nonzeros", iteration.nonzeros},
          {"nodes", iteration.nodes},
          {"seconds", iteration.seconds}};
}

Json route_json(const std::vector<Effort>& route) {
  Json names = Json::array();
  for (const Effort& effort : route) names.push_back(effort.method);
  return names;
}

/// The doubts are among the notes too.
void add_notes(Json& object, const std::vector<std::string>& notes, const Caveats& caveats) {
  object["notes"] = caveats.added_to(notes);
  object["doubts"] = caveats.doubts;
  object["unused_columns"] = caveats.unused_columns;
}

Json result_json(const Problem& problem, const Result& result) {
  Json object{{"status", to_string(result.status)},
              {"measure", to_string(problem.catalog().measure())},
              {"reliability", nullptr},
              {"unreliability", nullptr},
              {"upper_bound", result.upper_bound},
              {"gap", nullptr}};
  if (result.solution) object["gap"] = result.upper_bound - result.solution->evaluation.reliability;
  object["unreliability_bound"] = result.unreliability_bound();
  object["relative_gap"] = result.relative_gap();
  add_solution(object, problem, result.solution ? &*result.solution : nullptr);
  add_times(object, problem, result.solution ? &*result.solution : nullptr);
  object["expected_cost"] = number_or_null(result.expected_cost);
  object["cost_bound"] = number_or_null(result.cost_bound);
  object["seconds"] = result.seconds;
  object["route"] = route_json(result.route);
  for (const Iteration& iteration : result.iterations)
    object["iterations"].push_back(iteration_json(iteration));
  add_notes(object, result.notes, caveats_of(problem, result));
  return object;
}

}  // namespace
}  // namespace output

std::string to_json(const Problem& problem, const Result& result) {
  return dump(output::result_json(problem, result));
}

std::string to_json(const Problem& problem, const Frontier& frontier) {
  Json object{{"status", to_string(frontier.status)},
              {"measure", to_string(problem.catalog().measure())},
              {"axes", Json::array()},
              {"seconds", frontier.seconds},
              {"notes", frontier.notes},
              {"complete", frontier.complete},
              {"route", output::route_json(frontier.route)}};
  output::add_notes(object, frontier.notes, caveats_of(problem, frontier));
  for (const std::size_t r : frontier.resources)
    object["axes"].push_back(problem.catalog().resources[r]);
  object["points"] = Json::array();
  std::string text = dump(object);
  if (frontier.points.empty()) return text;
  // Point by point, since a tree of them all takes several times the memory of its text.
  text.resize(text.rfind(']'));
  for (const Solution& point : frontier.points) {
    Json fields;
    output::add_solution(fields, problem, &point);
    const std::string own = dump(fields);
    for (std::string_view rest = own; !rest.empty();) text.append("\n    ").append(take_line(rest));
    text += ',';
    if (&point == &frontier.points.front()) text.reserve(2 * own.size() * frontier.points.size());
  }
  text.pop_back();
  text += "\n  ]\n}\n";
  return text;
}

std::string to_json(const Problem& problem, const Appraisal& appraisal) {
  const Evaluation& given = appraisal.given.evaluation;
  Json object{{"feasible", given.feasible()},
              {"violations", given.violations},
              {"measure", to_string(problem.catalog().measure())}};
  output::add_solution(object, problem, &appraisal.given);
  output::add_times(object, problem, &appraisal.given);
  object["optimum"] = nullptr;
  if (appraisal.best.solution && appraisal.best.status == Status::optimal) {
    object["optimum"] = appraisal.best.solution->evaluation.reliability;
  }
  object["shortfall"] = output::number_or_null(output::shortfall(appraisal));
  output::add_notes(object, appraisal.best.notes, caveats_of(problem, appraisal));
  object["route"] = output::route_json(appraisal.best.route);
  object["best"] = output::result_json(problem, appraisal.best);
  object["rounding"] = !appraisal.before_rounding.empty();
  return dump(object);
}

}  // namespace rap
