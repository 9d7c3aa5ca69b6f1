// Written for release 0.1.0, and never to be changed: it uses every public function, and fills
// every public struct by position.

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

bool has(const std::string& text, const char* part) { return text.find(part) != std::string::npos; }

double reliability(const Result& result) {
  return result.solution ? result.solution->evaluation.reliability : -1;
}

Problem textbook() {
  const Component pump{"A", Probability::parse("0.9"), {30}, 3};
  const Subsystem pumps{"pump", {pump}, 1, 1, 5};
  const Catalog catalog{{"cost"},
                        {pumps,
                         {"valve", {{"B", Probability::parse("0.8"), {15}}}},
                         {"filter", {{"C", Probability::parse("0.5"), {20}}}}},
                        {{"colour", "it holds text"}},
                        {"a note"}};
  const Constraint::Term term{1, 0, Decimal(1)};
  const Constraint constraint{{term}, Sense::at_most, 2, "two valves"};
  const Limit limit{"cost", 105};
  return {catalog, Rules{{limit}, 1, 4, true, {constraint}}};
}

void use_numbers() {
  const Decimal amount = Decimal::parse("1.50");
  expect(amount == Decimal(15, -1) && amount < 2 && amount.mantissa() == 15 &&
             amount.exponent() == -1 && amount.to_double() == 1.5 && amount.to_string() == "1.5" &&
             Decimal::kMaxDigits >= 18,
         "Decimal");
  const Probability chance = Probability::parse("0.75");
  expect(chance.works() == 0.75 && chance.fails() == 0.25 && chance.smaller() == Decimal(25, -2) &&
             chance.smaller_is_failure() && chance.to_string() == "0.75" &&
             Probability::from_exposure(0) == Probability::parse("1"),
         "Probability");
  for (const std::size_t size :
       {kMaxFileBytes, kMaxSubsystems, kMaxOptions, kMaxComponents, kMaxResources, kMaxConstraints,
        std::size_t{kMaxUnits}, std::size_t{kMaxRequired}}) {
    expect(size >= 32, "the size limits");
  }
}

void use_readers() {
  const Catalog station = read_catalog("station.csv");
  expect(station.resource_index("Power") == 1, "read_catalog");
  expect(read_catalog("lifetimes.csv", CatalogOptions{8760}).subsystems.size() == 2, "lifetimes");
  expect(parse_catalog(to_csv(station), "text", {}).subsystems.size() == 4, "parse_catalog");
  expect(read_constraints("site.txt", station).size() == 2, "read_constraints");
  expect(parse_constraints("pump.premium >= 1", "text", station).at(0).sense == Sense::at_least,
         "parse_constraints");
  expect(read_design("today.csv", station).at(1) == std::vector{0, 3, 0}, "read_design");
  expect(
      generate_catalog(GenerateOptions{Family::opposed, 3, 2, 2, 0.8, 1, 7}).subsystems.size() == 3,
      "generate_catalog");
  try {
    parse_catalog("", "text");
    expect(false, "InputError");
  } catch (const InputError& error) {
    expect(has(error.what(), "empty"), "InputError");
  }
}

void use_methods(const Problem& problem) {
  const std::atomic<bool> stop = false;
  const Control control{60, &stop, [](const Progress&) {}};
  const ExactOptions options{control, std::size_t{1} << 30};
  const Design best{{1}, {2}, {2}};
  expect(problem.catalog().resources.size() == 1 && problem.subsystems().size() == 3 &&
             problem.constraints().size() == 1 && problem.mixing() && problem.limits()[0] == 105,
         "Problem");
  expect(reliability(solve_exact(problem, options)) == 0.648, "solve_exact");
  expect(solve_exact(problem.with_limit(0, 1)).status == Status::infeasible, "with_limit");
  expect(reliability(solve_cheapest(problem, Probability::parse("0.5"), "cost", options)) == 0.54,
         "solve_cheapest");
  expect(reliability(solve_weakest(problem, options)) == 0.63, "solve_weakest");
  expect(trace_frontier(problem, {"cost"}, options).points.size() == 4, "trace_frontier");
  expect(check(problem, best).feasible() && reaches(problem, best, Probability::parse("0.648")),
         "check");
  expect(std::abs(subsystem_loss(problem.subsystems()[2], {2}) + std::log(0.75)) <
             kOptimalityTolerance,
         "subsystem_loss");
  const P6Options p6{Form::literal, 0.5, 0.1, 0.1, 0.01, 6, Approximation::tangents, control};
  expect(reliability(solve_p6(problem, p6)) == 0.648, "solve_p6");
  expect(has(export_p6(problem, p6, ModelFormat::mps), "ENDATA"), "export_p6");
  expect(to_string(parse_form("extended")) == "extended" && !cbc_version().empty(), "forms");
}

void use_writers(const Problem& problem) {
  const Evaluation evaluation{0.648, 0.352, std::log(0.648), {100}, {}};
  const Solution solution{{{1}, {2}, {2}}, evaluation};
  const Iteration iteration{0.5, 0.1, 6, "literal", 0.65, 0.648, 1, 2, 3, 4, 0.25};
  const Result result{Status::bounded, solution, 0.65, 0.5, {iteration}, {"a remark"}};
  const Frontier frontier{Status::optimal, {0}, {solution}, 0.5, {"a remark"}};
  const Appraisal appraisal{solution, result};
  const Progress progress{1, 0.648, 0.65};
  expect(progress.upper_bound == 0.65 && to_string(result.status) == "bounded", "Progress");
  expect(has(to_text(problem, result), "2 x B") && has(to_json(problem, result), "a remark") &&
             has(to_csv(problem, result), "valve,B,2,bounded,0.648"),
         "a result's documents");
  expect(has(to_text(problem, appraisal), "Feasible") && has(to_csv(problem, appraisal), "true") &&
             has(to_json(problem, appraisal), "shortfall"),
         "an appraisal's documents");
  expect(has(to_json(problem, frontier), "axes") && has(to_csv(problem, frontier), "100,0.648"),
         "a frontier's documents");
  expect(has(to_svg(problem, solution), "filter") && has(to_svg(problem, frontier), "cost"),
         "pictures");
}

}  // namespace

int main() {
  use_numbers();
  use_readers();
  use_methods(textbook());
  use_writers(textbook());
  return failures == 0 ? 0 : 1;
}
