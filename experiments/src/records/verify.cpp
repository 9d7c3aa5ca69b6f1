#include "records/verify.hpp"

#include "rap/output.hpp"
#include "records/instance_copy.hpp"
#include "records/run_record.hpp"
#include "sets/names.hpp"
#include "support/files.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::experiment {
namespace {

Problem problem_of(const Json& inputs, const std::filesystem::path& instances) {
  const std::filesystem::path file = instances / inputs.at("catalog").get<std::string>();
  const std::string bytes = read_file(file);
  if (sha256(bytes) != inputs.at("catalog_sha256").get<std::string>())
    reject("{} has changed since the run", file.string());
  Rules rules{.min_units = inputs.at("min_units").get<int>()};
  if (!inputs.at("max_units").is_null()) rules.max_units = inputs["max_units"].get<int>();
  for (const auto& limit : inputs.at("limits").items()) {
    rules.limits.push_back({limit.key(), Decimal::parse(limit.value().get<std::string>())});
  }
  return {parse_catalog(bytes, file.string()), std::move(rules)};
}

Solution verify_result(const Problem& problem, const Json& result) {
  Result rechecked;
  const double reliability =
      rechecked.solution.emplace(recorded_solution(problem, result, "its design"))
          .evaluation.reliability;
  const Json expected = parse_json(to_json(problem, rechecked));
  for (const char* key : {"reliability", "unreliability", "resources"}) {
    if (result.at(key) != expected[key]) {
      reject("it records {} {}, but the design has {}", key, trim(dump(result[key])),
             trim(dump(expected[key])));
    }
  }
  if (result.at("upper_bound").get<double>() < reliability) reject("the bound is below the design");
  return std::move(*rechecked.solution);
}

}  // namespace

Verifier::Verifier(const Setup& setup, OnOptimum on_optimum)
    : setup_(setup), on_optimum_(std::move(on_optimum)) {
  // Now, so that a faulty archive is one error and not one for each record.
  if (!setup.archive.empty()) shipped("networks");
}

const Set& Verifier::shipped(const std::string& name) {
  if (!sets_.contains(name)) sets_.emplace(name, open_set(name, setup_));
  return sets_.at(name);
}

Instance Verifier::instance_of(const Json& inputs) {
  if (inputs.contains("instance_file")) {
    const std::string key = dump(inputs["instance_file"]) + dump(inputs.at("instance_sha256"));
    if (!copies_.contains(key)) copies_.emplace(key, InstanceCopy::read(inputs, setup_));
    return copies_.at(key);
  }
  if (!inputs.contains("network") && !inputs.contains("rrap"))
    return {"", problem_of(inputs, setup_.instances)};
  const Set& set = shipped(inputs.contains("rrap") ? "rrap" : "networks");
  for (const Case* own : set.cases()) {
    if (same_inputs(inputs_of(set, *own, setup_), inputs)) return own->instance;
  }
  reject("there is no such problem in {}, or it has changed since the run", set.name);
}

int Verifier::verify(const std::filesystem::path& file) {
  try {
    const Json record = load_record(file);
    const Instance instance = instance_of(record.at("inputs"));
    if (record["inputs"].contains("method")) {
      const std::optional<GivenDesign> given = verify_run(instance, record);
      if (given && record.at("status") == "optimal") {
        const Evaluation figures =
            check(instance.problem.with_choices(given->choices), given->design);
        on_optimum_(file, instance, {given->design, figures, {}, given->choices});
      }
      return given ? 1 : 0;
    }
    int designs = 0;
    for (const char* method : {"p6", "exact"}) {
      if (!record.contains(method) || record[method].at("reliability").is_null()) continue;
      const Solution solution = verify_result(instance.problem, record[method]);
      if (record[method].at("status") == "optimal") on_optimum_(file, instance, solution);
      ++designs;
    }
    return designs;
  } catch (const Json::exception& error) {
    reject("the record is damaged: {}", error.what());
  }
}

}  // namespace rap::experiment
