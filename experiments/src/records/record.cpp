#include "records/record.hpp"

#include "support/files.hpp"
#include "support/json.hpp"
#include "support/reject.hpp"

namespace rap::experiment {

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

std::optional<double> number_at(const Json& object, const char* key) {
  return object.contains(key) && !object[key].is_null() ? std::optional(object[key].get<double>())
                                                        : std::nullopt;
}

}  // namespace rap::experiment
