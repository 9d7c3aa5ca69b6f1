#include <algorithm>

#include "helpers.hpp"

namespace rap::test {
namespace {

const Component& only_component(const Catalog& catalog) {
  return catalog.subsystems.at(0).components.at(0);
}

std::string warnings_of(const Catalog& catalog) {
  std::string text;
  for (const std::string& warning : catalog.warnings) text += warning + "\n";
  return text;
}

TEST_CASE("a rate or a life is read in the unit of its heading") {
  // Each is one failure in 876,000 hours, or a hundred years.
  const std::string per_million = "1.141552511415525";
  const std::vector<std::pair<std::string, std::string>> spellings{
      {"Failure rate (per 10^6 hours)", per_million},
      {"Failure rate [1/10⁶ h]", per_million},
      {"failure rate (x10^-6/h)", per_million},
      {"FPMH", per_million},
      {"Failure Rate per million hours", per_million},
      {"λ (1e-6 h⁻¹)", per_million},
      {"lambda (failures/Mh)", per_million},
      {"λ (FIT)", per_million + "e3"},
      {"Failure rate (FITs)", per_million + "e3"},
      {"FIT", per_million + "e3"},
      {"failure_rate_fit", per_million + "e3"},
      {"λ（FIT）", per_million + "e3"},
      {"failure_rate_per_year", "0.01"},
      {"Failure rate (%/year)", "1"},
      {"Failure rate (%/year)", "1%"},
      {"Failure rate (1/a)", "1%"},
      {"mtbf_h", "876000"},
      {"MTTF [hrs]", "８７６０００"},
      {"MTBF in years", "100"},
      {"mtbf (1000 h)", "876"},
      {"MTBF (million hours)", "0.876"},
      {"Mean time to failure (days)", "36500"}};
  for (const auto& spelling : spellings) {
    INFO(spelling.first);
    const Catalog catalog =
        catalog_from("Part," + spelling.first + "\na," + spelling.second, {2, "y"});
    CHECK(close(only_component(catalog).reliability.works(), std::exp(-0.02), 1e-14));
  }
  check_mentions(error_of([] {
                   catalog_from("part,mtbf\na,9", {2, "y"});
                 }),
                 "column 'mtbf' has no unit");
  check_mentions(error_of([] {
                   catalog_from("part,mtbf (cycles)\na,9", {2, "y"});
                 }),
                 "is in cycles");
  check_mentions(error_of([] { catalog_from("part,mttf (y),FIT\na,9,\nb,,9", {2}); }),
                 "give --mission-time a unit");
  check_mentions(error_of([] { catalog_from("part,failure rate (10^6 h)\na,9", {2}); }),
                 "not one that rap knows");
}

TEST_CASE("a probability is read on the side that its heading names") {
  for (const std::string sheet :
       {"Item,Failure probability\na,0.001", "Service,SLA\na,99.9%", "name,uptime_pct\na,99.9",
        "part,Unreliability (ppm)\na,1000", "part,1 - Reliability\na,0.1%",
        "part,Unavailability (%)\na,0.1", "part,MTBF (days),MTTR (h)\na,999,24"}) {
    INFO(sheet);
    CHECK(only_component(catalog_from(sheet)).reliability == Probability::parse("0.999"));
  }
}

TEST_CASE("no suggestion changes a column's meaning") {
  const auto error = [](const std::string& heading) {
    return error_of([&] { catalog_from("subsystem,component," + heading + "\ns,a,0.1"); });
  };
  CHECK(error("unreliabilty").find("looks like") == std::string::npos);
  CHECK(error("mtbr").find("looks like") == std::string::npos);
  check_mentions(
      error("liability"),
      "if it is the chance that a unit works, use --column 'liability=reliability', and otherwise");
  check_mentions(error("odds"),
                 "its headings are 'subsystem', 'component', 'odds'. If one of them is that, say "
                 "so with --column");
}

TEST_CASE("a heading that means something in reliability work is never dropped in silence") {
  for (const std::string heading :
       {"Quantity", "MTTR", "Capacity", "beta", "dormancy", "Duty cycle", "demand", "coverage",
        "availability", "switch", "standby", "weibull_shape", "MDT", "dormancey"}) {
    INFO(heading);
    const std::string sheet = "subsystem,component,reliability," + heading + "\ns,a,0.9,3";
    const Catalog catalog = catalog_from(sheet);
    CHECK(catalog.resources.size() == 1);
    check_mentions(warnings_of(catalog), "column '" + heading + "' is not used");
    CHECK(catalog_from(sheet, {.resources = {heading}}).warnings.empty());
  }
  check_mentions(warnings_of(catalog_from("part,mtbf,mttr\na,9,1", {5})),
                 "column 'mttr' is not used");
  check_mentions(warnings_of(catalog_from("part,reliability,standby,switch\na,0.9,hot,0.5")),
                 "switch is not used");
  check_mentions(warnings_of(catalog_from("part,reliability,sla\na,0.9,\nb,,0.9")),
                 "some rows give an availability");
}

TEST_CASE("a released catalog keeps its meaning, or says that it has changed") {
  const std::string both =
      "subsystem,component,reliability,capacity,demand\ns,a,0.9,4,6\ns,b,0.8,5,";
  CHECK(catalog_from(both + "7").resources.size() == 2);
  CHECK(catalog_from(both + "6", {.resources = {"Demand"}}).resources.size() == 2);
  CHECK(catalog_from(both + "6").subsystems[0].demand == 6);
  check_mentions(warnings_of(catalog_from(both + "6")),
                 "'capacity' and 'demand' say how subsystems work");
  const Catalog named =
      catalog_from("subsystem,component,reliability,item,part,mtbf_h\ns,a,0.9,1,x,5");
  CHECK(named.resources == std::vector<std::string>{"item", "mtbf_h"});
}

TEST_CASE("--column gives a heading any role") {
  const std::string sheet = "Where,What,Life [y],beta,available,cost\ns,a,10,0.1,3,2";
  const Catalog catalog = catalog_from(sheet, {.mission_time = 365,
                                               .mission_unit = "d",
                                               .columns = {{"where", "subsystem"},
                                                           {"What", "component"},
                                                           {"Life [y]", "mtbf"},
                                                           {"beta", "common_cause"},
                                                           {"available", "resource"},
                                                           {"cost", "ignore"}}});
  CHECK(close(only_component(catalog).reliability.works(), std::exp(-0.1), 1e-15));
  CHECK(catalog.subsystems[0].common_cause == Decimal(1, -1));
  CHECK(catalog.resources == std::vector<std::string>{"available"});
  CHECK(catalog.warnings.empty());
  const auto error = [](const std::string& heading, const std::string& role) {
    return error_of([&] {
      catalog_from("part,reliability\na,0.9", {.columns = {{heading, role}}});
    });
  };
  check_mentions(error("price", "resource"), "--column names 'price', but the headings are");
  check_mentions(error("part", "colour"), "'colour' is no role");
}

TEST_CASE("layouts that engineers keep read like the clean sheet") {
  const std::string clean = to_csv(
      catalog_from("subsystem,component,mtbf,cost\ns,a|b,1000,0\ns,c,2000,5\nt,d,500,2", {10}));
  const std::string table =
      "| Subsystem | Part | MTBF | Cost |\n|:--|---|--:|:-:|\n| s | a\\|b | 1000 | $- |\n| | `c` | "
      "2000 | $5 |\n| t | d | 500 | $2 |\n";
  const std::string rows = "s,a|b,1000,\" $-   \"\ns,c,2000,5\nt,d,500,2\n";
  for (const std::string& sheet :
       {table,
        "# Parts, \"new\n\n```markdown\n" + table + "| **Total** | | | $7 |\n```\nSome words.",
        "| a | b |\n|-|-|\n| 1 | 2 |\n\n" + table,
        "subsystem,component,mtbf,cost\n,,[h],EUR\n" + rows,
        "subsystem,component,mtbf,cost\n,-,-,-\n" + rows,
        "subsystem,component,mtbf,cost\n" + rows + "Total:,,,7\n# end",
        "```csv\nsubsystem,component,mtbf,cost\n" + rows + ",Sum,286,7\n```"}) {
    INFO(sheet);
    CHECK(to_csv(catalog_from(sheet, {10})) == clean);
  }
  CHECK(only_component(catalog_from("part,mtbf\n-,1000 h\na,2", {2000})).life == Life{1});
  const Catalog brand =
      catalog_from("subsystem,component,reliability,cost\noil,Shell,0.9,4\n,Total,0.8,3");
  CHECK(brand.subsystems[0].components.size() == 2);
  check_mentions(warnings_of(catalog_from("part,FIT\na,1\nTotal,1", {1})),
                 "parts.csv:3: the closing row 'Total' is a total");
  check_mentions(warnings_of(catalog_from("part,FIT\na,1\nSubtotal,5\nb,1", {1})),
                 "parts.csv:3: 'Subtotal' is read as a component");
  check_mentions(error_of([] { catalog_from("part,FIT\na,1\na,1", {1}); }),
                 "parts.csv:3: 'a' is also on line 2");
  check_mentions(error_of([] { catalog_from("part,FIT,qty\na,1,", {1}); }),
                 "parts.csv:2: qty: the quantity is empty");
}

TEST_CASE("a gap makes a total unknown, and is an error only where the column is used") {
  const Problem problem(
      catalog_from("subsystem,component,reliability,cost,volume\ns,a,0.9,1,n/a\ns,b,0.8,1,2"), {});
  CHECK(check(problem, {{1, 1}}).unknown_resources == std::vector<std::size_t>{1});
  CHECK(check(problem, {{0, 1}}).unknown_resources.empty());
  const std::string complaint = "parts.csv:2: volume: 'n/a' is not a number";
  CHECK(error_of([&] { static_cast<void>(problem.with_limit(1, 5)); }) == complaint);
  CHECK(error_of([&] { solve_cheapest(problem, Probability::parse("0.5"), "volume"); }) ==
        complaint);
  CHECK(error_of([&] { trace_frontier(problem, {"volume"}); }) == complaint);
}

}  // namespace
}  // namespace rap::test
