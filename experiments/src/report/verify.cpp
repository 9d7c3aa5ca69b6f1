#include "report/verify.hpp"

#include "rap/output.hpp"
#include "records/provenance.hpp"
#include "records/rrap.hpp"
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

Problem network_of(const Json& inputs, const std::vector<NetworkCase>& networks) {
  for (const NetworkCase& network : networks) {
    if (same_inputs(inputs_of(network), inputs)) return network.problem;
  }
  reject("the archive has no such instance, or it has changed since the run");
}

Problem rrap_of(const Json& inputs, const std::filesystem::path& instances) {
  for (const RrapCase& instance : read_rrap_cases(instances)) {
    if (same_inputs(instance.inputs, inputs)) return instance.problem;
  }
  reject("there is no such problem in rrap, or it has changed since the run");
}

void verify_result(const Problem& stated, const Json& result) {
  const Problem problem =
      stated.with_choices(parse_choices(dump(result.at("design")), "its design", stated));
  Result rechecked;
  Design design = parse_design(dump(result.at("design")), "its design", problem.catalog());
  const Evaluation evaluation = check(problem, design);
  if (!evaluation.feasible()) reject("the design is infeasible: {}", evaluation.violations.front());
  rechecked.solution = {std::move(design), evaluation};
  const Json expected = parse_json(to_json(problem, rechecked));
  for (const char* key : {"reliability", "unreliability", "resources"}) {
    if (result.at(key) != expected[key]) {
      reject("it records {} {}, but the design has {}", key, trim(dump(result[key])),
             trim(dump(expected[key])));
    }
  }
  if (result.at("upper_bound").get<double>() < evaluation.reliability)
    reject("the bound is below the design");
}

}  // namespace

int verify_record(const std::filesystem::path& file, const std::filesystem::path& instances,
                  const std::vector<NetworkCase>& networks) {
  try {
    const Json record = load_record(file);
    const Problem problem =
        record.at("inputs").contains("network") ? network_of(record["inputs"], networks)
        : record["inputs"].contains("rrap")     ? rrap_of(record["inputs"], instances)
                                                : problem_of(record["inputs"], instances);
    int designs = 0;
    for (const char* method : {"p6", "exact"}) {
      if (!record.contains(method) || record[method].at("reliability").is_null()) continue;
      verify_result(problem, record[method]);
      ++designs;
    }
    return designs;
  } catch (const Json::exception& error) {
    reject("the record is damaged: {}", error.what());
  }
}

}  // namespace rap::experiment
