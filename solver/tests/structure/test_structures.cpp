#include <algorithm>
#include <array>

#include "exact/search.hpp"
#include "helpers.hpp"
#include "problem/layout.hpp"
#include "trials/random_structure.hpp"
#include "trials/tunings.hpp"

namespace rap::test {
namespace {

Catalog catalog_of(const std::vector<std::string>& names) {
  Catalog catalog;
  for (const std::string& name : names)
    catalog.subsystems.push_back({name, {{"x", Probability::parse("0.9"), {}}}});
  return catalog;
}

TEST_CASE("the checker, the modules and the importances agree with a sum over subsets") {
  for (std::uint64_t seed = 0; seed < trials(1000); ++seed) {
    Dice dice(seed);
    const RandomStructure structure = random_structure(dice, 4 + seed % 7);
    INFO(structure.text);
    Catalog catalog;
    std::vector<double> losses;
    for (std::size_t i = 0; i < 4 + seed % 7; ++i) {
      const Probability unit = Probability::parse("0." + std::to_string(dice.between(100, 999)));
      catalog.subsystems.push_back({"s" + std::to_string(i), {{"x", unit, {}}}});
      losses.push_back(-std::log(unit.works()));
    }
    const Problem problem(
        catalog, {.max_units = 1, .structure = parse_structure(structure.text, "file", catalog)});
    const Solution solution = solution_of(solve_exact(problem));
    std::vector<int> copies(structure.blocks.size(), 1);
    const std::vector<std::string>& blocks = problem.structure().value().copied_blocks();
    for (std::size_t k = 0; k < blocks.size(); ++k)
      copies.at(std::stoul(blocks[k].substr(1))) = solution.design.back()[k];
    const auto loss_at = [&](const std::vector<double>& own) {
      std::vector<RandomStructure::Sides> sides(own.size());
      std::ranges::transform(own, sides.begin(), RandomStructure::sides_at);
      return structure.loss(sides, copies);
    };
    REQUIRE(close(-solution.evaluation.log_reliability, loss_at(losses), 1e-12));
    const std::vector<SubsystemFigures> figures = subsystem_figures(problem, solution.design);
    for (const std::size_t i : structure.blocks.front().subsystems) {
      const auto with = [&](std::vector<double> changed, double loss) {
        changed[i] = loss;
        return std::exp(-loss_at(changed));
      };
      REQUIRE(std::abs(figures[i].importance - (with(losses, 0) - with(losses, INFINITY))) < 1e-13);
      REQUIRE(figures[i].single_point_of_failure ==
              (with(std::vector<double>(losses.size()), INFINITY) == 0));
    }
  }
}

TEST_CASE("prices and the limits alone find the same optimum on larger structures") {
  for (std::uint64_t seed = 0; seed < trials(24); ++seed) {
    CAPTURE(seed);
    const auto topology = static_cast<Topology>(seed % 4);
    const GenerateOptions options{static_cast<Family>(seed % 3),
                                  std::array{8, 8, 10, 9}[seed % 4],
                                  3,
                                  2,
                                  0.7,
                                  static_cast<int>(seed / 12),
                                  seed};
    const Catalog catalog = generate_catalog(options);
    const std::string text = generate_structure(topology, options);
    const int limit = options.subsystems * (5 + static_cast<int>(seed % 3));
    const IntegerProblem problem({catalog,
                                  {.limits = {{"cost", limit}, {"weight", limit}},
                                   .max_units = topology == Topology::bridges ? 2 : 4,
                                   .structure = parse_structure(text, "file", catalog)}});
    const double by_prices = search_with({.work_without_prices = 0}, problem).loss;
    if (problem.modules() == 1) {
      CHECK(close(by_prices, search_with({.work_without_prices = Watch::kNoLimit}, problem).loss,
                  1e-10));
    } else {
      const Frontier all = trace_frontier(problem.problem(), {"cost"});
      CHECK(close(by_prices, -all.points.back().evaluation.log_reliability, 1e-10));
    }
  }
}

TEST_CASE("modules are found however a structure is written") {
  const auto kinds = [](const std::string& text, int count) {
    std::vector<std::string> names;
    for (int k = 1; k <= count; ++k) names.push_back(std::to_string(k));
    const Structure structure = parse_structure(text, "file", catalog_of(names));
    std::string found;
    const auto describe = [&](const auto& self, const Module& module) -> void {
      found += "x&|cn"[static_cast<int>(module.kind)];
      for (const Module& child : module.children) self(self, child);
    };
    for (const Module& module : structure.layout().series) describe(describe, module);
    std::ranges::sort(found);
    return found;
  };
  CHECK(kinds("in -> 3 -> 1 -> 2 -> out", 3) == "xxx");
  CHECK(kinds("system = 1 & 3 & 5 | 2 & 4 & 5 | 1 & 4 & 5 | 2 & 3 & 5", 5) == "xxxxx||");
  CHECK(kinds("in -> 1 -> 2 -> 6\nin -> 3 -> 4 -> 6\n1 -> 5 -> 4\n3 -> 5 -> 2\n6 -> out", 6) ==
        "nxxxxxx");
}

TEST_CASE("a stopped search on a network gives a design and a valid bound") {
  const GenerateOptions options{.family = Family::split, .subsystems = 11, .options = 3};
  const Catalog catalog = generate_catalog(options);
  const Problem problem(
      catalog, {.limits = {{"cost", 90}, {"weight", 90}},
                .structure = parse_structure(generate_structure(Topology::ladder, options), "file",
                                             catalog)});
  const double optimum = reliability_of(solve_exact(problem));
  int stopped = 0;
  for (std::size_t bytes = 20'000; bytes < 20'000'000; bytes *= 2) {
    const Result result = solve_exact(problem, {.memory_limit = bytes});
    stopped += result.status == Status::memory_limit && result.solution ? 1 : 0;
    CHECK(result.upper_bound >= optimum);
  }
  CHECK(stopped > 0);
}

TEST_CASE("a faulty structure names its line and cause") {
  const Catalog catalog = catalog_of({"a", "b", "main pump"});
  const auto error = [&](const std::string& text) {
    return error_of([&] { parse_structure(text, "file", catalog); });
  };
  CHECK(error("# remark\r\nsystem = (a\n  | b)  # why\n  & 2 of 2..3 copies of \"main pump\"") ==
        "no error");
  const std::vector<std::pair<std::string, std::string>> cases{
      {"x = a & b\nsystem = x | c", "file:2: 'c' is neither a subsystem"},
      {"\nsystem = a | b", "file:2: the structure never uses subsystem 'main pump'"},
      {"in -> a -> b\n\"main pump\" -> out", "file:1: no path leads from 'in' to 'out'"},
      {"in -> a -> b -> out\na -> \"main pump\"",
       "file:2: no path from 'in' to 'out' passes through 'main pump'"},
      {"system = x\nx = a & y\ny = b | x", "file:3: the formula 'x' refers to itself"},
      {"system = a & 2 copies of x\nx = a | b | \"main pump\"", "file:1: 'a' is in a copied block"},
      {"system = a & main pump", "at 'pump'; put a name with spaces in quotes"},
      {"system = 3 of (a, b)", "3 of only 2"},
      {"system = 2 of 1..3 copies of a", "K <= M <= N"},
      {"system = a\nsystem = b", "file:2: 'system' is also defined on line 1"},
      {"system = a\nin -> b -> out", "not both"},
      {"system = a\nx = b", "file:2: the system never uses the formula 'x'"},
      {"a = b\nsystem = a", "'a' is a subsystem"},
      {"in -> a <-> b", "expected an operator"},
      {"in -> j -- a -> out",
       "file:1: 'j' is neither a subsystem of the catalog nor a formula; declare"},
      {"junction j\njunction k, j", "file:2: the junction 'j' is also declared on line 1"},
      {"in -> b -> out\njunction a", "file:2: 'a' is a subsystem, so it cannot name a junction"},
      {"junction out", "give a junction another name"},
      {"junction j\nsystem = a", "file:1: junctions join arrows"},
      {"in -> a -> out\njunction j", "file:2: no path from 'in' to 'out' passes through 'j'"},
      {"junction j\nin -- j -- out\nj -- a", "file:2: junctions alone lead from 'in' to 'out'"},
      {"junction j\nx = a & j\nin -> j -> x -> out",
       "file:2: 'j' is a junction, which has no place"},
      {"out -- in", "would never fail"},
      {"system = a -- b", "expected an operator"},
      {"x = a", "no formula named 'system'"},
      {"system = (a", "expected ')' before the end"},
      {"system = " + std::string(100'000, '(') + "a", "nested more than 100 deep"}};
  for (const auto& bad : cases) check_mentions(error(bad.first), bad.second);
}

TEST_CASE("names with two hyphens, and the name junction, stay names") {
  const Catalog catalog = catalog_of({"a--1", "junction", "--"});
  for (const char* text : {"in -> x--y -> junction -> out\nx--y = a--1 & --",
                           "in -> a--1\njunction -> --\n-- -> out\na--1 -> junction"})
    CHECK(parse_structure(text, "file", catalog).is_series());
}

TEST_CASE("a structure whose diagram is too wide is refused") {
  std::vector<std::string> names;
  std::string text = "system = s0";
  Dice dice(1);
  for (int k = 0; k < 120; ++k) {
    names.push_back("s" + std::to_string(k));
    text += " | " + names.back() + " & s" + std::to_string(dice.below(120)) + " & s" +
            std::to_string(dice.below(120));
  }
  check_mentions(error_of([&] { parse_structure(text, "file", catalog_of(names)); }),
                 "file:1: the structure is too tangled");
}

}  // namespace
}  // namespace rap::test
