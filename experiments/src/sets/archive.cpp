#include "sets/archive.hpp"

#include <algorithm>
#include <sstream>

#include "sets/names.hpp"
#include "support/csv.hpp"
#include "support/files.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::experiment {
namespace {

namespace fs = std::filesystem;

/// The files in the folders of `folder`, in order.
std::vector<fs::path> files_under(const fs::path& folder, std::string_view extension) {
  std::vector<fs::path> files;
  std::error_code absent;
  for (const fs::path& file : fs::recursive_directory_iterator(folder, absent)) {
    if (lower_case(file.extension().string()) == extension) files.push_back(file);
  }
  std::ranges::sort(files);
  return files;
}

/// Three sizes, the limits, the reliabilities, and a matrix of amounts for each resource.
std::pair<Catalog, Rules> parse_network(const std::string& text, const std::string& source) {
  std::vector<Fields> numbers;
  std::istringstream lines(text);
  std::size_t line_number = 0;
  for (std::string line; std::getline(lines, line);) {
    const std::string where = fmt::format("{}:{}", source, ++line_number);
    std::istringstream words(line);
    for (std::string word; words >> word;) numbers.emplace_back(where).set("number", {word, where});
  }
  const auto size = [&](std::size_t k) {
    return k < numbers.size() ? static_cast<std::size_t>(numbers[k].whole("number").value()) : 0;
  };
  const std::size_t resources = size(0);
  const std::size_t cells = size(1) * size(2);
  if (cells == 0 || numbers.size() != 3 + resources + cells * (1 + resources)) {
    reject("{}:{}: {} numbers do not fit the three sizes that the file starts with", source,
           line_number, numbers.size());
  }
  Catalog catalog;
  Rules rules;
  for (std::size_t r = 0; r < resources; ++r) {
    rules.limits.push_back({catalog.resources.emplace_back(fmt::format("resource_{}", r + 1)),
                            numbers[3 + r].decimal("number")});
  }
  for (std::size_t k = 0; k < cells; ++k) {
    if (k % size(2) == 0) catalog.subsystems.push_back({std::to_string(k / size(2) + 1), {}});
    const Fields& reliability = numbers[3 + resources + k];
    if (const Decimal value = reliability.decimal("number"); value < 0 || value > 1)
      reliability.fail("number", "is not a reliability");
    Component component{
        std::to_string(k % size(2) + 1), Probability::parse(reliability.text("number")), {}};
    for (std::size_t r = 1; r <= resources; ++r)
      component.amounts.push_back(numbers[3 + resources + r * cells + k].decimal("number"));
    catalog.subsystems.back().components.push_back(std::move(component));
  }
  return {std::move(catalog), std::move(rules)};
}

/// Counts by subsystem, and then by option.
Design published_design(const Fields& row, const std::string& column, const Problem& problem) {
  const std::vector<std::string> counts = row.words(column);
  const std::size_t options = problem.subsystems().front().components.size();
  if (counts.size() != options * problem.subsystems().size())
    row.fail(column, "does not have a count for each component");
  Design design(problem.subsystems().size());
  for (std::size_t k = 0; k < counts.size(); ++k) {
    Fields one;
    one.set(column, {counts[k], row.all().at(column).where});
    design[k / options].push_back(one.whole(column).value());
  }
  return design;
}

/// The rows of a results file, each with its system.
std::vector<Fields> result_rows(const fs::path& file) {
  const std::string text = read_file(file);
  CsvReader reader(text, ',', file.string());
  reader.next();
  const std::vector<std::string> header = reader.cells();
  std::vector<Fields> rows;
  int block = 1;
  for (std::size_t last_line = reader.line(); reader.next(); last_line = reader.line()) {
    std::vector<std::string> names = header;
    // In one file, the later rows have two fields that the header lacks.
    if (reader.cells().size() == names.size() + 2 && names.back() == "best_solution")
      names.insert(names.end() - 2, {"remained_node", "time_limit"});
    if (reader.cells().size() != names.size()) reader.fail("the row does not fit the header");
    Fields& row = rows.emplace_back(reader.where());
    // In another, there is no column of systems, and empty rows separate them.
    block += reader.line() > last_line + 1 ? 1 : 0;
    row.set("index_of_system", {std::to_string(block), reader.where()});
    row.set("line", {std::to_string(reader.line()), reader.where()});
    for (std::size_t c = 0; c < names.size(); ++c)
      row.set(names[c], {reader.cells()[c], reader.where()});
  }
  return rows;
}

std::string network_name(std::string_view set, std::string_view instance, std::string_view system) {
  return fmt::format("{}-{}-system{}", set, instance, system);
}

void add_published(const fs::path& file, const std::vector<Fields>& systems,
                   std::vector<Case>& cases) {
  const std::string set = file.parent_path().filename().string();
  for (const Fields& row : result_rows(file)) {
    const bool milp = row.has("solution_model");
    const std::string& system = row.text("index_of_system");
    if (std::ranges::none_of(systems, [&](const Fields& s) { return s.text("system") == system; }))
      continue;
    const std::string name = milp ? "instance" : "instance_name";
    const auto found = std::ranges::find_if(cases, [&](const Case& own) {
      return own.name == network_name(set, row.text(name), system);
    });
    if (found == cases.end()) row.fail(name, "has no file in the data with that system's size");
    std::string method = milp ? row.text("solution_model") : "BB";
    std::erase_if(method, [](char c) { return c == '[' || c == ']'; });
    const std::string value = milp ? "obj" : "best_solution_value";
    static_cast<void>(row.decimal(value));
    found->published.push_back(
        {fmt::format("{}/{}:{}", set, file.filename().string(), row.text("line")), method,
         row.text(value), row.decimal(milp ? "cpu_time" : "used_time").to_double(),
         row.text_or("time_limit", "0") == "0",
         published_design(row, milp ? "solution" : "best_solution", found->problem())});
  }
}

}  // namespace

std::vector<Case> read_archive(const Specification& specification, const Setup& setup) {
  constexpr std::string_view kWhere =
      "get the archive of Feng et al. (2025) with `git clone "
      "https://github.com/INFORMSJoC/2024.0842`, and name its folder with ARCHIVE=DIR or --archive";
  if (setup.archive.empty()) reject("the networks are not part of this project: {}", kWhere);
  const Fields& settings = specification.settings;
  const fs::path structures = specification.find(settings, "instances");
  const std::vector<Fields> systems = read_data_file(structures, "minimal_paths").rows;
  std::vector<Case> cases;
  for (const fs::path& file : files_under(setup.archive / "data", ".txt")) {
    if (!file.filename().string().starts_with("rrap_")) continue;
    const std::string text = read_file(file);
    auto [catalog, rules] = parse_network(text, file.string());
    const std::string set = file.parent_path().filename().string();
    for (const Fields& system : systems) {
      if (system.whole("subsystems") != std::ssize(catalog.subsystems)) continue;
      const std::string& paths = system.text("minimal_paths");
      rules.structure = parse_structure("system = " + paths, structures.string(), catalog);
      const std::string name = network_name(set, file.stem().string(), system.text("system"));
      Fields row = system;
      row.set("set", {set, file.string()});
      row.set("instance", {file.stem().string(), file.string()});
      cases.push_back({.name = name,
                       .id = name,
                       .row = std::move(row),
                       .instance = {specification.name + "/" + name, Problem(catalog, rules)},
                       .origin = {.catalog = file.string(),
                                  .catalog_sha256 = sha256(text),
                                  .data = settings.text("data"),
                                  .structure = paths}});
    }
  }
  if (cases.empty()) reject("{} has no data/*/rrap_*.txt: {}", setup.archive.string(), kWhere);
  for (const fs::path& file : files_under(setup.archive / "results", ".csv"))
    add_published(file, systems, cases);
  std::ranges::stable_sort(cases, {}, [](const Case& own) { return own.row.whole("system"); });
  return cases;
}

}  // namespace rap::experiment
