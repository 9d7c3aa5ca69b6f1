#include "random_designs.hpp"

namespace rap::test {
namespace {

TEST_CASE("a printed design gives its published reliability, under either numbering") {
  // Coit and Smith (1996), for a weight of 191.
  const Problem problem = fyffe(191);
  const GivenDesign given = parse_printed(
      problem, {"333 11 444 3333 222 22 111 1111 13 223 111 1111 12 34"}, Numbering::catalog);
  CHECK(std::abs(check_given(problem, given).reliability - 0.98675) < 5e-6);
  const Problem small(
      catalog_from("subsystem,component,reliability\na,x,.8\na,y,.9\na,z,.8\nb,x,.5\nb,y,.6"), {});
  CHECK(parse_printed(small, {"1133, 2"}).design == Design{{2, 0, 2}, {0, 1}});
  CHECK(parse_printed(small, {"1123, 2"}, Numbering::by_reliability).design ==
        Design{{1, 2, 1}, {1, 0}});
  CHECK(parse_printed(small, {.counts = "[3 0 1 0 2]"}, Numbering::by_reliability).design ==
        Design{{0, 3, 1}, {2, 0}});
  CHECK(parse_printed(small, {"0 1"}).design == Design{{0, 0, 0}, {1, 0}});
  const std::vector<std::pair<PrintedDesign, std::string>> faults{
      {{"11"}, "1 groups and needs 2"},
      {{"14 1"}, "'14' is no group for subsystem 'a', whose components are 1 to 3"},
      {{"10 1"}, "'10' is no group"},
      {{.counts = "1 0 0 1"}, "4 counts and needs 5"},
      {{.counts = "1 0 0 1 0.5"}, "'0.5' is not a whole number"},
      {{.counts = "1 0 0 1 -1"}, "'-1' is not a whole number"},
      {{.n = "1 1"}, "several components"},
      {{.design = "1 1", .counts = "1 0 0 1 0"}, "exactly one"},
      {{}, "exactly one"},
      {{.design = "1 1", .r = "0.8 0.5"}, "2 reliabilities and needs 0"},
      {{.design = "1 1", .r = "0.7 - - 0.5 -"}, "has the reliability 0.8 in the catalog"}};
  for (const auto& fault : faults)
    check_mentions(error_of([&] { parse_printed(small, fault.first); }), fault.second);
}

TEST_CASE("any design reads back from its printed form") {
  for (std::uint64_t seed = 0; seed < trials(500); ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const Problem problem = any_problem(dice).problem();
    const GivenDesign given = any_design(dice, problem);
    const GivenDesign read = parse_printed(problem, to_printed(problem, given));
    REQUIRE(read.design == given.design);
    REQUIRE(std::ranges::equal(read.choices, given.choices, [](const Choice& a, const Choice& b) {
      return a.subsystem == b.subsystem && a.component == b.component &&
             a.reliability == b.reliability;
    }));
  }
}

/// Of one unit with r from 0.5 to 0.9, under limits of 1.
std::string unrounded_r(const std::vector<std::string>& formulas, const std::string& r) {
  Rules rules;
  for (const std::string& formula : formulas) rules.limits.push_back({formula.substr(0, 1), 1});
  const Problem problem(
      catalog_from("subsystem,component,min_reliability,max_reliability\ns,c,0.5,0.9",
                   {.formulas = formulas}),
      rules);
  const GivenDesign given = parse_printed(problem, {.n = "1", .r = r});
  REQUIRE_FALSE(check_given(problem, given).feasible());
  const auto found = feasible_before_rounding(problem, given);
  if (found) CHECK(check_given(problem, {given.design, *found}).feasible());
  return found ? found->at(0).reliability.to_string() : "none";
}

TEST_CASE("a design is excused exactly where some r that rounds to its own is feasible") {
  CHECK(unrounded_r({"a = r / 0.775"}, "0.78") == "0.775");
  CHECK(unrounded_r({"a = r / 0.7749"}, "0.78") == "none");
  CHECK(unrounded_r({"a = r / 0.775"}, "0.780") == "none");
  CHECK(unrounded_r({"a = r / 0.7795"}, "7.80e-1") == "0.7795");
  // Where the amount falls as r rises, where it dips, and between two limits.
  CHECK(unrounded_r({"a = 0.7849 / r"}, "0.78").starts_with("0.7849"));
  CHECK(unrounded_r({"a = 0.785 / r"}, "0.78") == "none");
  CHECK(unrounded_r({"a = 0.999 + (r - 0.825)^2 * 9"}, "0.8").starts_with("0.82"));
  CHECK(unrounded_r({"a = 0.782 / r", "b = r / 0.783"}, "0.78").starts_with("0.782"));
  // Rounding does not reach past the range.
  CHECK(unrounded_r({"a = r / 0.499"}, "0.5") == "none");
}

TEST_CASE("a sheet's cells come with their lines, whatever its delimiter") {
  const std::vector<std::string> needed{"method", "instance"};
  const SheetCells cells =
      parse_cells("Our results\nMethod;Instance;claimed\n\nGA;1;0,9\nSA;2\n", "c.csv", needed);
  CHECK(cells.header.cells == std::vector<std::string>{"Method", "Instance", "claimed"});
  REQUIRE(cells.rows.size() == 2);
  CHECK(cells.rows[1].cells == std::vector<std::string>{"SA", "2", ""});
  CHECK(cells.rows[1].place == "c.csv:5");
  CHECK(cells.may_have_decimal_commas);
  check_mentions(cells.notes.at(0), "c.csv:2: the row above");
  CHECK(parse_cells("| method | instance |\n|---|---|\n| GA | 1 |\n", "c.md", needed)
            .rows.at(0)
            .line == 3);
  check_mentions(error_of([&] { parse_cells("method,instance\nGA,1,0.9", "c.csv", needed); }),
                 "c.csv:2: '0.9' has no heading");
  check_mentions(error_of([&] { parse_cells("method,row\nGA,1", "c.csv", needed); }),
                 "c.csv:1: no column is headed 'instance'");
}

}  // namespace
}  // namespace rap::test
