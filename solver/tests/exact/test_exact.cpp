#include <algorithm>
#include <future>
#include <thread>

#include "constants/tuning.hpp"
#include "helpers.hpp"
#include "on_cbc.hpp"
#include "support/csv.hpp"
#include "support/files.hpp"

namespace rap::test {
namespace {

/// Each limit is `per_subsystem` for every subsystem, a little more for each further resource.
Problem generated(const GenerateOptions& options, int per_subsystem, int max_units = 8) {
  Catalog catalog = generate_catalog(options);
  Rules rules{.max_units = max_units};
  int limit = per_subsystem * options.subsystems;
  for (const std::string& resource : catalog.resources)
    rules.limits.push_back({resource, limit += 3});
  return {std::move(catalog), std::move(rules)};
}

/// Far too slow to finish: eight resources of six decimals, all binding.
Problem hard_problem() { return generated({Family::split, 300, 6, 8, 0.7, 6, 1}, 12); }

/// A dense table over both integer limits, built one unit at a time.
double loss_by_table(const Problem& problem, int max_units) {
  const auto whole = [](const Decimal& amount) {
    return static_cast<std::size_t>(amount.to_double());
  };
  const std::size_t width = whole(problem.limits()[1].value_or(0)) + 1;
  std::vector<double> best((whole(problem.limits()[0].value_or(0)) + 1) * width);
  for (const Subsystem& subsystem : problem.subsystems()) {
    std::vector<double> next(best.size(), kInfinity);
    const auto add = [&](const auto& self, std::size_t from, int units, std::size_t cost,
                         std::size_t weight, double fails) -> void {
      const double loss = -std::log1p(-fails);
      for (std::size_t row = cost * width; units > 0 && row < best.size(); row += width) {
        for (std::size_t w = weight; w < width; ++w)
          next[row + w] = std::min(next[row + w], best[row - cost * width + w - weight] + loss);
      }
      for (std::size_t j = from; units < max_units && j < subsystem.components.size(); ++j) {
        const Component& c = subsystem.components[j];
        self(self, j, units + 1, cost + whole(c.amounts[0]), weight + whole(c.amounts[1]),
             fails * c.reliability.fails());
      }
    };
    add(add, 0, 0, 0, 0, 1);
    best = std::move(next);
  }
  return best.back();
}

TEST_CASE("all 52 known optima") {
  const std::string text = read_file(RAP_INSTANCES "/computed/optima.csv");
  int rows = 0;
  for (CsvReader row = find_header(text, "optima", {"catalog"}); row.next(); ++rows) {
    CAPTURE(row.line());
    const Result result = solve_exact({instance(row.cells()[0]),
                                       {.limits = {{"cost", Decimal::parse(row.cell(1))},
                                                   {"weight", Decimal::parse(row.cell(2))}}}});
    CHECK(result.status == Status::optimal);
    CHECK(std::abs(reliability_of(result) - Decimal::parse(row.cell(3)).to_double()) < 1e-11);
  }
  CHECK(rows == 52);
}

TEST_CASE("a host is polled on its own thread alone, and can stop the solve from there") {
  const Problem two_threads = generated({Family::rising, 1000, 4, 2, 0.7, 0, 1}, 12);
  std::atomic<bool> stop = false;
  std::atomic<int> own = 0;
  std::atomic<int> foreign = 0;
  const auto count = [&, host = std::this_thread::get_id()] {
    ++(std::this_thread::get_id() == host ? own : foreign);
  };
  CHECK(solve_exact(two_threads, {.control = {.on_poll = count}}).status == Status::optimal);
  CHECK(own > 0);
  CHECK(foreign == 0);
  const Control stopping{.interrupt = &stop, .on_poll = [&] { stop = true; }};
  CHECK(solve_exact(two_threads, {.control = stopping}).status == Status::interrupted);
}

TEST_CASE("Fyffe, Hines and Lee's own optimum, without mixing") {
  const Result result = solve_exact(
      {instance("fyffe"), {.limits = {{"cost", 130}, {"weight", 170}}, .mixing = false}});
  CHECK(std::abs(reliability_of(result) - 0.9700) < 5e-5);
  CHECK(solution_of(result).evaluation.resources[0] == 119);
}

TEST_CASE("the published frontier of 6,112 points") {
  CHECK(trace_frontier({instance("taboada-coit"), {.max_units = 7}}, {"cost", "weight"})
            .points.size() == 6112);
}

TEST_CASE("textbook cases") {
  const auto solve = [](const std::string& rows, int limit, std::optional<int> max_units) {
    return solve_exact({catalog_from("subsystem,component,reliability,cost\n" + rows),
                        {.limits = {{"cost", limit}}, .max_units = max_units}});
  };
  const Result first = solve("1,a,.9,30\n2,a,.8,15\n3,a,.5,20", 105, {});
  CHECK(solution_of(first).design == Design{{1}, {2}, {2}});
  CHECK(reliability_of(first) == 0.648);
  const Result second = solve("1,a,.99,150\n2,a,.98,220\n3,a,.995,100", 800, {});
  CHECK(solution_of(second).design == Design{{1}, {2}, {2}});
  CHECK(std::abs(reliability_of(second) - 0.98957926) < 5e-9);
  CHECK(reliability_of(solve("A,1,.6,1\nA,2,.8,2\nA,3,.9,3\nB,1,.7,3\nB,2,.8,5\nB,3,.9,6\nC,1,.5,"
                             "2\nC,2,.7,4\nC,3,.9,5",
                             10, 1)) == 0.504);
}

TEST_CASE("mid-sized problems agree with CBC") {
  for (std::uint64_t seed = 0; seed < trials(24); ++seed) {
    CAPTURE(seed);
    const Problem problem = generated({static_cast<Family>(seed % 3), 15, 4, seed % 4 == 0 ? 3 : 2,
                                       0.7, seed % 2 == 0 ? 0 : 2, seed},
                                      8 + static_cast<int>(seed % 5), 5);
    CHECK(close(loss_of(solve_exact(problem)), loss_on_cbc(problem), 1e-8));
  }
}

TEST_CASE(
    "many options of the hard kind, where the search splits on units, agree with a dense table") {
  for (std::uint64_t seed = 0; seed < trials(10); ++seed) {
    CAPTURE(seed);
    const Problem problem =
        generated({Family::opposed, 10, 9, 2, 0.7, 0, seed}, 14 + static_cast<int>(seed), 3);
    CHECK(close(loss_of(solve_exact(problem)), loss_by_table(problem, 3), 1e-10));
  }
}

TEST_CASE("one subsystem with many options, where the limit itself must bound the listing") {
  const Problem problem(generate_catalog({.subsystems = 1, .options = 40, .r_min = 0.05}),
                        {.limits = {{"cost", 500}}, .max_units = 9});
  // One subsystem is an unbounded knapsack on strength, which a table over units and cost solves.
  std::vector<double> strength(501);
  for (int unit = 0; unit < 9; ++unit) {
    for (std::size_t cost = 500; cost > 0; --cost) {
      for (const Component& component : problem.subsystems()[0].components) {
        const auto price = static_cast<std::size_t>(component.amounts[0].to_double());
        if (price <= cost)
          strength[cost] = std::max(
              strength[cost], strength[cost - price] - std::log(component.reliability.fails()));
      }
    }
  }
  CHECK(close(solution_of(solve_exact(problem)).evaluation.unreliability, std::exp(-strength[500]),
              1e-12));
}

TEST_CASE("larger k-out-of-n subsystems, stock and constraints agree with CBC") {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    Catalog catalog = generate_catalog({static_cast<Family>(seed % 3), 8, 4, 2, 0.6, 0, seed});
    for (std::size_t i = 0; i < catalog.subsystems.size(); ++i) {
      catalog.subsystems[i].required = 1 + static_cast<int>(i);
      catalog.subsystems[i].components[(i + seed) % 4].stock = 2;
    }
    const auto constraints = parse_constraints(
        seed % 2 == 0 ? "8.1 - 7.4 = 0\n1.1 + 2.1 + 3.1 <= 2" : "", "rules", catalog);
    const Problem problem(
        catalog,
        {.limits = {{"cost", 260}, {"weight", 270}}, .max_units = 12, .constraints = constraints});
    CHECK(close(loss_of(solve_exact(problem)), loss_on_cbc(problem), 1e-8));
  }
}

TEST_CASE("many equalities give the knapsack's optimum, by clusters and when handed over to CBC") {
  const Catalog catalog = generate_catalog({.family = Family::split, .subsystems = 30});
  const auto name = [](int k) {
    return std::to_string(k % 120 / 4 + 1) + "." + std::to_string(k % 4 + 1);
  };
  std::string lines;
  for (int k = 0; k < 40; ++k) lines += name(7 * k) + " - " + name(7 * k + 53) + " = 0\n";
  const Problem problem(catalog, {.limits = {{"cost", 270}, {"weight", 270}},
                                  .max_units = 4,
                                  .constraints = parse_constraints(lines, "rules", catalog)});
  const Tuning impatient{.least_constraints_for_clusters = 41, .work_before_handover = 100};
  const Result handed_over = solve_exact(problem, {.tuning = &impatient});
  CHECK(handed_over.route.back().method == "CBC");
  const Result own = solve_exact(problem);
  CHECK(own.route.back().method != "CBC");
  for (const Result* result : {&handed_over, &own}) {
    CHECK(result->status == Status::optimal);
    CHECK(close(loss_of(*result), loss_on_cbc(problem), 1e-8));
  }
}

TEST_CASE("beside a subsystem that cannot improve, a huge budget is not spent for nothing") {
  Catalog catalog = generate_catalog({.options = 8});
  catalog.subsystems[0].max_units = 1;
  const Result result = solve_exact({catalog, {.limits = {{"cost", 20'000}, {"weight", 20'000}}}});
  CHECK(result.status == Status::optimal);
  CHECK(close(reliability_of(result), catalog.subsystems[0].components.back().reliability.works(),
              1e-11));
  CHECK(solution_of(result).evaluation.resources[0] < 5000);
}

TEST_CASE("spare units are not dropped below a demand, even if they never work") {
  const Catalog catalog = parse_catalog(
      "subsystem,component,reliability,cost,demand,capacity\na,x,0,1,0.9,0.8\nb,y,0.75,1,,\n",
      "file");
  const Problem problem(catalog,
                        {.limits = {{"cost", 9}},
                         .max_units = 2,
                         .structure = parse_structure("system = a | b\n", "file", catalog)});
  const Tuning hasty{.work_without_prices = 0, .work_on_ties = 0};
  CHECK(solution_of(solve_exact(problem, {.tuning = &hasty})).design == Design{{2}, {2}});
}

TEST_CASE("the unit of a resource changes nothing") {
  Catalog catalog = instance("fyffe");
  for (Subsystem& subsystem : catalog.subsystems) {
    for (Component& component : subsystem.components) {
      component.amounts = {
          Decimal(component.amounts[0].mantissa() * 7, component.amounts[0].exponent() + 6),
          Decimal(component.amounts[1].mantissa(), component.amounts[1].exponent() - 4)};
    }
  }
  const Problem scaled(catalog,
                       {.limits = {{"cost", Decimal(916, 6)}, {"weight", Decimal(1915, -5)}}});
  CHECK(IntegerProblem(scaled).rows()[0].capacity == 130);
  CHECK(solution_of(solve_exact(scaled)).design == solution_of(solve_exact(fyffe(191))).design);
}

TEST_CASE("a long system whose reliability underflows, solved on two threads") {
  // 4,000 subsystems at 0.5 and money for 1,000 spares: no subsystem gets two of them.
  std::string text = "subsystem,component,reliability,cost\n";
  for (int i = 0; i < 4000; ++i)
    text += std::to_string(i) + ",a," + (i % 4 == 0 ? "0.4" : "0.5") + ",1\n";
  const Result result = solve_exact({catalog_from(text), {.limits = {{"cost", 5000}}}});
  CHECK(reliability_of(result) == 0);
  CHECK(close(loss_of(result), -1000 * std::log(0.64) - 3000 * std::log(0.5), 1e-12));
}

TEST_CASE("budgets far beyond need") {
  const auto solve = [](int limit) {
    return solve_exact({instance("fyffe"), {.limits = {{"cost", limit}, {"weight", limit}}}});
  };
  CHECK(solution_of(solve(3000)).evaluation.unreliability < 1e-35);
  CHECK(solve(1'000'000).status == Status::optimal);
  CHECK(solution_of(solve(1'000'000)).evaluation.unreliability < 1e-298);
}

TEST_CASE("a free component is refused, unless more of it cannot help") {
  const auto solve = [](const std::string& reliability) {
    return solve_exact(
        {catalog_from("subsystem,component,reliability,cost\ns,a," + reliability + ",0"),
         {.limits = {{"cost", 1}}}});
  };
  check_mentions(error_of([&] { solve("0.9"); }), "component 'a' of subsystem 's' is free");
  CHECK(solution_of(solve("1")).design == Design{{1}});
  CHECK(reliability_of(solve("0")) == 0);
}

TEST_CASE("a target needs no limit on its resource, and is met exactly at the boundary") {
  const Problem problem(catalog_from("subsystem,component,reliability,cost\ns,a,0.9,2"), {});
  CHECK(solution_of(solve_cheapest(problem, Probability::parse("0.999"), "cost")).design ==
        Design{{3}});
  const Result short_of =
      solve_cheapest(problem.with_limit(0, 5), Probability::parse("0.999"), "cost");
  CHECK(short_of.status == Status::infeasible);
  check_mentions(short_of.notes.at(0), "the most that the limits allow is 0.99, at cost 4");
}

TEST_CASE("a stopped search gives a design and a bound") {
  const Problem problem = hard_problem();
  const Result timed = solve_exact(problem, {.control = {.time_limit = 1.5}});
  const Result squeezed = solve_exact(problem, {.memory_limit = 3 << 20});
  std::atomic<bool> stop = false;
  const Result interrupted = solve_exact(
      problem, {.control = {.interrupt = &stop, .on_progress = [&](const Progress& progress) {
                              stop = progress.reliability.has_value();
                            }}});
  CHECK(timed.status == Status::time_limit);
  CHECK(squeezed.status == Status::memory_limit);
  CHECK(interrupted.status == Status::interrupted);
  for (const Result* result : {&timed, &squeezed, &interrupted}) {
    CHECK(result->upper_bound >= std::max(reliability_of(squeezed), reliability_of(interrupted)));
  }
  CHECK(squeezed.upper_bound < 1.01 * reliability_of(squeezed));
}

TEST_CASE("the bound holds wherever the search is stopped") {
  const Problem problem = generated({Family::split, 60, 4, 4, 0.7, 2, 3}, 10);
  const double optimum = reliability_of(solve_exact(problem));
  int stopped = 0;
  for (std::size_t bytes = 160'000; bytes < 1'000'000; bytes += bytes / 8) {
    const Result result = solve_exact(problem, {.memory_limit = bytes});
    stopped += result.status == Status::memory_limit && result.upper_bound < 1 ? 1 : 0;
    CHECK(result.upper_bound >= optimum);
    CHECK((!result.solution || reliability_of(result) <= optimum));
  }
  CHECK(stopped > 0);
}

TEST_CASE("both methods may be called from several threads") {
  const Problem problem = fyffe(174);
  const Design expected = solution_of(solve_exact(problem)).design;
  std::vector<std::future<Result>> results(8);
  for (std::size_t k = 0; k < results.size(); ++k) {
    results[k] = std::async(std::launch::async, [&, k] {
      return k % 2 == 0 ? solve_exact(problem) : solve_p6(problem);
    });
  }
  for (auto& result : results) CHECK(solution_of(result.get()).design == expected);
}

}  // namespace
}  // namespace rap::test
