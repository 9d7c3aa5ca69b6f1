#include "record.hpp"

#include <cmath>

#include "io/files.hpp"
#include "io/json.hpp"
#include "problem/reject.hpp"
#include "provenance.hpp"
#include "rap/exact.hpp"

namespace rap::experiment {
namespace {

using io::Json;

constexpr int kFormatVersion = 1;

/// The exact method takes milliseconds, so a short limit for P6 must not starve it.
double exact_seconds(const Run& run) { return 2 + run.options.control.time_limit / 10; }

template <typename Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

std::optional<double> number_at(const Json& object, const char* key) {
  return object.contains(key) && !object[key].is_null() ? std::optional(object[key].get<double>())
                                                        : std::nullopt;
}

Json inputs_of(const Group& group, const Run& run) {
  Json limits = Json::object();
  for (std::size_t r = 0; r < run.problem.limits().size(); ++r) {
    if (const auto& limit = run.problem.limits()[r])
      limits[run.problem.catalog().resources[r]] = limit->to_string();
  }
  const P6Options& options = run.options;
  return {{"catalog", group.catalog},
          {"catalog_sha256", group.catalog_sha256},
          {"data", group.data},
          {"limits", limits},
          {"min_units", group.settings.whole("min-units").value_or(1)},
          {"max_units", or_null(group.settings.whole("max-units"))},
          {"form", to_string(options.form)},
          {"lower_bound", or_null(options.lower_bound)},
          {"epsilon", or_null(options.epsilon)},
          {"rho", or_null(options.rho)},
          {"epsilon_min", or_null(options.epsilon_min)},
          {"tangents", options.tangents},
          {"approximation", to_string(options.approximation)}};
}

Json load(const std::filesystem::path& file) {
  Json record = Json::parse(io::read_file(file));
  if (const int version = record.at("format_version").get<int>(); version != kFormatVersion) {
    reject("{}: the record has format version {}, and this release reads {}", file.string(),
           version, kFormatVersion);
  }
  return record;
}

Problem problem_of(const Json& inputs, const std::filesystem::path& instances) {
  const std::filesystem::path file = instances / inputs.at("catalog").get<std::string>();
  const std::string bytes = io::read_file(file);
  if (sha256(bytes) != inputs.at("catalog_sha256").get<std::string>())
    reject("{} has changed since the run", file.string());
  Rules rules{.min_units = inputs.at("min_units").get<int>()};
  if (!inputs.at("max_units").is_null()) rules.max_units = inputs["max_units"].get<int>();
  for (const auto& limit : inputs.at("limits").items()) {
    rules.limits.push_back({limit.key(), Decimal::parse(limit.value().get<std::string>())});
  }
  return {parse_catalog(bytes, file.string()), std::move(rules)};
}

void verify_result(const Problem& problem, const Json& result) {
  Result rechecked;
  Design design = io::design_from_json(result.at("design"), problem.catalog());
  const Evaluation evaluation = check(problem, design);
  if (!evaluation.feasible()) reject("the design is infeasible: {}", evaluation.violations.front());
  rechecked.solution = {std::move(design), evaluation};
  const Json expected = io::result_json(problem, rechecked);
  for (const char* key : {"reliability", "unreliability", "resources"}) {
    if (result.at(key) != expected[key]) {
      reject("it records {} {}, but the design has {}", key, result[key].dump(),
             expected[key].dump());
    }
  }
  if (result.at("upper_bound").get<double>() < evaluation.reliability) reject("the bound is below the design");
}

}  // namespace

bool Record::is_optimal() const {
  return reliability && optimum &&
         *optimum - *reliability <=
             *optimum * (1e-15 - kOptimalityTolerance * std::log(*optimum + 1e-300));
}

std::filesystem::path record_file(const Setup& setup, const Specification& specification,
                                  const Run& run) {
  return setup.results / "records" / specification.name / (run.id + ".json");
}

double deadline_seconds(const Run& run) {
  return run.options.control.time_limit + exact_seconds(run) + 3;
}

std::string solve_run(const Run& run) {
  const Result exact = solve_exact(run.problem, {.control = {exact_seconds(run)}});
  const Result p6 = solve_p6(run.problem, run.options);
  return io::dump(
      {{"p6", io::result_json(run.problem, p6)}, {"exact", io::result_json(run.problem, exact)}});
}

void write_record(const std::filesystem::path& file, const Group& group, const Run& run,
                  const Ending& ending) {
  Json record{{"format_version", kFormatVersion},  {"status", ending.failure},
              {"inputs", inputs_of(group, run)},   {"time_limit", run.options.control.time_limit},
              {"commit", source_commit()},         {"cbc_version", cbc_version()},
              {"cpu", processor_name()},           {"wall_seconds", ending.wall_seconds},
              {"cpu_seconds", ending.cpu_seconds}, {"peak_memory_kib", ending.peak_memory_kib}};
  if (ending.failure.empty()) {
    record.update(Json::parse(ending.output));
    record["status"] = Json(record["p6"]["status"]);
  } else {
    record["error"] = ending.output;
  }
  io::write_file(file, record.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n');
}

Record read_record(const std::filesystem::path& file, const Group& group, const Run& run) {
  if (!std::filesystem::exists(file)) return {};
  try {
    const Json json = load(file);
    // Unordered, so that a tool which sorts keys does not make a record stale.
    if (nlohmann::json(json.at("inputs")) != nlohmann::json(inputs_of(group, run))) return {};
    Record record;
    record.status = json.at("status").get<std::string>();
    record.time_limit = json.at("time_limit").get<double>();
    record.machine = fmt::format("CBC {} on {}", json.at("cbc_version").get<std::string>(),
                                 json.at("cpu").get<std::string>());
    if (!json.contains("p6")) return record;
    record.reliability = number_at(json["p6"], "reliability");
    record.upper_bound = number_at(json["p6"], "upper_bound");
    record.seconds = number_at(json["p6"], "seconds");
    record.exact_seconds = number_at(json.at("exact"), "seconds");
    if (json["exact"].at("status").get<std::string>() == "optimal")
      record.optimum = number_at(json["exact"], "reliability");
    return record;
  } catch (const Json::exception&) {
    fmt::print(stderr, "{}: the record is damaged, and counts as missing\n", file.string());
    return {};
  }
}

int verify_record(const std::filesystem::path& file, const std::filesystem::path& instances) {
  try {
    const Json record = load(file);
    const Problem problem = problem_of(record.at("inputs"), instances);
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
