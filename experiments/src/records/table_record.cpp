#include "records/table_record.hpp"

#include <cmath>

#include "methods/method.hpp"
#include "records/instance_copy.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::experiment {
namespace {

Json limits_of(const Problem& problem) {
  Json limits = Json::object();
  for (std::size_t r = 0; r < problem.limits().size(); ++r) {
    if (const auto& limit = problem.limits()[r])
      limits[problem.catalog().resources[r]] = limit->to_string();
  }
  return limits;
}

Json rrap_inputs(const Case& own) {
  Json inputs{{"rrap", own.name},
              {"catalog_sha256", own.origin.catalog_sha256},
              {"amounts", own.problem().catalog().formulas},
              {"max_units", own.row.whole("max-units").value_or(kMaxUnits)},
              {"limits", limits_of(own.problem())}};
  if (!own.origin.structure.empty()) inputs["structure"] = own.origin.structure;
  return inputs;
}

}  // namespace

bool Record::answered() const { return listed(" optimal bounded time_limit infeasible ", status); }

bool Record::is_optimal() const {
  return reliability && optimum &&
         *optimum - *reliability <=
             *optimum * (1e-15 - kOptimalityTolerance * std::log(*optimum + 1e-300));
}

std::filesystem::path record_file(const Set& set, const Case& own, const Setup& setup) {
  return setup.results / "records" / set.name / (own.id + ".json");
}

bool needs_instance_copy(const Set& set, const Case& own) {
  const Shape shape = set.specification.shape;
  return shape != Shape::rrap && shape != Shape::networks && !own.origin.is_plain;
}

// Each shape keeps the inputs that it was released with, so that those records stay current.
Json inputs_of(const Set& set, const Case& own, const Setup& setup) {
  const Origin& origin = own.origin;
  if (set.specification.shape == Shape::rrap) return rrap_inputs(own);
  if (set.specification.shape == Shape::networks) {
    return {{"network", own.id},
            {"instance_sha256", origin.catalog_sha256},
            {"paths", origin.structure}};
  }
  const std::optional<int> max_units = own.row.whole("max-units");
  Json inputs{{"catalog", origin.catalog},
              {"catalog_sha256", origin.catalog_sha256},
              {"data", origin.data},
              {"limits", limits_of(own.problem())},
              {"min_units", own.row.whole("min-units").value_or(1)},
              {"max_units", max_units ? Json(*max_units) : Json()}};
  inputs.update(p6_settings(own.options));
  if (needs_instance_copy(set, own)) inputs.update(InstanceCopy(set, own, setup).inputs());
  return inputs;
}

Record read_record(const Set& set, const Case& own, const Setup& setup) {
  Record record;
  const std::filesystem::path file = record_file(set, own, setup);
  const bool current = read_if_current(file, inputs_of(set, own, setup), [&](const Json& json) {
    record.status = json.at("status").get<std::string>();
    record.time_limit = json.at("time_limit").get<double>();
    record.cbc_version = json.at("cbc_version").get<std::string>();
    record.processor = json.at("cpu").get<std::string>();
    if (!json.contains("exact")) return;
    const Json& exact = json["exact"];
    const Json& first = json.contains("p6") ? json["p6"] : exact;
    record.reliability = number_at(first, "reliability");
    record.upper_bound = number_at(first, "upper_bound");
    record.seconds = number_at(first, "seconds");
    record.exact_seconds = number_at(exact, "seconds");
    if (&first == &exact && record.reliability) {
      record.solution = recorded_solution(own.problem(), exact, "the design in " + file.string());
      record.reliability = record.solution->evaluation.reliability;
    }
    if (exact.at("status").get<std::string>() == "optimal")
      record.optimum = record.solution ? record.reliability : number_at(exact, "reliability");
  });
  return current ? record : Record();
}

Solution recorded_solution(const Problem& problem, const Json& result, const std::string& source) {
  const std::string text = dump(result.at("design"));
  Solution solution{
      parse_design(text, source, problem.catalog()), {}, {}, parse_choices(text, source, problem)};
  solution.evaluation = check(problem.with_choices(solution.choices), solution.design);
  if (!solution.evaluation.feasible())
    reject("{} is infeasible: {}", source, solution.evaluation.violations.front());
  return solution;
}

}  // namespace rap::experiment
