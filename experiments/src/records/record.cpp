#include "records/record.hpp"

#include <cmath>

#include "support/files.hpp"
#include "support/json.hpp"
#include "support/reject.hpp"

namespace rap::experiment {
namespace {

template <typename Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

std::optional<double> number_at(const Json& object, const char* key) {
  return object.contains(key) && !object[key].is_null() ? std::optional(object[key].get<double>())
                                                        : std::nullopt;
}

}  // namespace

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

bool same_inputs(const Json& a, const Json& b) {
  if (!a.is_object() || !b.is_object()) return a == b;
  for (auto own = a.begin(); own != a.end(); ++own) {
    if (!b.contains(own.key()) || !same_inputs(*own, b[own.key()])) return false;
  }
  return a.size() == b.size();
}

Json load_record(const std::filesystem::path& file) {
  Json record = parse_json(read_file(file));
  if (const int version = record.at("format_version").get<int>(); version != kFormatVersion) {
    reject("{}: the record has format version {}, and this release reads {}", file.string(),
           version, kFormatVersion);
  }
  return record;
}

bool Record::is_optimal() const {
  return reliability && optimum &&
         *optimum - *reliability <=
             *optimum * (1e-15 - kOptimalityTolerance * std::log(*optimum + 1e-300));
}

std::filesystem::path record_file(const Setup& setup, const Specification& specification,
                                  const Run& run) {
  return setup.results / "records" / specification.name / (run.id + ".json");
}

void create_folder(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) reject("{}: cannot create: {}", folder.string(), error.message());
}

bool read_if_current(const std::filesystem::path& file, const Json& inputs,
                     const std::function<void(const Json&)>& read) {
  if (!std::filesystem::exists(file)) return false;
  try {
    const Json json = load_record(file);
    if (!same_inputs(json.at("inputs"), inputs)) return false;
    read(json);
    return true;
  } catch (const Json::exception&) {
    fmt::print(stderr, "{}: the record is damaged, and counts as missing\n", file.string());
    return false;
  }
}

Record read_record(const std::filesystem::path& file, const Group& group, const Run& run) {
  Record record;
  const bool current = read_if_current(file, inputs_of(group, run), [&](const Json& json) {
    record.status = json.at("status").get<std::string>();
    record.time_limit = json.at("time_limit").get<double>();
    record.machine = fmt::format("CBC {} on {}", json.at("cbc_version").get<std::string>(),
                                 json.at("cpu").get<std::string>());
    if (!json.contains("p6")) return;
    record.reliability = number_at(json["p6"], "reliability");
    record.upper_bound = number_at(json["p6"], "upper_bound");
    record.seconds = number_at(json["p6"], "seconds");
    record.exact_seconds = number_at(json.at("exact"), "seconds");
    if (json["exact"].at("status").get<std::string>() == "optimal")
      record.optimum = number_at(json["exact"], "reliability");
  });
  return current ? record : Record();
}

}  // namespace rap::experiment
