#include "problem/minimal_paths.hpp"
#include "random_designs.hpp"

namespace rap::test {
namespace {

Instance::Question any_question(Dice& dice, const Problem& problem) {
  using Asked = Instance::Question::Kind;
  const int kind = dice.between(0, problem.has_choices() ? 1 : problem.is_series() ? 3 : 2);
  const std::string resource = dice.one_in(3) ? "units" : problem.catalog().resources.at(0);
  if (kind == 1) return {Asked::cheapest, Probability::parse("0.61"), {}, resource};
  if (kind == 2) return {Asked::least_expected_cost, {}, Decimal::parse("123.45"), resource};
  return {kind == 0 ? Asked::most_reliable : Asked::weakest};
}

void require_same_subsystem(const Subsystem& a, const Subsystem& b) {
  const auto settings = [](const Subsystem& s) {
    return std::tie(s.name, s.components, s.required, s.min_units, s.max_units, s.standby,
                    s.dormancy, s.switch_reliability, s.common_cause, s.demand, s.crews,
                    s.test_interval);
  };
  REQUIRE(bool{settings(a) == settings(b)});
}

void require_same_figures(const Problem& a, const Problem& b, const GivenDesign& design) {
  const auto figures = [&](const Problem& problem) {
    const Evaluation own = figures_of(problem, design).value_or(Evaluation{});
    return std::tuple(own.reliability, own.unreliability, own.resources, own.violations);
  };
  REQUIRE(bool{figures(a) == figures(b)});
}

TEST_CASE("an instance file gives back any problem and question") {
  for (std::uint64_t seed = 0; seed < trials(2000); ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const Problem problem = any_problem(dice).problem();
    const Instance stated{"a \"name\"\\\n", problem, any_question(dice, problem)};
    const std::string text = to_json(stated);
    REQUIRE(is_instance_file(text));
    const Instance read = parse_instance(text, "x.json");
    REQUIRE(to_json(read) == text);
    REQUIRE(bool{read.name == stated.name && read.question == stated.question &&
                 read.problem.limits() == problem.limits()});
    for (std::size_t i = 0; i < problem.subsystems().size(); ++i)
      require_same_subsystem(problem.subsystems()[i], read.problem.subsystems().at(i));
    for (int k = 0; k < 3; ++k)
      require_same_figures(problem, read.problem, any_design(dice, problem));
    if (seed % 10 != 0 || problem.has_choices()) continue;
    const Result before = solve_instance(stated);
    const Result after = solve_instance(read);
    REQUIRE(before.status == after.status);
    if (before.solution) REQUIRE(solution_of(before).design == solution_of(after).design);
  }
}

TEST_CASE("an instance file keeps digits that no double has") {
  const std::string text = to_json(
      Instance{"x",
               {catalog_from("subsystem,component,unreliability,cost\na,b,1.2345678901234567e-290,"
                             "0.123456789012345678\n"),
                {.limits = {{"cost", Decimal::parse("1.00000000000000001")}}}}});
  check_mentions(text, "0.123456789012345678");
  const Problem read = parse_instance(text, "x.json").problem;
  CHECK(read.limits()[0] == Decimal::parse("1.00000000000000001"));
  CHECK(read.subsystems()[0].components[0].reliability.smaller() ==
        Decimal::parse("1.2345678901234567e-290"));
}

TEST_CASE("minimal paths are those of the structure's truth table") {
  std::uint64_t compared = 0;
  for (std::uint64_t seed = 0; seed < trials(1000); ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    const RandomProblem made = random_problem(dice, {Feature::structure});
    if (!made.structure || made.structure->blocks.size() > 1) continue;
    const RandomStructure::Block& system = made.structure->blocks[0];
    std::vector<std::vector<std::size_t>> expected;
    for (std::size_t set = 0; set < system.works.size(); ++set) {
      std::vector<std::size_t> path;
      bool is_minimal = system.works[set];
      for (std::size_t k = 0; k < system.subsystems.size(); ++k) {
        if ((set >> k & 1) == 0) continue;
        path.push_back(system.subsystems[k]);
        is_minimal &= !system.works[set ^ std::size_t{1} << k];
      }
      std::ranges::sort(path);
      if (is_minimal) expected.push_back(path);
    }
    std::ranges::sort(expected);
    REQUIRE(minimal_paths(made.problem().structure().value().layout()).value() == expected);
    ++compared;
  }
  CHECK(compared > trials(300));
}

TEST_CASE("a fault in an instance file is named with its line") {
  const std::string text = R"({"format_version": 1, "name": "x", "limits": {"cost": 9},
 "structure": {"text": "system = a | b", "minimal_paths": [["b"], ["a"]]},
 "subsystems": [{"name": "a", "max_units": 3, "mixing": true, "components": [
   {"name": "1", "reliability": 0.9, "amounts": {"cost": 1}},
   {"name": "2", "reliability": 0.8, "amounts": {"cost": 2}}]},
  {"name": "b", "components": [{"name": "1", "reliability": 0.5, "amounts": {"cost": 3}},
   {"name": "2", "reliability": 0.4, "amounts": {"cost": 4}}]}]})";
  CHECK(close(solution_of(solve_instance(parse_instance(text, "x.json"))).evaluation.unreliability,
              0.001 * 0.25, 1e-12));
  const std::vector<std::array<std::string, 3>> faults{
      {"\"format_version\": 1", "\"format_version\": 2", "x.json:1: 'format_version': this rap"},
      {"\"format_version\": 1,", "", "x.json:1: this JSON has no 'format_version'"},
      {"max_units", "max_unit", "x.json:3: 'max_unit': no such key is known; is it 'max_units'?"},
      {R"("name": "x")", R"("optimum": 0.9)", "x.json:1: 'optimum': no such key"},
      {R"("name": "x")", R"("minimize": "cost")", "x.json:1: 'minimize': it goes with"},
      {"0.8", "1.8", "x.json:5: 'reliability': '1.8' is outside"},
      {"0.8", "\"0.8\"", "x.json:5: 'reliability': it must be a number"},
      {"0.8", "0.8, \"reliability\": 0.7", "x.json:5: 'reliability': it is given twice"},
      {"0.8", "0.8, \"exposure\": 0.3", "x.json:5: 'exposure': it must be -ln"},
      {"0.8,", "0.8", "x.json:5: this is no JSON"},
      {"\"cost\": 2", "", "x.json:5: 'amounts': component '2' has no amount of 'cost'"},
      {"\"cost\": 2", "\"cost\": null", "x.json:5: component '2' has no amount of 'cost'"},
      {"\"cost\": 2", R"("cost": 2, "mass": 1)", "x.json:5: 'mass': no such key"},
      {"\"cost\": 9", "\"mass\": 9", "unknown resource 'mass'"},
      {": 3,", ": 2.5,", "x.json:3: 'max_units': it must be a whole number"},
      {"true", "false", "x.json:6: 'mixing' must be the same"},
      {R"(["b"], ["a"])", R"(["b", "a"])", "x.json:2: 'minimal_paths': it does not agree"},
      {"a | b", "a | c", "x.json:2: the structure"}};
  for (const auto& [from, to, message] : faults) {
    std::string broken = text;
    broken.replace(broken.find(from), from.size(), to);
    check_mentions(error_of([&] { parse_instance(broken, "x.json"); }), message);
  }
  check_mentions(error_of([] { parse_instance(std::string(100'000, '['), "x.json"); }), "deeply");
}

TEST_CASE("the independent family spans its ranges, and its figures are uncorrelated") {
  const Catalog catalog = generate_catalog({.family = Family::independent, .subsystems = 2500});
  std::vector<double> reliabilities;
  std::vector<double> costs;
  double covariance = 0;
  for (const Subsystem& subsystem : catalog.subsystems) {
    for (const Component& component : subsystem.components) {
      reliabilities.push_back(component.reliability.works());
      costs.push_back(component.amounts[0].to_double());
      covariance += (reliabilities.back() - 0.845) * (costs.back() - 5.5) / 10'000;
    }
  }
  CHECK(close(std::ranges::min(reliabilities), 0.7, 1e-15));
  CHECK(close(std::ranges::max(reliabilities), 0.99, 1e-15));
  CHECK(std::ranges::min(costs) == 1);
  CHECK(std::ranges::max(costs) == 10);
  // The two deviations are 0.084 and 2.6, and 0.03 is three standard errors.
  CHECK(std::abs(covariance / 0.084 / 2.6) < 0.03);
}

}  // namespace
}  // namespace rap::test
