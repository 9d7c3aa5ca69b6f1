#include "helpers.hpp"
#include "p6/grid.hpp"
#include "p6/parameters.hpp"
#include "support/csv.hpp"
#include "support/files.hpp"

namespace rap::test {
namespace {

TEST_CASE("the example of section 4.2") {
  const p6::Grid grid(0.7, 0.01, 5, Approximation::tangents);
  CHECK(std::abs(grid.f(26, 0).at(0.0085) - -0.0319678) < 5e-8);
  CHECK(std::abs(grid.least_f(26, 0.0085) - -0.0320067) < 5e-8);
  CHECK(grid.least_f(26, 0.0085) > std::log(0.9685));
}

TEST_CASE("rounding neither adds a cell nor drops an iteration") {
  CHECK(p6::Grid::count_cells(0.7, 0.1) == 3);
  CHECK(p6::Grid::count_cells(0.9, 0.05) == 2);
  CHECK(p6::Grid::count_cells(0.79, 0.1) == 3);
  CHECK(p6::epsilon_schedule({.epsilon = 0.1, .rho = 0.1, .epsilon_min = 0.001}) ==
        std::vector{0.1, 0.01, 0.001});
}

TEST_CASE("both forms give the independently computed values of P6") {
  const std::string text = read_file(RAP_INSTANCES "/computed/p6-values.csv");
  int rows = 0;
  for (CsvReader row = find_header(text, "values", {"catalog"}); row.next(); ++rows) {
    const auto number = [&](std::size_t column) { return Decimal::parse(row.cell(column)); };
    const Problem problem(instance(row.cells()[0]),
                          {.limits = {{"cost", number(1)}, {"weight", number(2)}}});
    for (const Form form : {Form::extended, Form::literal}) {
      CAPTURE(row.line());
      const double epsilon = number(4).to_double();
      const Result result = solve_p6(problem, {form, number(3).to_double(), epsilon, 0.1, epsilon,
                                               static_cast<int>(number(5).to_double())});
      REQUIRE(result.iterations.size() == 1);
      CHECK(std::abs(result.iterations[0].exp_objective.value_or(0) - number(6).to_double()) <
            1e-7);
      CHECK(result.upper_bound <= 1);
    }
  }
  CHECK(rows == 7);
}

TEST_CASE("without parameters it starts coarse and ends close") {
  const Result result = solve_p6(fyffe(191));
  CHECK(result.status == Status::bounded);
  CHECK(result.iterations.at(0).tangents == 1);
  CHECK(result.iterations.at(0).L == 0.79);
  CHECK(std::abs(reliability_of(result) - 0.986811015873) < 1e-11);
  CHECK(result.upper_bound - reliability_of(result) < 1e-5);
}

TEST_CASE("an L that is too high neither proves infeasibility nor spoils the bound") {
  const Result result = solve_p6(fyffe(191), {.lower_bound = 0.99999});
  check_mentions(result.notes.at(0), "started again");
  CHECK(result.upper_bound >= 0.986811015873);
  CHECK(reliability_of(result) > 0.98);
}

TEST_CASE("the literal form keeps its value when cells are far narrower than CBC's tolerances") {
  const Problem problem(catalog_from("subsystem,component,reliability,cost\na,1,0.999999994,3\na,2,"
                                     "0.99999925,1\nb,1,0.99999945,4\nb,2,0.8,2"),
                        {.limits = {{"cost", 9}}});
  const auto shortfall = [&](Form form) {
    return 1 - solve_p6(problem, {.form = form, .lower_bound = 0.9999987, .epsilon = 4e-8})
                   .iterations.at(0)
                   .exp_objective.value_or(0);
  };
  CHECK(close(shortfall(Form::literal), shortfall(Form::extended), 1e-6));
}

TEST_CASE("a time limit leaves a valid bound") {
  for (const double seconds : {1e-6, 0.05, 0.5}) {
    const Result result = solve_p6(
        fyffe(191),
        {.form = Form::literal, .lower_bound = 0.7, .epsilon = 0.0003, .control = {seconds}});
    CHECK(result.status == Status::time_limit);
    CHECK(result.upper_bound >= 0.986811015873);
  }
}

TEST_CASE("too many configurations fall back to the literal form, and say so") {
  const Problem problem(generate_catalog({.subsystems = 1, .options = 40, .r_min = 0.05}),
                        {.limits = {{"cost", 500}}, .max_units = 9});
  const Result result = solve_p6(problem, {.lower_bound = 0.5, .epsilon = 0.2499, .tangents = 2});
  CHECK(result.iterations.at(0).form == "literal");
  check_mentions(result.notes.at(0), "fell back to the literal form");
  CHECK(result.upper_bound >= reliability_of(solve_exact(problem)));
}

TEST_CASE("bad parameters are refused before any solving") {
  const auto error = [](const P6Options& options) {
    return error_of([&] { solve_p6(fyffe(191), options); });
  };
  check_mentions(error({.rho = 1}), "rho must lie in (0, 1)");
  check_mentions(error({.rho = 0.99999}), "more than 100 iterations");
  check_mentions(error({.epsilon = 1e-12}), "too large to hold");
  check_mentions(error({.form = Form::literal, .epsilon_min = 1e-7}), "too large to hold");
  check_mentions(error({.epsilon = 0.01, .epsilon_min = 0.1}), "no iteration");
  check_mentions(error({.tangents = 0}), "tangents");
  const Problem voting(catalog_from("subsystem,component,reliability,required\ns,a,0.9,2"),
                       {.max_units = 3});
  check_mentions(error_of([&] { solve_p6(voting); }), "P6 cannot express k-out-of-n");
}

}  // namespace
}  // namespace rap::test
