#include "sets/loading.hpp"

#include <algorithm>

#include "generation.hpp"
#include "sets/keys.hpp"
#include "sets/names.hpp"
#include "statement.hpp"
#include "support/files.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::experiment {
namespace {

/// The bytes of each input of one problem, by the name that its flag gives.
using Inputs = std::map<std::string, std::string>;

cli::Keys keys_of_kind(const Fields& row, Key::Kind kind) {
  cli::Keys keys;
  for (const Key& key : all_keys()) {
    if (key.kind != kind || !row.has(key.name)) continue;
    const std::string& text = row.text(key.name);
    for (const std::string& value : key.repeats ? split_at(text, ';') : std::vector{text})
      keys.emplace_back(key.name, key.is_switch ? lower_case(value) : value);
  }
  return keys;
}

/// Gives the solver's message the place of the key that it names, or else that of the row.
[[noreturn]] void blame(const Fields& row, const InputError& error) {
  const std::string_view message = error.what();
  for (const auto& [name, field] : row.all()) {
    if (message.starts_with("--" + name + ":") || message.starts_with("--" + name + " ") ||
        message.starts_with(name + " must"))
      reject("{}: {}", field.where, message.substr(message.find(name)));
  }
  reject("{}: {}", row.where(), message);
}

Fields over_config(const Fields& row, const Specification& specification) {
  if (!row.has("config")) return row;
  const Fields config = read_config(specification.find(row, "config"));
  Fields merged = row;
  for (const auto& [name, field] : config.all()) {
    merged.set(name, field);
    if (row.has(name)) set_key(merged, *find_key(name), row.all().at(name));
  }
  return merged;
}

bool uses_stand_in(const Fields& row, const Fields& settings, const Specification& specification) {
  return settings.has("stand-in") && specification.look_for(row.text("catalog")).empty();
}

/// Makes `catalog` and `structure` name what the row's seed gives.
void generate_inputs(Fields& row, Inputs& inputs) {
  if (row.has("catalog")) row.fail("family", "give it or a catalog, not both");
  if (row.has("topology") && row.has("structure"))
    row.fail("topology", "give it or a structure, not both");
  cli::Generated made;
  try {
    made = cli::generate_files(keys_of_kind(row, Key::Kind::generating));
  } catch (const InputError& error) {
    blame(row, error);
  }
  const auto add = [&](const std::string& key, std::string bytes) {
    row.set(key, {"the generated " + key, row.where()});
    inputs[row.text(key)] = std::move(bytes);
  };
  add("catalog", std::move(made.catalog));
  if (made.structure) add("structure", std::move(*made.structure));
}

/// Replaces each file's name by its path.
void read_inputs(Fields& row, const Specification& specification, Inputs& inputs) {
  for (const std::string key : {"catalog", "structure", "constraints", "demand-curve"}) {
    if (!row.has(key) || inputs.contains(row.text(key))) continue;
    const std::string file = specification.find(row, key).string();
    inputs[file] = read_file(file);
    row.set(key, {file, row.where(key)});
  }
}

Instance state_row(const std::string& name, const Fields& row, const Inputs& inputs,
                   Specification& specification) {
  for (const char* key : {"min-units", "max-units"}) static_cast<void>(row.whole(key));
  const cli::Host host{[&](const std::string& file) { return inputs.at(file); },
                       [&](const std::string& note) { specification.note(note); }};
  try {
    return cli::state_instance(specification.name + "/" + name, row.text("catalog"),
                               keys_of_kind(row, Key::Kind::stating), host);
  } catch (const InputError& error) {
    blame(row, error);
  }
}

bool has_only_limits(const Fields& row) {
  return std::ranges::all_of(keys_of_kind(row, Key::Kind::stating), [](const auto& entry) {
    return listed(" limit min-units max-units ", entry.first);
  });
}

}  // namespace

std::string data_label(const Fields& row, const Fields& settings,
                       const Specification& specification) {
  const std::vector<std::string> labels{"own", "original", "reconstructed", "stand-in",
                                        "generated"};
  const std::string& label = labels[read_choice(row, "data", labels)];
  if (!row.has("family")) return uses_stand_in(row, settings, specification) ? "stand-in" : label;
  if (row.has("data") && label != "generated") row.fail("data", "a row with a family is generated");
  return "generated";
}

Case load_case(const std::string& name, const Fields& row, const Fields& settings,
               Specification& specification) {
  Origin origin{.data = data_label(row, settings, specification)};
  Fields figures = over_config(row, specification);
  Fields flags = figures;
  Inputs inputs;
  if (row.has("family")) {
    generate_inputs(flags, inputs);
  } else {
    for (const auto& [key, value] : keys_of_kind(row, Key::Kind::generating)) {
      specification.note(fmt::format("{}: {} is unused where a row has no family to generate",
                                     specification.name, key));
    }
    if (uses_stand_in(row, settings, specification))
      flags.set("catalog", settings.all().at("stand-in"));
    origin.catalog = flags.text("catalog");
  }
  read_inputs(flags, specification, inputs);
  const std::string& catalog = inputs.at(flags.text("catalog"));
  origin.catalog_sha256 = sha256(catalog);
  if (flags.has("structure")) origin.structure = inputs.at(flags.text("structure"));
  std::error_code absent;
  origin.is_plain =
      has_only_limits(flags) && !is_instance_file(catalog) &&
      std::filesystem::equivalent(flags.text("catalog"),
                                  specification.shipped_folder() / origin.catalog, absent);
  Instance instance = state_row(name, flags, inputs, specification);
  // Tables show the limits as columns, however they were given.
  const Problem& problem = instance.problem;
  for (std::size_t r = 0; r < problem.limits().size(); ++r) {
    const std::string column = lower_case(problem.catalog().resources[r]) + "_limit";
    if (const auto& limit = problem.limits()[r]; limit && !figures.has(column))
      figures.set(column, {limit->to_string(), row.where()});
  }
  return {name, file_name(name), std::move(figures), std::move(instance), std::move(origin)};
}

}  // namespace rap::experiment
