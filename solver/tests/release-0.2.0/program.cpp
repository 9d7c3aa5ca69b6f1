// Written for release 0.2.0, and never to be changed: it uses every public function that the
// program of the release before it does not, and fills every public struct by position.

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

bool near(double value, double expected) { return std::abs(value - expected) < 1e-9; }

Solution solution_of(const Result& result) { return result.solution.value_or(Solution{}); }

void use_schemes() {
  const Life life{0.5, 2};
  const Component seal{"seal", Probability::from_exposure(0.5), {1},          9,
                       life,   Component::Figure::mission,      std::nullopt, {}};
  const Subsystem seals{
      "seals", {seal},       1,    1, 3, Standby::cold, std::nullopt, Probability::parse("0.99"),
      0,       std::nullopt, false};
  const Component pump{
      "pump", Probability::parse("0.1").complement(), {2}, {}, {}, Component::Figure::mission, 60,
      {}};
  const Subsystem pumps{"pumps", {pump},         1,   1,   4, parse_standby("hot"), {},
                        {},      Decimal(5, -2), 100, true};
  const Catalog catalog{{"cost"}, {seals, pumps}, {},    {},  {"a warning"},
                        {},       "by hand",      false, 8760};
  expect(to_string(catalog.measure()) == "reliability" && to_string(Standby::best) == "best",
         "names");
  expect(default_resource(catalog) == "cost" && seal == seals.components[0], "catalog");

  const Problem problem(catalog, Rules{{{"cost", 9}}, 1, 4, true, {}, true, std::nullopt});
  int polls = 0;
  const ExactOptions options{Control{60, nullptr, [](const Progress&) {}, true, [&] { ++polls; }},
                             1 << 30};
  const Result best = solve_exact(problem, options);
  expect(polls > 0 && solution_of(best).design == Design{{3}, {3}}, "solve_exact");
  const std::vector<SubsystemFigures> figures = subsystem_figures(problem, {{3}, {3}});
  expect(figures[0].standby == Standby::cold && figures[1].single_point_of_failure &&
             near(figures[0].importance, std::exp(-figures[1].loss)),
         "subsystem_figures");
  expect(problem.is_series() && problem.with_unit_count().catalog().resources.size() == 2,
         "Problem");
  expect(solution_of(solve_cheapest(problem, Probability::parse("0.7"), "units")).design ==
             Design{{2}, {2}},
         "units");
  const Result thrifty = solve_least_expected_cost(problem, 0, "cost");
  expect(near(thrifty.expected_cost.value_or(0), 5), "solve_least_expected_cost");
  const Frontier some = sample_frontier(problem, {"cost"}, 2);
  expect(some.points.size() == 2 && !some.complete, "sample_frontier");

  const Evaluation evaluation{0.5, 0.5, std::log(0.5), {9, 6}, {}, {}};
  const Result made{Status::time_limit, Solution{{{3}, {3}}, evaluation}, 0.9, 1, {}, {}, 7.0};
  expect(to_text(problem, made).find("0.9000") != std::string::npos, "Result");
  expect(to_json(problem, Frontier{Status::optimal, {0}, some.points, 1, {}, true}).size() > 99,
         "Frontier");
  expect(to_text(Progress{1, 0.5, 0.9}).find("best") != std::string::npos, "Progress");
  expect(SubsystemFigures{1, Standby::warm, 0.5, true}.importance == 0.5, "SubsystemFigures");
}

void use_structures() {
  const CatalogOptions options{std::nullopt,           "",       Standby::active, false,
                               {{"Cost", "resource"}}, {"cost"}, std::nullopt,    true};
  const Catalog catalog = read_catalog("services.csv", options);
  const Structure structure = read_structure("regions.txt", catalog);
  expect(structure.copied_blocks().at(0) == "region" && !structure.is_series() &&
             structure.notes().empty(),
         "Structure");
  const Problem problem(catalog, Rules{{{"cost", 1500}}, 1, 1, true, {}, false, structure});
  const Result best = solve_exact(problem);
  expect(problem.structure() && near(solution_of(best).evaluation.reliability, 0.99989744234),
         "copies");
  expect(parse_design(to_csv(problem, best), "text", problem) == solution_of(best).design,
         "parse_design");
  expect(read_design("today.csv", problem).back() == std::vector{2}, "read_design");
  expect(parse_design("subsystem,component,count\nweb,web,2", "text", catalog)[1][0] == 2,
         "parse_design");
  expect(installed_design(Problem(catalog, {})) == Design(4, {1}), "installed_design");
  expect(read_catalog("two-sheets.xlsx", {.sheet = "Sound"}).subsystems.size() == 1, "workbook");

  const GenerateOptions five{.subsystems = 5};
  for (const Topology topology : {Topology::ladder, Topology::bridges}) {
    expect(!parse_structure(generate_structure(topology, five), "text", generate_catalog(five))
                .is_series(),
           "generate_structure");
  }
  expect(Topology::layered != Topology::tree && kMaxCopies >= 100 && kMaxNesting >= 100 &&
             kMaxDiagramWidth >= 2'000 && kMaxStructureSubsystems >= 10'000,
         "sizes");
}

void use_p6() {
  const Problem problem(read_catalog("outage.csv"), {.max_units = 3});
  const P6Options options{.lower_bound = 0.8, .epsilon = 0.01};
  validate_p6(problem, options);
  const ExportedModel model = export_model(problem, options, ModelFormat::lp);
  expect(model.text == export_p6(problem, options, ModelFormat::lp) && model.objective_scale == 1,
         "export_model");
  expect(ExportedModel{"", 10}.objective_scale == 10, "ExportedModel");
  expect(near(p6_logarithm(0.8, 0.01, 4, 2, 0), std::log(0.82)), "p6_logarithm");
}

}  // namespace

int main() {
  use_schemes();
  use_structures();
  use_p6();
  return failures == 0 ? 0 : 1;
}
