#include <algorithm>

#include "helpers.hpp"
#include "knapsack/solution.hpp"

namespace rap::test {
namespace {

const char* const kTwoPumps =
    "subsystem,component,reliability,cost,stock\npump,A,0.9,0.1,3\npump,B,0.8,0.25,\n";

TEST_CASE("decimals are read, ordered and written exactly") {
  CHECK(Decimal::parse("1.50") == Decimal(15, -1));
  CHECK(Decimal::parse("-12e3").to_string() == "-12000");
  CHECK(Decimal::parse(".00120").to_string() == "0.0012");
  CHECK(Decimal::parse("0.1").to_double() == 0.1);
  CHECK(Decimal::parse("1.2345678901234567e-40").to_double() == 1.2345678901234567e-40);
  CHECK(Decimal::parse("0.30000000000000001") > Decimal::parse("0.3"));
  CHECK(Decimal::parse("-20") < Decimal::parse("-1.5"));
  for (const char* bad :
       {"", "abc", "1.2.3", "1e", "nan", "inf", "1e999", "0x10", "1234567890123456789"}) {
    CHECK_THROWS_AS(Decimal::parse(bad), InputError);
  }
}

TEST_CASE("a probability keeps the digits of its complement") {
  const Probability nearly = Probability::parse("0.999999999999999999997");
  CHECK(nearly.fails() == 3e-21);
  CHECK(nearly.to_string() == "0.999999999999999999997");
  CHECK(Probability::parse("1.000").fails() == 0);
  CHECK(close(Probability::from_exposure(1e-20).fails(), 1e-20, 1e-15));
  CHECK_THROWS_AS(Probability::parse("1.0000000000000000000001"), InputError);
  CHECK_THROWS_AS(Probability::parse("-0.1"), InputError);
}

TEST_CASE("three units at 0.1 fit a limit of 0.3, and not one a hair below") {
  const auto fits = [](const char* limit) {
    return check(Problem(catalog_from(kTwoPumps), {.limits = {{"cost", Decimal::parse(limit)}}}),
                 {{3, 0}})
        .feasible();
  };
  CHECK(fits("0.3"));
  CHECK_FALSE(fits("0.29999999999999999"));
}

TEST_CASE("the checker names every broken rule") {
  const Catalog catalog = catalog_from(kTwoPumps);
  const Problem problem(catalog,
                        {.limits = {{"cost", Decimal(6, -1)}},
                         .max_units = 4,
                         .mixing = false,
                         .constraints = parse_constraints("pump.B = 0", "rules", catalog)});
  CHECK(check(problem, {{4, 1}}).violations ==
        std::vector<std::string>{"subsystem 'pump' has 4 of 'A', with 3 in stock",
                                 "subsystem 'pump' has 5 units and may hold at most 4",
                                 "subsystem 'pump' mixes components",
                                 "cost is 0.65, over its limit of 0.6",
                                 "constraint 'pump.B = 0' does not hold"});
  CHECK(check(problem, {{0, 0}}).violations.size() == 1);
  CHECK_THROWS_AS(check(problem, {{1}}), InputError);
}

TEST_CASE("the checker's figures are exact, rounded once") {
  const Problem problem(catalog_from(kTwoPumps), {});
  CHECK(check(problem, {{3, 1}}).reliability == 0.9998);
  CHECK(check(problem, {{40, 0}}).unreliability == 1e-40);
  CHECK(reaches(problem, {{2, 0}}, Probability::parse("0.99")));
  CHECK_FALSE(reaches(problem, {{2, 0}}, Probability::parse("0.99000000000000000001")));
  // Two out of 0.9, 0.9, 0.8: 0.81 + 2 * 0.09 * 0.8.
  Catalog voting = catalog_from(kTwoPumps);
  voting.subsystems[0].required = 2;
  CHECK(check(Problem(voting, {}), {{2, 1}}).reliability == 0.954);
}

TEST_CASE("a method cannot report an infeasible design or a wrong reliability") {
  const Problem problem(catalog_from(kTwoPumps), {});
  Watch watch({});
  CHECK(certify(problem, {{1, 0}}, -std::log(0.9), watch).evaluation.reliability == 0.9);
  CHECK_THROWS_AS(certify(problem, {{1, 0}}, -std::log(0.9000001), watch), std::logic_error);
  CHECK_THROWS_AS(certify(problem, {{4, 0}}, -std::log(0.9999), watch), std::logic_error);
}

TEST_CASE("a problem that breaks a rule says which") {
  const auto error = [](const Rules& rules) {
    return error_of([&] { Problem(catalog_from(kTwoPumps), rules); });
  };
  check_mentions(error({.limits = {{"mass", 1}}}), "unknown resource 'mass'; the catalog has cost");
  check_mentions(error({.limits = {{"cost", 1}, {"Cost", 2}}}), "two limits");
  check_mentions(error({.limits = {{"cost", -1}}}), "negative");
  check_mentions(error({.min_units = 3, .max_units = 2}),
                 "at least 3 units but may hold at most 2");
}

TEST_CASE("generated catalogs have no dominated component, and keep to r_min") {
  for (const Family family : {Family::rising, Family::opposed, Family::split}) {
    const Catalog catalog = generate_catalog({family, 30, 9, 3, 0.8, 1, 5});
    double least = 1;
    for (const Subsystem& subsystem : catalog.subsystems) {
      for (const Component& a : subsystem.components) {
        least = std::min(least, a.reliability.works());
        CHECK(std::ranges::none_of(subsystem.components, [&](const Component& b) {
          return &a != &b && b.reliability.works() >= a.reliability.works() &&
                 std::ranges::equal(b.amounts, a.amounts, std::less_equal{});
        }));
      }
    }
    CHECK(least == 0.8);
  }
}

}  // namespace
}  // namespace rap::test
