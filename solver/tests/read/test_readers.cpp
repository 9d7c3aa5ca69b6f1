#include <utility>
#include <vector>

#include "helpers.hpp"

namespace rap::test {
namespace {

using Cases = std::vector<std::pair<std::string, std::string>>;

const std::string kHeader = "subsystem,component,reliability,cost\n";
const std::string kClean = kHeader + "pump,Å,0.95,1200.5\npump,B,0.9,3\nvalve,X,0.5,0\n";

std::string utf16(const std::u16string& text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit & 0xFF);
    bytes += static_cast<char>(big_endian ? unit & 0xFF : unit >> 8);
  }
  return bytes;
}

TEST_CASE("a catalog as spreadsheets save it reads like the clean one") {
  const std::u16string tabs =
      u"subsystem\tcomponent\treliability\tcost\r\npump\tÅ\t0.95\t1200.5\r\npump\tB\t0."
      u"9\t3\r\nvalve\tX\t0.5\t0\r\n";
  const Cases cases{
      {"byte-order mark", "\xEF\xBB\xBF" + kClean},
      {"UTF-16 LE", utf16(u"\ufeff" + tabs, false)},
      {"UTF-16 BE with no mark", utf16(tabs, true)},
      {"Windows-1252", kHeader + "pump,\xC5,0.95,\x80 1200.5\npump,B,0.9,3\nvalve,X,0.5,0"},
      {"old Mac line ends",
       "subsystem,component,reliability,cost\rpump,Å,0.95,1200.5\rpump,B,0.9,3\rvalve,X,0.5,0"},
      {"decimal commas",
       "sep=;\nSubsystem;Component;Reliability;Cost (EUR)\npump;Å;0,95;1.200,50 "
       "€\npump;B;0,9;3\nvalve;X;0,5;0"},
      {"spaces as thousands",
       "subsystem;component;reliability;cost\npump;Å;95 %;1\u202f200,5\npump;B;90 "
       "%;3\nvalve;X;5E-01;0"},
      {"quotes and percentages",
       kHeader + "\"pump\", \"Å\" ,\"95%\",\"$1,200.50\"\npump,B,90%,$3.00\nvalve,X,50%,$0"},
      {"percent in the heading",
       "subsystem,component,Reliability (%),cost\npump,Å,95,1200.5\npump,B,90%,3\nvalve,X,50,0"},
      {"title, gaps and order",
       "\"Parts, "
       "2026\",,\n,,\n,COST,,component,reliability,subsystem\n,1200.5,,Å,0.95,pump\n,,,,,\n,3,,B,0."
       "9,pump\n,0,,X,0.5,valve,,\n"},
      {"named once", kHeader + "pump,Å,0.95,1200.5\n,B,0.9,3\n# a remark\nvalve\n,X,0.5,0"},
      {"rows apart, and repeated",
       kHeader + "pump,Å,0.95,1200.5\nvalve,X,0.5,0\n" + kHeader + "pump,B,0.9,3\npump,B,0.90,3"},
      {"text columns",
       "subsystem,component,supplier,reliability,cost,colour\npump,Å,\"A "
       "\"\"big\"\",\nfirm\",0.95,1200.5,red\npump,B,7,0.9,3,\nvalve,X,,0.5,0,blue"},
  };
  for (const auto& variant : cases) {
    INFO(variant.first);
    CHECK(to_csv(catalog_from(variant.second)) == kClean);
  }
}

TEST_CASE("the rest of the file settles what 1,234 means") {
  const auto cost = [](const std::string& row) {
    return catalog_from("subsystem;component;reliability;cost\n" + row)
        .subsystems[0]
        .components[0]
        .amounts[0]
        .to_string();
  };
  CHECK(cost("s;a;0.9;1,234") == "1234");
  CHECK(catalog_from(kHeader + "s,a,90%,\"$1,234\"").subsystems[0].components[0].amounts[0] ==
        1234);
  CHECK(cost("s;a;0,9;1,234") == "1.234");
  CHECK(cost("s;a;0,9;1.234") == "1234");
  check_mentions(error_of([&] { cost("s;a;90%;1,234"); }),
                 "parts.csv:2: cost: '1,234' could be 1234 or 1.234");
}

TEST_CASE("nothing is misread silently") {
  const std::string with_rules = "subsystem,component,reliability,cost,";
  const Cases cases{
      {"", "parts.csv: the file is empty"},
      {"PK\3\4 and so on", "the workbook is damaged"},
      {"make,reliability\ns,0.9",
       "parts.csv:1: the header has no 'component' column; its headings are 'make', 'reliability'"},
      {"\"Teil\",\"Preis\"\n\"a\",\"1\"", "its headings are 'Teil', 'Preis'"},
      {"\"Teil\";\"Preis\"\n\"a\";\"1\"", "its headings are 'Teil', 'Preis'"},
      {"a title,here\n\"subsystem\"x,component,reliability", "parts.csv:2: 'x"},
      {"subsystem,component,cost\ns,a,1", "parts.csv:1: the header has no 'reliability' column"},
      {kHeader, "no components"},
      {kHeader + "s,a,0.9,", "parts.csv:2: cost: the amount is empty"},
      {kHeader + "s,a,,1", "parts.csv:2: the reliability"},
      {kHeader + "\ns,a,95,1", "parts.csv:3: reliability: '95' is outside [0, 1]"},
      {kHeader + "s,a,0.9,-1", "parts.csv:2: cost: '-1' is negative"},
      {kHeader + "s,a,0.9,n/a", "parts.csv:2: cost: 'n/a' is not a number"},
      {kHeader + "s,a,0.9,1,200", "parts.csv:2: '200' is in column 5, which has no heading"},
      {kHeader + "s,a,0.9,$1\ns,b,0.9,€1", "parts.csv:3: 'cost' is in € here but in $ above"},
      {kHeader + "s,a,0.9,1\ns,a,0.8,1",
       "parts.csv:3: component 'a' of subsystem 's' is also on line 2"},
      {kHeader + "s,a,0.9,1\nS,b,0.8,1",
       "parts.csv:3: subsystem 'S' differs from 's' only in case"},
      {kHeader + "s,a,0.9,1\nSumme,,,1\ns,b,0.9,1", "parts.csv:3: the row names no component"},
      {kHeader + "s,a,0.9,1\nt\n", "parts.csv:3: subsystem 't' has no components"},
      {kHeader + "s,\"a,0.9,1", "parts.csv:2: a quote is never closed"},
      {kHeader + "s,é,0.9,1\ns,\xE9,0.9,1", "parts.csv:3: UTF-8 up to here"},
      {with_rules + "max_unit\ns,a,0.9,1,3",
       "parts.csv:1: column 'max_unit' looks like 'max_units'"},
      {with_rules + "stcok\ns,a,0.9,1,3", "looks like 'stock'"},
      {with_rules + "Cost\ns,a,0.9,1,3", "two columns are named 'cost'"},
      {with_rules + "max_units\ns,a,0.9,1,3\ns,b,0.9,1,4", "parts.csv:3: max_units: 4 here, but 3"},
      {with_rules + "stock\ns,a,0.9,1,1.5", "not a whole number"},
      {with_rules + "mtbf (fortnights)\ns,a,,1,5", "is not one that rap knows"},
      {with_rules + "mtbf\ns,a,,1,5", "needs a mission time"},
      {"subsystem,component,reliability (%)\ns,a,0.95", "could be a fraction or a percentage"},
  };
  for (const auto& bad : cases)
    check_mentions(error_of([&] {
                     Problem(catalog_from(bad.first), {.limits = {{"cost", 9}}});
                   }),
                   bad.second);
  check_mentions(error_of([&] { catalog_from(kClean, {10}); }), "no failure_rate or mtbf column");
  check_mentions(
      error_of([&] {
        Problem(catalog_from(with_rules + "heat\ns,a,0.9,1,5 W"), {.limits = {{"heat", 1}}});
      }),
      "parts.csv:2 has '5 W'");
}

TEST_CASE("failure rates and MTBFs become reliabilities over the mission") {
  const Catalog catalog = catalog_from(
      "subsystem,component,Failure Rate (FIT),MTBF (h),Required,Max "
      "Units\ns,a,2000,,2,5\ns,b,,4000,,\n",
      {1000});
  const Subsystem& subsystem = catalog.subsystems[0];
  CHECK(close(subsystem.components[0].reliability.works(), std::exp(-0.002), 1e-15));
  CHECK(close(subsystem.components[1].reliability.works(), std::exp(-0.25), 1e-15));
  CHECK(subsystem.required == 2);
  CHECK(subsystem.max_units == 5);
}

TEST_CASE("sizes past the limits are refused") {
  std::string options = kHeader;
  for (std::size_t j = 0; j <= kMaxOptions; ++j) options += "s," + std::to_string(j) + ",0.9,1\n";
  check_mentions(error_of([&] { catalog_from(options); }),
                 "parts.csv:1002: subsystem 's' has more than the limit");
  std::string header = "subsystem,component,reliability";
  std::string row = "\ns,a,0.9";
  CatalogOptions limited;
  for (std::size_t r = 0; r <= kMaxResources; ++r) {
    header += "," + limited.resources.emplace_back("r" + std::to_string(r));
    row += ",1";
  }
  check_mentions(error_of([&] { catalog_from(header + row, limited); }), "limit of 32 resources");
}

std::string describe(const Constraint& constraint) {
  std::string text;
  for (const Constraint::Term& term : constraint.terms) {
    text += term.coefficient.to_string() + "@" + std::to_string(term.subsystem) +
            std::to_string(term.component) + " ";
  }
  return text + "<>="[static_cast<int>(constraint.sense)] + constraint.bound.to_string();
}

TEST_CASE("constraints") {
  const Catalog catalog =
      catalog_from(kHeader + "pump,A,.9,1\npump,B,.9,1\nmain valve,X-1,.9,1\n1,5,.9,1");
  const auto parse = [&](const std::string& text) {
    return parse_constraints(text, "rules", catalog);
  };
  const Cases good{
      {"pump.A + pump.B <= 3", "1@00 1@01 <3"},
      {"# why\r\n2 \"main valve\".\"X-1\" - pump.A >= 0  # because", "2@10 -1@00 >0"},
      {"-0.5*pump.A=pump.B-2", "-0.5@00 -1@01 =-2"},
      {"1.5 + 2 1.5 ≤ 01.5", "1@20 2@20 <1.5"},
  };
  for (const auto& line : good) CHECK(describe(parse(line.first).at(0)) == line.second);
  const Cases bad{
      {"\npump.C <= 1", "rules:2: subsystem 'pump' has no component 'C'"},
      {"fan.A <= 1", "no subsystem 'fan'"},
      {"pump.A < 1", "expected <=, >= or ="},
      {"pump.A <=", "before the end of the line"},
      {"0 <= pump.A <= 2", "one comparison"},
      {"main valve.X <= 1", "put names with spaces in quotes"},
      {"pump.A <= 1.5", "could be a number or a component"},
      {"1.6 <= 2", "subsystem '1' has no component '6'"},
      {"\"pump.A <= 1", "never closed"},
  };
  for (const auto& line : bad) check_mentions(error_of([&] { parse(line.first); }), line.second);
}

}  // namespace
}  // namespace rap::test
