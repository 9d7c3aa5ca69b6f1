#include "records/rrap.hpp"

#include "records/provenance.hpp"
#include "support/files.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::experiment {
namespace {

/// The file is one that `rap --config` takes too.
void apply_rrap_rules(const std::filesystem::path& file, CatalogOptions& options, Rules& rules) {
  const std::string text = read_file(file);
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view line = trim(take_line(rest));
    const std::string_view key = trim(line.substr(0, line.find('=')));
    const std::string_view value = trim(line.substr(line.find('=') + 1));
    if (key == "amount") {
      options.formulas.emplace_back(value);
    } else if (key == "max-units") {
      rules.max_units = static_cast<int>(Decimal::parse(value).to_double());
    } else if (!line.empty()) {
      reject("{}: {} is neither amount nor max-units", file.string(), quote(key));
    }
  }
}

}  // namespace

std::vector<RrapCase> read_rrap_cases(const std::filesystem::path& instances) {
  const std::filesystem::path folder = instances / "rrap";
  std::vector<RrapCase> cases;
  for (const Fields& row : read_data_file(folder / "problems.csv", "problem")) {
    CatalogOptions options;
    Rules rules;
    apply_rrap_rules(folder / "rules.ini", options, rules);
    const std::string& name = row.text("problem");
    const std::filesystem::path file = folder / (name + ".csv");
    Json inputs{{"rrap", name},
                {"catalog_sha256", sha256(read_file(file))},
                {"amounts", options.formulas},
                {"max_units", rules.max_units.value_or(kMaxUnits)}};
    for (const std::string resource : {"volume", "cost", "weight"}) {
      rules.limits.push_back({resource, row.decimal(resource + "_limit")});
      inputs["limits"][resource] = rules.limits.back().value.to_string();
    }
    Catalog catalog = read_catalog(file, options);
    if (row.has("structure")) {
      inputs["structure"] = read_file(folder / row.text("structure"));
      rules.structure = read_structure(folder / row.text("structure"), catalog);
    }
    cases.push_back({name, row, std::move(inputs), Problem(std::move(catalog), std::move(rules))});
  }
  return cases;
}

std::filesystem::path record_file(const Setup& setup, const RrapCase& instance) {
  return setup.results / "records" / "rrap" / (instance.name + ".json");
}

RrapRecord read_record(const Setup& setup, const RrapCase& instance) {
  RrapRecord record;
  const std::filesystem::path file = record_file(setup, instance);
  const bool current = read_if_current(file, instance.inputs, [&](const Json& json) {
    record.status = json.at("status").get<std::string>();
    record.time_limit = json.at("time_limit").get<double>();
    if (!json.contains("exact")) return;
    record.seconds = json["exact"].at("seconds").get<double>();
    record.upper_bound = json["exact"].at("upper_bound").get<double>();
    if (json["exact"].at("reliability").is_null()) return;
    const std::string text = dump(json["exact"].at("design"));
    Solution solution{parse_design(text, file.string(), instance.problem),
                      {},
                      {},
                      parse_choices(text, file.string(), instance.problem)};
    solution.evaluation = check(instance.problem.with_choices(solution.choices), solution.design);
    if (!solution.evaluation.feasible())
      reject("{}: the recorded design is infeasible", file.string());
    record.solution = std::move(solution);
  });
  return current ? record : RrapRecord();
}

}  // namespace rap::experiment
