// Written for release 0.3.0, and never to be changed: it uses every public function that the
// programs of the releases before it do not, and fills every public struct by position.

#include <cmath>
#include <iostream>
#include <rap/rap.hpp>

namespace {

using namespace rap;

int failures = 0;

void expect(bool holds, const char* what) {
  if (!holds) std::cerr << "broken: " << what << '\n';
  failures += holds ? 0 : 1;
}

bool near(double value, double expected) { return std::abs(value - expected) < 1e-8; }

Solution solution_of(const Result& result) { return result.solution.value_or(Solution{}); }

void use_choices() {
  const ReliabilityRange range{Probability::parse("0.5"), Probability::parse("0.95")};
  const Component unit{"unit", range.least, {}, {}, {},  Component::Figure::mission,
                       {},     {},          {}, {}, {1}, range};
  const Subsystem only{"only", {unit}, 1,     1,  3,  Standby::active, {}, {},
                       0,      {},     false, {}, {}, "here:1"};
  const Catalog catalog{{},      {only}, {}, {}, {}, {}, "",
                        false,   {},     {}, "", {}, {}, {"cost = base * n * r / (1 - r)"},
                        {"base"}};
  const Problem problem(catalog, Rules{{{"cost", 12}}, 1, {}, true, {}, false, {}, false});
  expect(problem.has_formulas() && problem.has_choices() && !problem.keeps_installed() &&
             problem.kept(unit) == 0 && problem.catalog().meaningful_resources().size() == 1,
         "Problem");
  const Result best = solve_exact(problem);
  expect(near(solution_of(best).choices.at(0).reliability.works(), 0.8) &&
             best.relative_gap() == 0 && near(best.unreliability_bound(), 0.008) &&
             near(best.loss_bound, -std::log(0.992)),
         "solve_exact");
  const std::vector<Choice> given = parse_choices("subsystem,n,r\nonly,2,0.9\n", "claim", problem);
  expect(
      near(check(problem.with_choices({Choice{0, 0, given.at(0).reliability}}), {{2}}).reliability,
           0.99),
      "with_choices");
  expect(near(least_use(problem, 0).value_or(0).to_double(), 1), "least_use");
  expect(solve_cheapest(problem, Probability::parse("0.9"), "cost").cost_bound > 0, "cost_bound");

  const Summary summary = summarise(problem, best);
  expect(!summary.facts.at(0).value.empty() && summary.subsystems.at(0).name == "only" &&
             summary.resources.at(0).limit == 12,
         "summarise");
  expect(!summarise(problem, Appraisal{solution_of(best), best}).facts.empty(),
         "summarise an appraisal");
  const Result by_hand{
      Status::bounded, Solution{{{1}}, {}, MeanTimes{1, 2, 3}, given}, 1, 0, {}, {}, {}, 0.5, 7};
  expect(
      solution_of(by_hand).times.mtbf == 2 && by_hand.loss_bound == 0.5 && by_hand.cost_bound == 7,
      "Result");
}

void use_plant() {
  const DemandCurve curve{{DemandCurve::Level{100, 1, "here:2"}}, "", {}};
  expect(curve.peak().demand == read_demand_curve("load.csv").peak().demand &&
             parse_demand_curve("demand\n5\n", "text").levels.size() == 1,
         "DemandCurve");
  const CatalogOptions under_load{{}, "", Standby::active, false, {}, {}, {}, false,
                                  {}, {}, false,           curve, {}};
  require_attainable_demands(Problem(read_catalog("flow.csv", under_load), {}));

  const CatalogOptions options{8760, "h",   Standby::active,      false,   {},    {},
                               {},   false, {{"max_units", "4"}}, "A3:D5", false, {},
                               {}};
  const Problem plant(read_catalog("notes.csv", options),
                      Rules{{}, 1, {}, true, {}, false, {}, true});
  const Design design = installed_design(plant);
  expect(plant.keeps_installed() && design == Design{{2}, {1}} && Life{1, 1, 2}.repairs == 2,
         "kept units");
  expect(mean_times(plant, design).mttf > 0 &&
             near(reliability_over_time(plant, design)(8760), check(plant, design).reliability),
         "times");
  expect(plot_reliability(plant, design).find("<svg") != std::string::npos, "plot_reliability");
}

void use_reading() {
  const std::string sheet = "part,reliability,cost\npump,0.9,3\n";
  const Reading reading = inspect_catalog(sheet, "text");
  expect(reading.missing.empty() && reading.skipped.empty() &&
             reading.columns.at(2).role == "resource",
         "inspect_catalog");
  expect(!to_text(reading).empty() && to_json(reading).front() == '{' &&
             to_csv(reading).starts_with("subsystem,"),
         "writing a Reading");
  Grid grid;
  inspect_catalog(sheet, "text", {}, grid);
  expect(grid.header_line == 1 && grid.rows.back().cells.at(0) == "pump" && !column_roles().empty(),
         "Grid");
  const Reading by_hand{{{"a", "b", "c", "d"}},  {{3, "why"}}, {"what"}, {},
                        {{0, 0, 1, 2, 3, 4, 5}}, "hours",      9};
  const Grid cells{{"s"}, "s", 1, 2, {{3, {"x"}}}, true, {{3, 0, "text", true}}};
  expect(
      by_hand.times[0].weibull_shape == 5 && by_hand.mission_time == 9 && cells.remarks[0].is_fault,
      "Reading and Grid");
}

}  // namespace

int main() {
  use_choices();
  use_plant();
  use_reading();
  return failures == 0 ? 0 : 1;
}
