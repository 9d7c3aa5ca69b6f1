#include <set>

#include "rap/design.hpp"
#include "read/component_index.hpp"
#include "support/csv.hpp"
#include "support/encoding.hpp"
#include "support/files.hpp"
#include "support/json.hpp"

namespace rap {
namespace input {
namespace {

class DesignBuilder {
 public:
  explicit DesignBuilder(const Catalog& catalog) : index_(catalog) {
    for (const Subsystem& subsystem : catalog.subsystems)
      design_.emplace_back(subsystem.components.size());
  }

  void add(std::string_view subsystem, std::string_view component, std::string_view count_text) {
    const ComponentIndex::Place place = index_.find(subsystem, component);
    const Decimal count = Decimal::parse(count_text);
    if (count.exponent() < 0 || count < 0 || count > kMaxUnits) {
      reject("count {} is not a whole number from 0 to {}", quote(count_text), kMaxUnits);
    }
    if (!seen_.insert(place).second) {
      reject("component {} of subsystem {} is listed twice", quote(component), quote(subsystem));
    }
    design_[place.first][place.second] = static_cast<int>(count.to_double());
  }

  [[nodiscard]] Design finish() {
    if (seen_.empty()) reject("it holds no design");
    return std::move(design_);
  }

 private:
  ComponentIndex index_;
  std::set<ComponentIndex::Place> seen_;
  Design design_;
};

Design design_from_csv(std::string_view text, const std::string& source, const Catalog& catalog) {
  CsvReader row = find_header(text, source, {"subsystem", "component", "count"});
  const std::size_t subsystem_column = find_column(row, "subsystem");
  const std::size_t component_column = find_column(row, "component");
  const std::size_t count_column = find_column(row, "count");
  DesignBuilder builder(catalog);
  std::string subsystem;
  for (bool more = row.next();; more = row.next()) {
    try {
      if (!more) return builder.finish();
      if (!row.cell(subsystem_column).empty())
        subsystem = unguard_formula(row.cell(subsystem_column));
      builder.add(subsystem, unguard_formula(row.cell(component_column)), row.cell(count_column));
    } catch (const InputError& error) {
      row.fail(error.what());
    }
  }
}

Design design_from_json(const Json& entries, const Catalog& catalog) {
  const auto text_of = [](const Json& entry, const char* key) {
    if (!entry.contains(key) || !entry[key].is_primitive())
      reject("a design entry has no \"{}\"", key);
    return entry[key].is_string() ? entry[key].get<std::string>() : entry[key].dump();
  };
  DesignBuilder builder(catalog);
  for (const Json& entry : entries) {
    builder.add(text_of(entry, "subsystem"), text_of(entry, "component"), text_of(entry, "count"));
  }
  return builder.finish();
}

}  // namespace
}  // namespace input

Design installed_design(const Catalog& catalog) {
  if (!catalog.parts_list) {
    reject(
        "the catalog's rows are alternatives, so it needs a design; if all are installed, say so "
        "with --parts-list");
  }
  Design design;
  for (const Subsystem& subsystem : catalog.subsystems) {
    if (subsystem.demand)
      reject("{} has a demand and no quantity, so it needs a design", quote(subsystem.name));
    design.push_back({subsystem.required});
  }
  return design;
}

Design read_design(const std::filesystem::path& file, const Catalog& catalog) {
  return parse_design(read_file(file), source_name(file), catalog);
}

Design parse_design(std::string bytes, const std::string& source, const Catalog& catalog) {
  std::vector<std::string> notes;
  const std::string text = decode(std::move(bytes), source, notes);
  if (!trim(text).starts_with('{') && !trim(text).starts_with('[')) {
    return input::design_from_csv(text, source, catalog);
  }
  try {
    const Json document = Json::parse(text, [](int depth, auto, const Json&) {
      if (depth > 16) reject("it is nested too deeply to be a design");
      return true;
    });
    return input::design_from_json(document.contains("design") ? document["design"] : document,
                                   catalog);
  } catch (const Json::exception& error) {
    const std::string_view cause = error.what();
    reject("{}: {}", source, cause.substr(cause.find(' ') + 1));
  } catch (const InputError& error) {
    reject("{}: {}", source, error.what());
  }
}

}  // namespace rap
