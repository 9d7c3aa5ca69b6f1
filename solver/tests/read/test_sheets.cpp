#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <random>
#include <sstream>

#include "helpers.hpp"
#include "read/files/number_format.hpp"
#include "read/sheet/headings/reserved_columns.hpp"
#include "support/text.hpp"

namespace rap::test {
namespace {

std::string notes_on(const std::string& sheet, const CatalogOptions& options = {}) {
  return join(catalog_from(sheet, options).warnings, "\n");
}

std::size_t rows_in(const Catalog& catalog) {
  std::size_t rows = 0;
  for (const Subsystem& subsystem : catalog.subsystems) rows += subsystem.components.size();
  return rows;
}

double failing_as_installed(const std::string& sheet, const CatalogOptions& options = {}) {
  const Problem problem(catalog_from(sheet, options), {});
  return check(problem, installed_design(problem)).unreliability;
}

TEST_CASE("a row with both marks of a summary is left out, and one with one is questioned") {
  const std::string parts = "part,reliability\na,0.97\nb,0.985\nc,0.96\n";
  for (const std::string& sheet :
       {parts + "System (series),0.9172", parts + "Overall System,91.7%",
        parts + "Composite SLA,0.917232", parts + "Total for line 4,0.92",
        std::string("part,FIT,qty\na,10,2\nb,5,1\nc,1,3\nCombined,28,"),
        std::string("part,mtbf\na,1000\nb,2000\nc,2000\nSystem MTBF,500"),
        std::string("part,reliability\na,0.9\nb,0.8\nSubtotal,0.72\nc,0.5\nSystem,0.36"),
        std::string("part;Availability (%)\na;99,950\nb;99,9\nc;99\nCombined;98,852"),
        std::string("subsystem,component,reliability\npumps,a,0.9\n,b,0.8\n,Pumps "
                    "overall,0.98\nt,c,0.5")}) {
    INFO(sheet);
    const bool timed =
        sheet.find("FIT") != std::string::npos || sheet.find("mtbf") != std::string::npos;
    const Catalog catalog = catalog_from(sheet, timed ? CatalogOptions{1} : CatalogOptions{});
    CHECK(rows_in(catalog) == 3);
    check_mentions(catalog.warnings.at(0), "is a total, and is skipped");
  }
  for (const char* last : {"Gesamt,0.9172", "合計,0.917", "System,0.99", "System board,0.917"}) {
    INFO(last);
    CHECK(rows_in(catalog_from(parts + last)) == 4);
    check_mentions(notes_on(parts + last), "parts.csv:5:");
    check_mentions(notes_on(parts + last), "--range");
  }
  for (const char* last :
       {"System board,0.99", "Total station,0.99", "Composite panel,0.9", "d,0.9"})
    CHECK(notes_on(parts + last) == "");
}

TEST_CASE("a capacity that is limited still counts against the demand") {
  const std::string sheet =
      "subsystem,component,reliability,capacity,demand\ns,a,0.9,20,100\ns,b,0.8,50,100";
  const Catalog catalog = catalog_from(sheet, {.resources = {"capacity"}});
  CHECK(catalog.subsystems[0].demand == 100);
  CHECK(catalog.subsystems[0].components[1].amounts == std::vector<Decimal>{50});
  check_mentions(notes_on(sheet, {.resources = {"demand"}}), "THE DEMAND IS NOT ENFORCED");
  check_mentions(notes_on(sheet + "1"), "THE DEMAND IS NOT ENFORCED");
}

TEST_CASE("a cell may carry its unit") {
  for (const char* sheet :
       {"part,MTBF,MTTR\na,996 h,4:00", "part,MTBF (days),MTTR (min)\na,996h,4 hrs",
        "part,MTBF (1000 h),MTTR\na,41.5 days,240 min", "part,FOR\na,0.4%",
        "part,unavailability\na,4000 ppm",
        "part,MTBF (h),MTTR (h),FOR\na,996,3:59:59.99999999,0.5"}) {
    INFO(sheet);
    CHECK(close(failing_as_installed(sheet), 0.004, 1e-11));
  }
  for (const char* sheet :
       {"part,failure rate\na,1141.552511415525 FIT", "part,λ (1/h)\na,1%/year", "part,AFR\na,1%",
        "part,AFR (%)\na,1", "part,lambda_DU (FIT)\na,1141.552511415525"}) {
    INFO(sheet);
    CHECK(close(failing_as_installed(sheet, {2, "y"}), -std::expm1(-0.02), 1e-13));
  }
  const std::string parts = "part,reliability,Weight (kg)\na,0.9,2 kg\n";
  CHECK(catalog_from(parts).subsystems[0].components[0].amounts[0] == 2);
  check_mentions(error_of([&] { catalog_from(parts + "b,0.9,500 g"); }),
                 "parts.csv:3: 'weight' is in g here");
  check_mentions(error_of([] { catalog_from("part,reliability,cost\na,0.9,4k"); }),
                 "'4k' is not a number");
  check_mentions(error_of([] { catalog_from("part,mtbf\na,9 h\nb,9 km", {1}); }),
                 "does not convert");
}

TEST_CASE("a stored number means what its format shows") {
  const std::vector<std::array<std::string, 3>> cases{{"1.25", "[h]:mm", "30 h"},
                                                      {"0.4", "0.0\"%\"", "0.4%"},
                                                      {"0.004", "0.0%", "0.4%"},
                                                      {"4200000", "#,##0,", "4200"},
                                                      {"4200000", "0.0,,\"M\"", "4200000"},
                                                      {"4200", "#,##0.00", "4200"},
                                                      {"5", "0\\ [$CHF-807]", "5 CHF"},
                                                      {"5", "[Red]General\" kg\"", "5 kg"},
                                                      {"5", "d-mmm", "date or time 5"}};
  for (const auto& [stored, code, shown] : cases)
    CHECK(input::shown_number(stored, input::format_of_code(code)).text == shown);
  CHECK(input::shown_number("4200000", input::format_that_shows("4200000", "4,200")).text ==
        "4200");
  CHECK(input::shown_number("4200.4", input::format_that_shows("4200.4", "4,200")).text ==
        "4200.4");
}

TEST_CASE("an amount far off its column, and a column that is not modelled, get a warning") {
  const std::string parts = "part,reliability,cost\na,0.9,3900\nb,0.9,1500\nc,0.9,";
  check_mentions(notes_on(parts + "4.2"), "parts.csv:4: cost: 4.2 is some thousand times off");
  check_mentions(notes_on(parts + "4200000"), "parts.csv:4: cost: 4200000");
  CHECK(notes_on(parts + "90") == "");
  const Catalog catalog =
      catalog_from("part,reliability,mu,Planned outage,Repair cost\na,0.9,1,2,3");
  CHECK(catalog.meaningful_resources() == std::vector<std::string>{"repair cost"});
  CHECK(catalog.warnings.size() == 2);
}

TEST_CASE("of many columns of numbers, those that are asked for are kept") {
  std::string header = "part,reliability";
  std::string row = "\na,0.9";
  for (int k = 0; k < 40; ++k) {
    header += ",x" + std::to_string(k);
    row += ",1";
  }
  const Catalog catalog = catalog_from(header + ",cost" + row + ",1", {.resources = {"x39"}});
  CHECK(catalog.resource_index("x39") + 1 == catalog.resource_index("cost"));
  check_mentions(catalog.notes.at(0), "10 columns of numbers from 'x29' on are ignored");
}

TEST_CASE("redundancy gives the units required and installed") {
  const std::vector<std::tuple<std::string, int, int>> cases{
      {"2oo3,,", 2, 3},    {"2 of 3,2,3", 2, 3}, {"3+1,n/a,", 3, 4}, {"N,2,", 2, 2},
      {"n + 2,2,", 2, 4},  {"N+1,,4", 3, 4},     {"2N,,4", 2, 4},    {"2N+1,3,", 3, 7},
      {"2(N+1),,6", 2, 6}, {",2,5", 2, 5}};
  const std::string header = "part,reliability,redundancy,required,Qty\nz,0.9,1oo2\na,0.8,";
  for (const auto& [cells, required, installed] : cases) {
    const std::string sheet = header + cells;
    INFO(sheet);
    const Catalog catalog = catalog_from(sheet);
    CHECK(catalog.subsystems[1].required == required);
    CHECK(catalog.subsystems[1].components[0].installed == installed);
    CHECK(catalog.warnings.empty());
  }
  for (const char* cells : {"2N,,3", "2oo3,1,", "N+1,2,4", "3oo2,,", "N+1,,", "ring,,", ",,3"})
    check_mentions(notes_on(header + cells), "parts.csv:3:");
  check_mentions(notes_on("part,reliability,installed\na,0.9,2015"),
                 "column 'installed' is not used");
}

TEST_CASE("--set fills gaps, and --range finds the table") {
  const std::string clean =
      to_csv(catalog_from("subsystem,component,mtbf (h),mttr "
                          "(h),cost,required\ns,a,100,8,1,2\ns,b,200,3,5,\nt,c,50,8,5,3"));
  const std::vector<std::pair<std::string, std::string>> defaults{
      {"MTTR", "480 min"}, {"cost", "5"}, {"required", "3"}, {"mtbf", "50"}};
  CHECK(to_csv(catalog_from("\"notes\n\nx,subsystem,component,mtbf (h),mttr (h),cost,required,y\n"
                            "1,s,a,100,,1,2,9\n2,s,b,200,3,,,9\n3,t,c,,n/a\n4,t,d,1,1,1",
                            {.defaults = defaults, .range = "b3:$G$6"})) == clean);
  CHECK(close(failing_as_installed("group,capacity,qty,FOR\na,60,1,0.1\nb,40,2,0.5",
                                   {.defaults = {{"subsystem", "plant"}, {"demand", "100"}}}),
              1 - 0.9 * 0.75, 1e-15));
  const auto error = [](const CatalogOptions& options) {
    return error_of([&] { catalog_from("part,reliability\na,0.9", options); });
  };
  check_mentions(error({.defaults = {{"colour", "1"}}}), "--set 'colour': it is neither a role");
  check_mentions(error({.defaults = {{"mttr", "8h"}}}), "--set mttr has no use");
  check_mentions(error({.defaults = {{"required", "x"}}}), "--set required: 'x' is not a number");
  check_mentions(
      notes_on("subsystem,part,reliability\ns,a,0.9", {.defaults = {{"subsystem", "t"}}}),
      "--set subsystem is not used");
  check_mentions(error({.range = "A0:B2"}), "'A0' is no cell");
  check_mentions(error({.range = "A5:B9"}), "the range is empty");
  check_mentions(notes_on("part,reliability\na,0.9", {.defaults = {{"reliability", "0.5"}}}),
                 "--set reliability is not used");
}

TEST_CASE("all that is missing is told at once") {
  const Reading reading =
      inspect_catalog("Title\nwhat,MTBF,standby,cost\na,9,warm,-1\n# b\nc,9,warm,1", "parts.csv");
  REQUIRE(reading.missing.size() == 4);
  for (const char* lack :
       {"no 'component' column", "--mission-time", "is negative", "needs a dormancy"})
    check_mentions(join(reading.missing, "\n"), lack);
  REQUIRE(reading.skipped.size() == 2);
  CHECK(reading.skipped[1].line == 4);
  CHECK(reading.columns[1].role == "mtbf");
}

/// A few rows under a random choice of the columns. Adds the options that they need.
std::string random_sheet(std::mt19937& random, CatalogOptions& options) {
  const auto pick = [&](std::initializer_list<const char*> texts) {
    return std::string(std::data(texts)[random() % texts.size()]);
  };
  using Cells = std::initializer_list<const char*>;
  std::vector<std::string> lines(5);
  const auto add = [&](const std::string& heading, Cells cells) {
    lines[0] += ";" + heading;
    for (std::size_t k = 1; k < lines.size(); ++k) lines[k] += ";" + pick(cells);
  };
  const bool grouped = random() % 2 == 0;
  lines = grouped ? std::vector<std::string>{"Block;Part", "s;a", ";b", "t;=c", "u;\"d,e\""}
                  : std::vector<std::string>{"Item", "a", "b", "=c", "\"d,e\""};
  add("Cost (EUR)", {"1,5", "2", "3 €"});
  switch (random() % 5) {
    case 0:
      add(pick({"Reliability", "SLA"}), {"0,9", "99,5%", "0,75"});
      break;
    case 1:
      add("MTBF (days)", {"90", "2 y", "7000 h"});
      add("MTTR", {"4:30", "2 d"});
      break;
    case 2:
      add("λ (FIT)", {"9000", "3%/year"});
      options.defaults = {{"mttr", "8h"}};
      break;
    default:
      add("eta (y)", {"3", "7,5"});
      add("shape", {"1", "1,7"});
      options.mission_time = 400;
      options.mission_unit = "d";
      if (random() % 2 == 0) options.standby = Standby::best;
  }
  if (random() % 3 == 0) add("Redundancy", {"1oo2", "", "N+1"});
  if (random() % 3 == 0) add(grouped ? "Installed" : "Qty", {"1", "2"});
  if (random() % 3 == 0) add("stock", {"", "3", "n/a"});
  if (random() % 3 == 0) add("mu", {"1", "2"});
  if (random() % 4 == 0 && options.standby == Standby::active) {
    add("capacity", {"5", "10"});
    options.defaults.emplace_back("demand", "10");
  }
  return join(lines, "\n");
}

TEST_CASE("the clean catalog solves to the answer of its sheet") {
  int solved = 0;
  for (unsigned seed = 0; seed < 400; ++seed) {
    std::mt19937 random(seed);
    CatalogOptions options{.resources = {"cost"}};
    const std::string sheet = random_sheet(random, options);
    INFO(sheet);
    const Reading reading = inspect_catalog(sheet, "parts.csv", options);
    REQUIRE(join(reading.missing, "\n") == "");
    const Catalog clean = catalog_from(to_csv(reading));
    const auto& subsystems = reading.catalog.subsystems;
    const bool keeps = std::ranges::all_of(
        subsystems, [](const Subsystem& s) { return s.components[0].installed.has_value(); });
    const Rules rules{.limits = {{"cost", 17}}, .max_units = 5, .keep_installed = keeps};
    const Result expected = solve_exact(Problem(reading.catalog, rules));
    const Result found = solve_exact(Problem(clean, rules));
    REQUIRE(found.status == expected.status);
    if (!found.solution || !expected.solution) continue;
    ++solved;
    CHECK(clean.measure() == reading.catalog.measure());
    CHECK(close(found.solution->evaluation.unreliability,
                expected.solution->evaluation.unreliability, 1e-12));
  }
  CHECK(solved > 300);
}

TEST_CASE("the manual's table of columns is the reader's") {
  std::string table;
  for (const input::Reserved& column : input::reserved_columns()) {
    const std::string last_resorts =
        column.last_resorts.empty() ? ""
                                    : "; as a last resort, " + std::string(column.last_resorts);
    table += fmt::format("| `{}` | {} | {}{} | {} |\n", column.name, column.sense, column.names,
                         last_resorts, column.is_settled() ? "always" : column.company.condition);
  }
  std::ostringstream manual;
  manual << std::ifstream(RAP_INSTANCES "/../docs/input.md").rdbuf();
  INFO("docs/input.md should have:\n", table);
  CHECK(manual.str().find("|---|\n" + table + "\n") != std::string::npos);
}

}  // namespace
}  // namespace rap::test
