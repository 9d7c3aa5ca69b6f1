#include <algorithm>
#include <array>
#include <numbers>
#include <numeric>

#include "helpers.hpp"
#include "modules/module_lister.hpp"
#include "trials/random_problem.hpp"

namespace rap::test {
namespace {

/// One subsystem of one component, from the columns that follow its names.
Problem single(const std::string& headings, const std::string& cells,
               std::optional<double> mission = {}) {
  return {catalog_from("subsystem,component," + headings + "\ns,a," + cells, {mission}), {}};
}

/// By the checker, and by the scheme, which must agree.
double failure_of(const Problem& problem, const std::vector<int>& counts) {
  const Evaluation evaluation = check(problem, {counts});
  CHECK(close(subsystem_loss(problem.subsystems()[0], counts), -evaluation.log_reliability, 1e-11));
  return evaluation.unreliability;
}

/// The chain on the number of failed units, from none failed, by small Runge-Kutta steps.
std::vector<double> integrate(int k, int n, double rate, double d, double p, double repair,
                              double time) {
  using State = std::vector<double>;
  const auto top = static_cast<std::size_t>(repair > 0 ? n : n - k);
  const auto step = [&](const State& base, const State& at, double dt) {
    State next = base;
    for (std::size_t j = 0; j <= top; ++j) {
      const int working = n - static_cast<int>(j);
      const double running = rate * std::min(k, working) * at[j] * dt;
      const double waiting = rate * d * std::max(0, working - k) * at[j] * dt;
      const double mended = repair * static_cast<double>(j) * at[j] * dt;
      next[j] -= running + waiting + mended;
      if (j < top) next[j + 1] += p * running + waiting;
      if (j > 0) next[j - 1] += mended;
    }
    return next;
  };
  constexpr int kSteps = 20'000;
  State state(top + 1);
  state[0] = 1;
  for (int s = 0; s < kSteps; ++s) {
    State at = state;
    for (const int part : {4, 3, 2, 1}) at = step(state, at, time / kSteps / part);
    state = at;
  }
  state.resize(static_cast<std::size_t>(n - k) + 1);
  return state;
}

TEST_CASE("standby at a constant rate, and with repair, agrees with a Markov chain") {
  const auto down = [](const std::vector<double>& up) {
    return 1 - std::reduce(up.begin(), up.end());
  };
  for (const std::string d : {"0", "0.3", "1"}) {
    for (const auto& [k, n] : {std::pair{1, 1}, {1, 3}, {3, 5}}) {
      const std::string settings = std::to_string(k) + ",warm," + d;
      const Problem mission =
          single("failure_rate,required,standby,dormancy,switch", "0.4," + settings + ",0.9", 2);
      CHECK(close(failure_of(mission, {n}), down(integrate(k, n, 0.4, std::stod(d), 0.9, 0, 2)),
                  1e-9));
      const Problem repaired = single("mtbf,mttr,required,standby,dormancy", "2.5,1," + settings);
      CHECK(close(failure_of(repaired, {n}), down(integrate(k, n, 0.4, std::stod(d), 1, 1, 50)),
                  1e-9));
    }
  }
}

/// Within four standard errors of the share of trials that fail.
template <typename Fails>
void check_by_simulation(double failure, Fails fails) {
  constexpr int kTrials = 200'000;
  Dice dice(1);
  const auto uniform = [&] { return (static_cast<double>(dice.below(1UL << 52)) + 0.5) / 0x1p52; };
  int failed = 0;
  for (int trial = 0; trial < kTrials; ++trial) failed += fails(uniform) ? 1 : 0;
  CHECK(failure > 0.01);
  CHECK(failure < 0.99);
  CHECK(std::abs(1.0 * failed / kTrials - failure) <
        4 * std::sqrt(failure * (1 - failure) / kTrials));
}

TEST_CASE("cold Weibull spares agree with a simulation, also at ten times the scale") {
  struct Case {
    double shape;
    double time;
    int k;
    int n;
  };
  for (const Case& c : {Case{1.8, 1.2, 1, 2}, Case{0.6, 2, 3, 9}, Case{1.8, 10, 2, 25},
                        Case{0.7, 10, 1, 10}, Case{3.5, 2, 5, 15}}) {
    CAPTURE(c.shape);
    const Problem problem =
        single("weibull_scale,weibull_shape,required,standby,switch",
               "1," + std::to_string(c.shape) + "," + std::to_string(c.k) + ",cold,0.99", c.time);
    check_by_simulation(failure_of(problem, {c.n}), [&](auto uniform) {
      int spares = c.n - c.k;
      for (int position = 0; position < c.k; ++position) {
        for (double age = 0; (age += std::pow(-std::log(uniform()), 1 / c.shape)) < c.time;) {
          if (spares-- == 0 || uniform() > 0.99) return true;
        }
      }
      return false;
    });
  }
}

TEST_CASE("the renewal sum has the digits of closed forms, or is refused") {
  // Two lives of shape 2 add up to less than t with this chance.
  for (const double t : {0.3, 1.0, 4.0, 10.0}) {
    const double survives = std::exp(-t * t) + std::sqrt(std::numbers::pi / 2) * t *
                                                   std::exp(-t * t / 2) *
                                                   std::erf(t / std::sqrt(2));
    const Problem problem = single("weibull_scale,weibull_shape,standby", "1,2,cold", t);
    CHECK(close(subsystem_loss(problem.subsystems()[0], {2}), -std::log(survives), 1e-11));
    CHECK(close(check(problem, {{2}}).reliability, survives, 1e-12));
  }
  CHECK(close(
      failure_of(single("weibull_scale,weibull_shape,standby", "1,1.0000000000001,cold", 10), {45}),
      failure_of(single("mtbf,standby", "1,cold", 10), {45}), 1e-10));
  check_mentions(
      error_of([] { single("weibull_scale,weibull_shape,standby", "1,4,cold", 10); }),
      "parts.csv:2: subsystem 's': the Weibull renewal sum of 'a' cannot be found to 1e-9");
}

TEST_CASE("the renewal integrals agree with the checker's series, up to the largest exposure") {
  for (const double shape : {0.3, 0.9, 1.25, 2.0, 3.0, 1.23456789, 30.0}) {
    for (const double exposure : {0.3, 15.0, shape == 3 ? 314.0 : 60.0}) {
      const double time = std::min(100.0, std::pow(exposure, 1 / shape));
      for (const std::string spares : {"1,1", "2,0.99"}) {
        INFO(shape, " ", time, " ", spares);
        const Problem problem = single(
            "weibull_scale,weibull_shape,standby,required,switch",
            "1," + Decimal(std::llround(shape * 1e8), -8).to_string() + ",cold," + spares, time);
        for (const int n : {2, 3 + static_cast<int>(2 * time)})
          CHECK(close(subsystem_loss(problem.subsystems()[0], {n}),
                      -check(problem, {{n}}).log_reliability, 1e-11));
      }
    }
  }
}

TEST_CASE("a large fleet's table of supplies agrees with the checker") {
  const Problem problem = single("reliability,capacity,demand,common_cause",
                                 "0.93,30,900,0.01\n,b,0.96,32,,\n,c,0.94,45,,\n,d,0.9,41,,");
  for (const int each : {6, 7, 9, 14}) {
    const std::vector<int> counts{each, each + 1, each, each - 1};
    CHECK(close(subsystem_loss(problem.subsystems()[0], counts),
                -check(problem, {counts}).log_reliability, 1e-12));
  }
}

TEST_CASE("common causes and capacities agree with a simulation") {
  const Problem problem =
      single("reliability,capacity,demand,common_cause", "0.8,0.4,1,0.3\n,b,0.7,0.35,,");
  check_by_simulation(failure_of(problem, {3, 2}), [](auto uniform) {
    int supplied = 0;
    for (const auto& [reliability, capacity, count] : {std::tuple{0.8, 40, 3}, {0.7, 35, 2}}) {
      const double rate = -std::log(reliability);
      const double struck_at = -std::log(uniform()) / (0.3 * rate);
      for (int unit = 0; unit < count; ++unit) {
        if (std::min(struck_at, -std::log(uniform()) / (0.7 * rate)) > 1) supplied += capacity;
      }
    }
    return supplied < 100;
  });
  const Problem tenths = single("reliability,capacity,demand", "1,0.1,0.3");
  CHECK(check(tenths, {{3}}).reliability == 1);
  CHECK(check(tenths, {{2}}).violations.at(0) ==
        "subsystem 's' has a capacity of 0.2 for a demand of 0.3");
}

TEST_CASE("unreliability keeps its digits near 1e-15 and far below") {
  // The leading terms of each series, with q = 1e-8 or 1e-40.
  for (const std::string text : {"1e-8", "1e-40"}) {
    const double q = std::stod(text);
    const auto near = [](double value, double expected) { return close(value, expected, 1e-7); };
    CHECK(near(failure_of(single("unreliability,standby", text + ",cold"), {2}), q * q / 2));
    CHECK(near(failure_of(single("unreliability,standby,dormancy", text + ",warm,0.5"), {2}),
               0.75 * q * q));
    CHECK(near(failure_of(single("unreliability,standby,switch", text + ",cold,0.9999999"), {4}),
               q * 1e-7));
    CHECK(near(failure_of(single("mtbf,mttr,standby", "1," + text + ",cold"), {2}), q * q / 2));
    CHECK(near(failure_of(single("unreliability,common_cause", text + ",1e-7"), {4}), q * 1e-7));
    CHECK(near(failure_of(single("unreliability,capacity,demand", text + ",2,3"), {3}), 3 * q * q));
    CHECK(near(
        failure_of(single("weibull_scale,weibull_shape,standby", "1,2,cold", std::sqrt(q)), {2}),
        q * q / 6));
  }
}

TEST_CASE("the adaptive bound drops no mixture that is within the cap") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    Catalog catalog = generate_catalog({Family::split, 1, 4, 2, 0.6, 1, seed});
    Subsystem& subsystem = catalog.subsystems[0];
    if (seed % 3 == 0) subsystem.common_cause = Decimal(dice.between(1, 30), -3);
    if (seed % 2 == 0) subsystem.required = dice.between(2, 8);
    if (seed % 2 == 1) subsystem.demand = dice.between(100, 400);
    for (Component& component : subsystem.components) component.capacity = dice.between(30, 90);
    subsystem.components[seed % 4].stock = 5;
    const IntegerProblem problem({catalog,
                                  {.limits = {{"cost", 1000}, {"weight", 1000}},
                                   .max_units = 14 + static_cast<int>(seed % 8)}});
    Watch watch({});
    const Menu all = list_all(problem, {}, watch);
    const std::vector<double> prices{std::pow(10, -dice.between(3, 8)),
                                     seed % 5 == 0 ? 0 : std::pow(10, -dice.between(3, 8))};
    std::vector<double> costs;
    for (std::size_t item = 0; item < all.count(); ++item) {
      const Amount* use = all.points().use(item);
      costs.push_back(all.points().loss[item] + prices[0] * static_cast<double>(use[0]) +
                      prices[1] * static_cast<double>(use[1]));
    }
    std::ranges::sort(costs);
    const double cap = costs.at(20) * (1 + 1e-10);
    Lister lister(problem, {}, watch);
    Menu few(2);
    lister.list(0, prices, cap, few);
    CHECK(std::ssize(few.points().loss) == std::ranges::upper_bound(costs, cap) - costs.begin());
    CHECK(close(lister.cheapest(0, prices, kInfinity, few), costs.front(), 1e-11));
  }
}

TEST_CASE("where more units stop helping, a huge budget is not spent") {
  for (const auto& [column, cells, floor] :
       {std::tuple{"common_cause", "0.1", 1 - std::pow(0.9, 0.1)},
        {"standby,switch", "cold,0.9", 1 - std::pow(0.9, 0.1)}}) {
    const Problem problem =
        single(std::string("reliability,cost,") + column, std::string("0.9,1,") + cells);
    const Solution solution = solution_of(solve_exact(problem.with_limit(0, 100'000)));
    CHECK(close(solution.evaluation.unreliability, floor, 1e-11));
    CHECK(solution.design[0][0] < 20);
    CHECK(solve_cheapest(problem, Probability::parse("0.999"), "cost").status ==
          Status::infeasible);
  }
}

TEST_CASE("a combination with no formula, or a value out of range, is refused by name") {
  const std::vector<std::array<std::string, 3>> cases{
      {"reliability,standby,common_cause", "0.9,cold,0.1",
       "cold standby has no formula with common_cause"},
      {"reliability,standby,demand,capacity", "0.9,best,2,1",
       "best standby has no formula with demand"},
      {"reliability,standby", "0.9,warm", "warm standby needs a dormancy"},
      {"availability,standby", "0.9,cold", "no formula for a bare availability"},
      {"mtbf,mttr,standby,switch", "9,1,cold,0.9", "no formula for a switch below 1"},
      {"reliability,required,demand,capacity", "0.9,2,2,1", "demand takes the place of required"},
      {"reliability,standby", "0.9,lukewarm", "standby: 'lukewarm' is not active"},
      {"reliability,standby,switch", "0.9,cold,1.5", "switch: '1.5' is outside [0, 1]"},
      {"reliability,standby,dormancy", "0.9,warm,-0.1", "dormancy: '-0.1' is outside [0, 1]"},
      {"reliability,common_cause", "0.9,10", "common_cause: '10' is outside [0, 1]"},
      {"reliability,demand,capacity", "0.9,0,1", "demand: must be above 0"},
      {"mtbf,mttr", "9,-1", "mttr: '-1' is negative"},
      {"unreliability", "2", "unreliability: '2' is outside [0, 1]"}};
  for (const auto& bad : cases) {
    const std::string error = error_of([&] { single(bad[0], bad[1]); });
    check_mentions(error, "parts.csv:2: ");
    check_mentions(error, bad[2]);
  }
  check_mentions(
      error_of([] { single("weibull_scale,weibull_shape,standby,dormancy", "9,2,warm,0.1", 1); }),
      "warm standby has no formula for the Weibull life");
  check_mentions(error_of([] { single("reliability,demand,capacity", "0.9,2,1\n,b,0.8,,"); }),
                 "parts.csv:3: subsystem 's': it has a demand, so 'b' needs a capacity");
  for (const auto& [headings, cells, name] :
       {std::tuple{"standby", "cold", "cold standby"},
        {"common_cause", "0.1", "a common cause"},
        {"demand,capacity", "2,1", "capacity against demand"}}) {
    const Problem problem =
        single(std::string("reliability,") + headings, std::string("0.9,") + cells);
    check_mentions(error_of([&] { solve_p6(problem); }), std::string("P6 cannot express ") + name);
  }
}

TEST_CASE("a catalog with every scheme survives being written and read") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    const auto kind = static_cast<Feature>(seed % kSchemes);
    const Problem problem = random_problem(seed, {kind}).problem();
    const std::string text = to_csv(problem.catalog());
    const bool repairs =
        kind == Feature::repair_on_the_way && text.find("mttr") != std::string::npos;
    const bool wears = kind == Feature::wear_out && text.find("weibull") != std::string::npos;
    const Catalog back =
        catalog_from(text, {.mission_time = repairs || wears ? std::optional(1.0) : std::nullopt,
                            .with_repair = repairs});
    for (std::size_t i = 0; i < back.subsystems.size(); ++i) {
      std::vector<int> counts(back.subsystems[i].components.size());
      counts.back() = 4;
      CHECK(close(subsystem_loss(back.subsystems[i], counts),
                  subsystem_loss(problem.subsystems()[i], counts), 1e-12));
    }
  }
}

}  // namespace
}  // namespace rap::test
