#include "flags.hpp"

#include <algorithm>

#include "rap/output.hpp"
#include "support/files.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::cli {
namespace {

Limit parse_limit(const std::string& text) {
  const std::size_t equals = text.rfind('=');
  if (equals == std::string::npos) reject("--limit {}: write it as RESOURCE=AMOUNT", quote(text));
  try {
    return {std::string(trim(text.substr(0, equals))),
            Decimal::parse(trim(text.substr(equals + 1)))};
  } catch (const InputError& error) {
    reject("--limit {}: {}", quote(text), error.what());
  }
}

void read_mission_time(const std::string& text, CatalogOptions& options) {
  const std::size_t unit = std::min(text.find_last_of("0123456789.") + 1, text.size());
  options.mission_unit = trim(text.substr(unit));
  try {
    options.mission_time = Decimal::parse(trim(unit > 0 ? text.substr(0, unit) : text)).to_double();
  } catch (const InputError& error) {
    reject("--mission-time: {}", error.what());
  }
}

CatalogOptions catalog_options(const Arguments& arguments, const Rules& rules) {
  CatalogOptions options{.parts_list = arguments.has("parts-list"),
                         .resources = arguments.all("resource"),
                         .sheet = arguments.text("sheet"),
                         .has_structure = arguments.has("structure")};
  options.standby =
      parse_standby(arguments.choice("standby", {"active", "hot", "cold", "warm", "best"}));
  if (const auto time = arguments.text("mission-time")) read_mission_time(*time, options);
  for (const std::string& column : arguments.all("column")) {
    const std::size_t equals = column.rfind('=');
    if (equals == std::string::npos) reject("--column {}: write it as HEADING=ROLE", quote(column));
    options.columns.emplace_back(trim(column.substr(0, equals)), trim(column.substr(equals + 1)));
  }
  if (const auto resource = arguments.text("minimize")) options.resources.push_back(*resource);
  for (const Limit& limit : rules.limits) options.resources.push_back(limit.resource);
  return options;
}

void show_progress(const Progress& progress) { fmt::print(stderr, "{}", to_text(progress)); }

}  // namespace

FlagGroup problem_flags() {
  return {
      "The problem (CATALOG is a CSV, Markdown, .xlsx or .ods file, or - for standard input)",
      {{"limit", "RESOURCE=AMOUNT",
        "the most that the system may use; repeat for each resource, or units", true},
       {"min-units", "N",
        "the fewest units in any subsystem (default 1); under a structure, 0 lets any be left out"},
       {"max-units", "N", "the most units in any subsystem"},
       {"no-mixing", "", "use one kind of component in each subsystem"},
       {"constraints", "FILE", "linear rules on counts, one a line: pump.A + pump.B <= 3"},
       {"structure", "FILE", "how the subsystems make the system (default: all in series)"},
       {"mission-time", "T", "for rates and lives: in their column's unit, or as 2y, 90d or 8760h"},
       {"standby", "KIND", "active (default), cold, warm or best, where the catalog names none"},
       {"parts-list", "", "every row is needed, in its quantity; rows are no alternatives"},
       {"column", "HEADING=ROLE", "read a column as a reserved heading, resource or ignore", true},
       {"sheet", "NAME", "the sheet of a workbook (default: the only one with a catalog)"},
       {"config", "FILE", "more options, as lines of `name = value`"}}};
}

FlagGroup search_flags() {
  return {"Stopping early (Ctrl-C does too)",
          {{"time-limit", "SECONDS", "of wall-clock time, reading included"},
           {"memory-limit", "SIZE", "for the exact method, in MiB or as 500M or 4G (default 2G)"}}};
}

FlagGroup p6_flags(bool iterative) {
  FlagGroup group{"P6",
                  {{"form", "FORM", "extended (default) or literal"},
                   {"lower-bound", "L", "no subsystem is less reliable than this"},
                   {"epsilon", "E", "the width of a cell (default: fitted to L)"},
                   {"tangents", "D", "tangents in each cell (default 12)"}}};
  if (iterative) {
    group.flags.push_back({"rho", "R", "each iteration multiplies epsilon by this (default 0.1)"});
    group.flags.push_back({"epsilon-min", "E", "stop below this epsilon (default 0.001)"});
  }
  return group;
}

Host terminal() {
  return {[](const std::string& file) { return read_file(file); },
          [](const std::string& note) { fmt::print(stderr, "rap: note: {}\n", note); }};
}

Control terminal_control() {
  return {.interrupt = &catch_interrupts(), .on_progress = show_progress};
}

LoadedProblem load_problem(const Arguments& arguments, const Host& host) {
  Rules rules{.min_units = arguments.whole("min-units").value_or(1),
              .max_units = arguments.whole("max-units"),
              .mixing = !arguments.has("no-mixing")};
  for (const std::string& limit : arguments.all("limit"))
    rules.limits.push_back(parse_limit(limit));
  const CatalogOptions options = catalog_options(arguments, rules);
  const std::string& source = arguments.operands.front();
  Catalog catalog = parse_catalog(host.read(source), source_name(source), options);
  const bool minimises = arguments.has("target") || arguments.has("failure-cost");
  rules.count_units = std::ranges::count(options.resources, "units", name_key) > 0 ||
                      (minimises && catalog.resources.empty());
  for (const std::string& note : catalog.notes) host.note(note);
  if (const auto file = arguments.text("constraints"))
    rules.constraints = parse_constraints(host.read(*file), source_name(*file), catalog);
  if (const auto file = arguments.text("structure"))
    rules.structure = parse_structure(host.read(*file), source_name(*file), catalog);
  // The Rules cannot tell this flag from their default.
  for (Subsystem& subsystem : catalog.subsystems)
    subsystem.essential |= arguments.whole("min-units") == 1;
  return {Stopwatch(), Problem(std::move(catalog), std::move(rules))};
}

P6Options p6_options(const Arguments& arguments) {
  P6Options options{.form = parse_form(arguments.text("form").value_or("extended")),
                    .lower_bound = arguments.number("lower-bound"),
                    .epsilon = arguments.number("epsilon"),
                    .rho = arguments.number("rho"),
                    .epsilon_min = arguments.number("epsilon-min")};
  options.tangents = arguments.whole("tangents").value_or(options.tangents);
  return options;
}

}  // namespace rap::cli
