#include "records/specification.hpp"

#include <algorithm>
#include <array>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <set>
#include <sstream>

#include "records/provenance.hpp"
#include "support/encoding.hpp"
#include "support/files.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::experiment {
namespace {

namespace fs = std::filesystem;
namespace po = boost::program_options;

constexpr auto kKeys = std::to_array<std::string_view>(
    {"title",       "summary-title", "shape",        "time-limit",  "methods",      "catalog",
     "data",        "stand-in",      "instances",    "select",      "known-optima", "rival",
     "rival-name",  "min-units",     "max-units",    "lower-bound", "epsilon",      "rho",
     "epsilon-min", "tangents",      "approximation"});

constexpr auto kApproximations =
    std::to_array<std::string_view>({"tangents", "printed-tangents", "cell-floor", "cell-ceiling"});

using Sections = std::vector<std::pair<std::string, Fields>>;

/// The top level comes first, with no name. Each section starts as a copy of it.
Sections read_sections(const fs::path& file) {
  std::vector<std::string> notes;
  std::istringstream lines(decode(read_file(file), file.string(), notes));
  Sections sections{{"", Fields(file.string())}};
  std::set<std::string> seen;
  std::size_t number = 0;
  // Line by line, since the parser does not say where a value or an error is.
  for (std::string line; std::getline(lines, line);) {
    const std::string where = fmt::format("{}:{}", file.string(), ++number);
    if (const std::string_view bare = trim(line); bare.starts_with('[') && bare.ends_with(']')) {
      sections.emplace_back(bare.substr(1, bare.size() - 2), Fields(sections.front().second));
      seen.clear();
      continue;
    }
    std::istringstream one(line);
    try {
      for (const po::option& option :
           po::parse_config_file(one, po::options_description(), true).options) {
        const std::string& key = option.string_key;
        if (std::ranges::count(kKeys, key) == 0) reject("{}: unknown key {}", where, quote(key));
        if (!seen.insert(key).second) reject("{}: {} is given twice", where, quote(key));
        sections.back().second.set(key, {option.value.front(), where});
      }
    } catch (const po::error& error) {
      reject("{}: {}", where, error.what());
    }
  }
  return sections;
}

template <typename Enum, std::size_t kCount>
Enum read_choice(const Fields& settings, const std::string& key,
                 const std::array<std::string_view, kCount>& names) {
  const auto* found = std::ranges::find(names, settings.text_or(key, std::string(names.front())));
  if (found == names.end()) {
    settings.fail(key,
                  "must be " + join(std::vector<std::string>(names.begin(), names.end()), " or "));
  }
  return static_cast<Enum>(found - names.begin());
}

std::vector<Fields> selected_rows(const Fields& settings, const Setup& setup) {
  std::vector<Fields> rows =
      read_data_file(setup.instances / settings.text("instances"), "instance");
  if (const std::vector<std::string> select = settings.words("select"); !select.empty()) {
    std::erase_if(rows, [&](const Fields& row) {
      return std::count(select.begin() + 1, select.end(), row.text(select.front())) == 0;
    });
  }
  if (rows.empty()) settings.fail("instances", "has no rows to run");
  return rows;
}

/// Each column named RESOURCE_limit is a limit.
Problem with_limits(Problem problem, const Fields& row) {
  constexpr std::string_view kSuffix = "_limit";
  for (const auto& [column, field] : row.all()) {
    if (!column.ends_with(kSuffix) || column == "hit_time_limit") continue;
    const Decimal limit = row.decimal(column);
    try {
      problem = problem.with_limit(
          problem.catalog().resource_index(column.substr(0, column.size() - kSuffix.size())),
          limit);
    } catch (const InputError& error) {
      row.fail(column, error.what());
    }
  }
  return problem;
}

double known_optimum(const std::vector<Fields>& optima, const Group& group,
                     const Fields& instance) {
  const auto matches = [&](const Fields& known) {
    return known.text("catalog") == fs::path(group.catalog).stem() &&
           std::ranges::all_of(known.all(), [&](const auto& entry) {
             return !entry.first.ends_with("_limit") ||
                    known.decimal(entry.first) == instance.decimal(entry.first);
           });
  };
  const auto found = std::ranges::find_if(optima, matches);
  if (found == optima.end())
    instance.fail("instance", "has no row in " + group.settings.text("known-optima"));
  return found->decimal("optimum").to_double();
}

/// Every combination of the listed epsilons and tangents, each with what it adds to a run's id.
std::vector<std::pair<std::string, P6Options>> parameter_choices(const Fields& settings,
                                                                 Shape shape, const Setup& setup) {
  std::vector<std::pair<std::string, Fields>> choices{{"", settings}};
  for (const std::string key : {"epsilon", "tangents"}) {
    if (shape != Shape::sweep || !settings.has(key)) continue;
    std::vector<std::pair<std::string, Fields>> wider;
    for (const auto& [label, fields] : choices) {
      for (const std::string& word : settings.words(key)) {
        wider.emplace_back(fmt::format("{}-{}{}", label, key.front(), word), fields);
        wider.back().second.set(key, {word, settings.all().at(key).where});
      }
    }
    choices = std::move(wider);
  }
  std::vector<std::pair<std::string, P6Options>> parameters;
  for (const auto& [label, fields] : choices) {
    const std::optional<double> epsilon = fields.number("epsilon");
    parameters.emplace_back(
        label, P6Options{setup.form,
                         fields.number("lower-bound"),
                         epsilon,
                         fields.number("rho"),
                         fields.has("epsilon-min") ? fields.number("epsilon-min") : epsilon,
                         fields.whole("tangents").value_or(P6Options().tangents),
                         read_choice<Approximation>(fields, "approximation", kApproximations),
                         {setup.time_limit.value_or(fields.decimal("time-limit").to_double())}});
    if (parameters.back().second.control.time_limit <= 0)
      fields.fail("time-limit", "must be above 0");
  }
  return parameters;
}

/// Safe as a file name, and different for different texts.
std::string file_name(std::string_view text) {
  std::string name;
  for (const unsigned char c : text) {
    const bool plain = (c < 128 && std::isalnum(c) != 0) || c == '-' || (c == '.' && !name.empty());
    name += plain ? std::string(1, static_cast<char>(c)) : fmt::format("_{:02x}", c);
  }
  return name;
}

Group read_group(const std::string& name, const Fields& settings, Shape shape, const Setup& setup) {
  Group group{name, settings, settings.text("catalog"), "", settings.text("data"), {}};
  read_choice<int>(settings, "data",
                   std::to_array<std::string_view>({"original", "reconstructed", "stand-in"}));
  if (settings.has("stand-in") && !fs::exists(setup.instances / group.catalog)) {
    group.catalog = settings.text("stand-in");
    group.data = "stand-in";
  }
  const fs::path file = setup.instances / group.catalog;
  const std::string bytes = read_file(file);
  group.catalog_sha256 = sha256(bytes);
  const Problem unlimited(parse_catalog(bytes, file.string()),
                          {.min_units = settings.whole("min-units").value_or(1),
                           .max_units = settings.whole("max-units")});
  std::vector<Fields> optima;
  if (settings.has("known-optima") && !group.is_stand_in()) {
    optima = read_data_file(setup.instances / settings.text("known-optima"), "optimum");
  }
  const std::vector<Fields> rows = selected_rows(settings, setup);
  for (const auto& [label, options] : parameter_choices(settings, shape, setup)) {
    try {
      validate_p6(unlimited, options);
    } catch (const InputError& error) {
      settings.fail("parameters", error.what());
    }
    for (const Fields& row : rows) {
      const std::string id =
          fmt::format("{}{}{}{}", name, name.empty() ? "" : "-", row.text("instance"), label);
      group.runs.push_back(
          {file_name(id), row, with_limits(unlimited, row), options,
           optima.empty() ? std::nullopt : std::optional(known_optimum(optima, group, row))});
    }
  }
  return group;
}

}  // namespace

std::string_view to_string(Approximation approximation) {
  return kApproximations.at(static_cast<std::size_t>(approximation));
}

Specification read_specification(const std::string& name, const Setup& setup) {
  const fs::path file = name.ends_with(".ini") ? fs::path(name) : setup.tables / (name + ".ini");
  Sections sections = read_sections(file);
  const Fields top = sections.front().second;
  static_cast<void>(top.text("title"));
  Specification specification{
      file.stem().string(),
      read_choice<Shape>(top, "shape",
                         std::to_array<std::string_view>({"comparison", "methods", "sweep"})),
      top,
      {}};
  if (specification.shape == Shape::methods) return specification;
  if (setup.form == Form::literal) specification.name += "-literal";
  if (sections.size() > 1) sections.erase(sections.begin());
  std::set<std::string> ids;
  for (const auto& [section, settings] : sections) {
    specification.groups.push_back(read_group(section, settings, specification.shape, setup));
    for (const Run& run : specification.groups.back().runs) {
      if (!ids.insert(run.id).second) run.row.fail("instance", "would be run twice under one name");
    }
  }
  return specification;
}

}  // namespace rap::experiment
