#include "random_problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace rap::test {
namespace {

/// Each is the parameter times a whole number, whatever way it takes there.
struct KnownFormula {
  const char* text;
  int (*times)(int n);
};
constexpr auto kKnownFormulas = std::to_array<KnownFormula>({
    {"r0 = a * n^2", [](int n) { return n * n; }},
    {"r0 = a * (n + 2)", [](int n) { return n + 2; }},
    {"r0 = a / 3 * min(9 * n, 3 * n + 12)", [](int n) { return std::min(3 * n, n + 4); }},
    {"r0 = a * exp(ln(n) + ln(n + 1)) / 2", [](int n) { return n * (n + 1) / 2; }},
    // These do not rise with n.
    {"r0 = a * (n - 3)^2", [](int n) { return (n - 3) * (n - 3); }},
    {"r0 = a * (2 + (-1)^n)", [](int n) { return n % 2 == 0 ? 3 : 1; }},
    {"r0 = a * sqrt(2) * sqrt(2) * max(4 - n, 1)", [](int n) { return 2 * std::max(4 - n, 1); }},
});

void add_formula(Dice& dice, bool must_rise, Catalog& catalog) {
  catalog.formulas = {kKnownFormulas[dice.below(must_rise ? 4 : kKnownFormulas.size())].text};
  catalog.parameters = {"a"};
  for (Subsystem& subsystem : catalog.subsystems) {
    for (Component& component : subsystem.components) component.parameters = {component.amounts[0]};
  }
}

enum class Style { round, ordinary, decades, many_nines, hardly_works };

Probability random_reliability(Dice& dice, Style style) {
  // Round figures make ties, such as 0.1 * 0.1 against 0.01.
  static const std::array kRound{"0", "1", "0.5", "0.75", "0.8", "0.9", "0.9", "0.96", "0.99"};
  static const std::array kFailures{"0.5",  "0.3",  "0.1",  "0.05", "0.01", "1e-3",
                                    "1e-6", "1e-6", "3e-8", "1e-9", "1e-12"};
  const std::string digits = std::to_string(dice.between(10, 99));
  if (style == Style::round || dice.one_in(12)) return Probability::parse(dice.one_of(kRound));
  if (style == Style::decades) return Probability::parse(dice.one_of(kFailures)).complement();
  if (style == Style::ordinary)
    return Probability::parse("0." + std::to_string(dice.between(500, 999)));
  if (style == Style::many_nines)
    return Probability::parse("0." + std::string(6 + dice.below(9), '9') + digits);
  return Probability::parse(digits + "e-" + std::to_string(dice.between(100, 200)));
}

Style random_style(Dice& dice, const Features& features) {
  if (!features.extreme_reliabilities) return dice.one_in(2) ? Style::round : Style::ordinary;
  return dice.one_in(2) ? Style::decades : static_cast<Style>(dice.below(5));
}

std::vector<Decimal> random_amounts(Dice& dice, std::size_t count, int largest, int exponent) {
  std::vector<Decimal> amounts(count);
  for (Decimal& amount : amounts)
    amount = Decimal(dice.one_in(8) ? 0 : dice.between(1, largest), exponent);
  return amounts;
}

void add_standby(Dice& dice, SchemeKind kind, Subsystem& subsystem) {
  const std::array kinds{Standby::cold, Standby::best, Standby::warm};
  subsystem.standby = kind == SchemeKind::cold   ? Standby::cold
                      : kind == SchemeKind::warm ? Standby::warm
                      : kind == SchemeKind::best
                          ? Standby::best
                          : kinds[dice.below(kind == SchemeKind::repair ? 3 : 2)];
  if (subsystem.standby == Standby::warm) subsystem.dormancy = Decimal(dice.between(0, 10), -1);
  if (kind != SchemeKind::repair && dice.one_in(2)) {
    subsystem.switch_reliability =
        Probability::parse(std::array{"0", "0.5", "0.9", "0.99", "0.999999999999"}[dice.below(5)]);
  }
  for (Component& component : subsystem.components) {
    if (kind == SchemeKind::repair) component.figure = Component::Figure::repair;
    const Probability& unit = component.reliability;
    if (kind != SchemeKind::wear_out || unit.works() < 0.1 || dice.one_in(4)) continue;
    component.life = {-std::log1p(-unit.fails()) * dice.between(1, 4), dice.between(5, 35) / 10.0};
    component.reliability = Probability::from_exposure(component.life->exposure);
  }
}

void add_repair_chain(Dice& dice, SchemeKind kind, Subsystem& subsystem) {
  if (dice.one_in(2)) add_standby(dice, SchemeKind::repair, subsystem);
  if (kind == SchemeKind::crews || dice.one_in(2)) subsystem.crews = dice.between(1, 2);
  for (Component& component : subsystem.components) {
    component.figure = Component::Figure::repair;
    if (kind == SchemeKind::crews) continue;
    component.figure = Component::Figure::mission;
    const Probability& unit = component.reliability;
    const bool is_repaired = &component == subsystem.components.data() || !dice.one_in(4);
    component.life = {unit.works() < 0.1 ? 3 : -std::log1p(-unit.fails()) * dice.between(1, 9), 1,
                      is_repaired ? dice.one_of(std::array{0.1, 3.0, 50.0, 1e6}) : 0};
    component.reliability = Probability::from_exposure(component.life->exposure);
  }
}

void add_proof_test(Dice& dice, Subsystem& subsystem) {
  subsystem.test_interval = 1;
  if (dice.one_in(2)) subsystem.common_cause = Decimal(dice.between(1, 10), -dice.between(1, 3));
  for (Component& component : subsystem.components) {
    const Probability& unit = component.reliability;
    component.figure = Component::Figure::tested;
    component.life = {unit.works() < 0.1 ? 3 : -std::log1p(-unit.fails()),
                      dice.one_in(6) ? dice.between(5, 35) / 10.0 : 1};
    component.reliability = Probability::from_exposure(component.life->exposure);
  }
}

/// Leaves as plain units the schemes that only a single point of failure may have.
void keep_to_single_points(const RandomStructure& structure, Catalog& catalog) {
  for (std::size_t i = 0; i < catalog.subsystems.size(); ++i) {
    Subsystem& subsystem = catalog.subsystems[i];
    const std::optional<Life>& life = subsystem.components[0].life;
    if ((!subsystem.test_interval && life.value_or(Life{}).repairs == 0) ||
        structure.is_single_point(i, catalog.subsystems.size()))
      continue;
    subsystem.test_interval.reset();
    subsystem.crews.reset();
    for (Component& component : subsystem.components) {
      component.figure = Component::Figure::mission;
      component.life.value().repairs = 0;
    }
  }
}

DemandCurve random_curve(Dice& dice) {
  DemandCurve curve{{{Decimal(dice.between(3, 16), -1), dice.between(1, 9)}}};
  for (int more = dice.between(0, 4); more > 0; --more) {
    curve.levels.push_back({Decimal(dice.one_in(12) ? 0 : dice.between(10, 160), -2),
                            Decimal(dice.between(0, 9), dice.one_in(3) ? -dice.between(1, 6) : 0)});
  }
  return curve;
}

void add_scheme(Dice& dice, SchemeKind kind, bool may_be_plain, Subsystem& subsystem) {
  if (kind == SchemeKind::any)
    kind = static_cast<SchemeKind>(dice.below(static_cast<std::size_t>(kind)));
  if (kind == SchemeKind::parallel || (may_be_plain && dice.one_in(6))) return;
  if (kind == SchemeKind::capacity || (kind == SchemeKind::common_cause && dice.one_in(4))) {
    subsystem.demand = Decimal(dice.between(1, 12), -1);
    for (Component& component : subsystem.components) {
      component.capacity =
          dice.one_in(3) ? Decimal(dice.between(0, 130), -2) : Decimal(dice.between(3, 10), -1);
    }
  } else if (kind == SchemeKind::voting || dice.one_in(3)) {
    subsystem.required = dice.between(2, 3);
  }
  if (kind == SchemeKind::common_cause)
    subsystem.common_cause = Decimal(dice.between(1, 10), -dice.between(1, 4));
  if (kind >= SchemeKind::cold && kind <= SchemeKind::repair) add_standby(dice, kind, subsystem);
  if (kind == SchemeKind::crews || kind == SchemeKind::repair_on_the_way)
    add_repair_chain(dice, kind, subsystem);
  if (kind == SchemeKind::proof_test) add_proof_test(dice, subsystem);
}

/// What the subsystems of one catalog have in common.
struct Shape {
  int subsystems;
  int most_components;
  int most_units;
  int largest_amount;
  int exponent;
  std::optional<Style> style;
};

Shape random_shape(Dice& dice, const Features& features) {
  const bool tied = features.structure;
  const int count = features.large ? dice.between(7, tied ? 10 : 25)
                    : tied         ? dice.between(2, dice.between(3, dice.between(3, 6)))
                                   : dice.between(1, 5);
  // Small whole amounts let the prices of different rows cancel.
  Shape shape{count,
              count > 3 || tied ? 2 : 3,
              count > 4 && tied ? 2
              : count > 3       ? 3
                                : 5,
              features.unlimited || dice.one_in(2) ? 3 : 40,
              -dice.between(0, 2),
              std::nullopt};
  if (features.large) std::tie(shape.most_components, shape.most_units) = std::pair(3, 4);
  if (!dice.one_in(5)) shape.style = random_style(dice, features);
  return shape;
}

Subsystem random_subsystem(Dice& dice, const Features& features, const Shape& shape,
                           std::size_t resources, bool is_first) {
  Subsystem subsystem;
  const Style style = shape.style ? *shape.style : random_style(dice, features);
  const bool unlimited = features.unlimited && !dice.one_in(4);
  for (int j = dice.between(1, shape.most_components); j > 0; --j) {
    Component component{"", random_reliability(dice, style),
                        random_amounts(dice, resources, shape.largest_amount, shape.exponent)};
    if (unlimited && component.amounts[0] == 0) component.amounts[0] = Decimal(1, shape.exponent);
    if (dice.one_in(8)) component.stock = dice.between(0, 4);
    if (!subsystem.components.empty() && dice.one_in(8)) component = subsystem.components.front();
    component.name = "c" + std::to_string(subsystem.components.size());
    subsystem.components.push_back(component);
  }
  const bool follows_curve = features.demand_curve && (is_first || !dice.one_in(4));
  add_scheme(dice, follows_curve ? SchemeKind::capacity : features.scheme, !follows_curve,
             subsystem);
  if (follows_curve && dice.one_in(5)) subsystem.common_cause = Decimal(1, -dice.between(1, 3));
  if (dice.one_in(6)) subsystem.min_units = 2;
  if (!unlimited) {
    subsystem.max_units =
        std::max({subsystem.required, subsystem.min_units, dice.between(2, shape.most_units)});
  }
  if (features.structure && subsystem.min_units == 1 && dice.one_in(4)) subsystem.min_units = 0;
  return subsystem;
}

/// It mostly keeps its subsystem's rules. The limits and constraints are set around it.
std::vector<int> random_counts(Dice& dice, const Subsystem& subsystem, bool mixing) {
  std::vector<int> counts(subsystem.components.size());
  if (subsystem.min_units == 0 && dice.one_in(4)) return counts;
  const int least = std::max({subsystem.min_units, subsystem.required, subsystem.demand ? 2 : 1});
  const int units = std::min(subsystem.max_units.value_or(kMaxUnits),
                             least + dice.between(0, dice.between(0, 3)));
  std::size_t j = dice.below(counts.size());
  for (int unit = 0; unit < units; ++unit) {
    ++counts[j];
    if (mixing && subsystem.standby == Standby::active && !is_chain(subsystem))
      j = dice.below(counts.size());
  }
  return counts;
}

/// Some of a design's units, within the stock.
void install(Dice& dice, const Design& design, RandomProblem& made) {
  made.rules.keep_installed = true;
  for (std::size_t i = 0; i < design.size(); ++i) {
    for (std::size_t j = 0; j < design[i].size(); ++j) {
      Component& component = made.catalog.subsystems[i].components[j];
      component.installed =
          std::min(dice.between(0, design[i][j]),
                   component.stock.value_or(kMaxUnits) / least_instances(made.structure, i));
    }
  }
}

void add_limits(Dice& dice, const Design& design, bool unlimited, RandomProblem& made) {
  const std::vector<int> copies =
      made.structure ? dice.one_of(made.structure->choices_of_copies()) : std::vector<int>{};
  for (std::size_t r = 0; r < made.catalog.resources.size(); ++r) {
    double use = 0;
    for (std::size_t i = 0; i < design.size(); ++i) {
      for (std::size_t j = 0; j < design[i].size(); ++j) {
        const Component& component = made.catalog.subsystems[i].components[j];
        use += static_cast<double>(
                   hundredths_used(made.catalog, component, r, design[i][j]) *
                       (made.structure ? made.structure->instances(i, copies) : 1) -
                   hundredths_used(made.catalog, component, r, component.installed.value_or(0)) *
                       least_instances(made.structure, i)) /
               100;
      }
    }
    const bool needed = unlimited && r == 0;
    const int percent = dice.one_in(4) ? 100 : dice.between(90, needed ? 130 : 180);
    if (needed || !dice.one_in(8)) {
      made.rules.limits.push_back(
          {made.catalog.resources[r], Decimal(std::llround(use * percent), -2)});
    }
  }
}

}  // namespace

std::int64_t hundredths_used(const Catalog& catalog, const Component& component,
                             std::size_t resource, int count) {
  if (catalog.formulas.empty() || catalog.resources[resource] != "r0" || count == 0)
    return std::llround(component.amounts[resource].to_double() * 100) * count;
  return std::llround(component.parameters[0].to_double() * 100) *
         std::ranges::find(kKnownFormulas, catalog.formulas[0], &KnownFormula::text)->times(count);
}

bool is_chain(const Subsystem& subsystem) {
  return subsystem.crews || subsystem.components[0].life.value_or(Life{}).repairs > 0;
}

Features random_features(Dice& dice) {
  const bool plain = !dice.one_in(3);
  return {!dice.one_in(4), plain ? SchemeKind::parallel : SchemeKind::any,
          !dice.one_in(5), !dice.one_in(4),
          dice.one_in(2),  false,
          dice.one_in(4),  dice.one_in(6),
          dice.one_in(4)};
}

Constraint random_constraint(Dice& dice, const Design& design, std::size_t subsystems) {
  Constraint constraint{{}, static_cast<Sense>(dice.below(3)), 0, "random"};
  if (constraint.sense == Sense::equal && dice.one_in(2)) constraint.sense = Sense::at_least;
  int tenths = 0;
  for (int term = dice.between(1, 4); term > 0; --term) {
    const std::size_t i = dice.below(subsystems);
    const std::size_t j = dice.below(design[i].size());
    const int coefficient = dice.one_of(std::array{-20, -10, -10, 0, 10, 10, 10, 10, 15, 20, 20});
    constraint.terms.push_back({i, j, Decimal(coefficient, -1)});
    tenths += coefficient * design[i][j];
  }
  const int slack = constraint.sense == Sense::equal || dice.one_in(2) ? 0 : dice.between(0, 20);
  constraint.bound = Decimal(tenths + (constraint.sense == Sense::at_most ? slack : -slack), -1);
  return constraint;
}

RandomProblem random_problem(Dice& dice, const Features& features) {
  RandomProblem made;
  Catalog& catalog = made.catalog;
  for (int r = dice.one_in(12) ? dice.between(4, 8) : dice.between(1, dice.between(1, 3)); r > 0;
       --r)
    catalog.resources.push_back("r" + std::to_string(catalog.resources.size()));
  made.rules.mixing = !dice.one_in(4);
  const Shape shape = random_shape(dice, features);
  Design design;
  for (int i = 0; i < shape.subsystems; ++i) {
    Subsystem& subsystem = catalog.subsystems.emplace_back(
        random_subsystem(dice, features, shape, catalog.resources.size(), i == 0));
    subsystem.name = "s" + std::to_string(i);
    design.push_back(random_counts(dice, subsystem, made.rules.mixing));
  }
  if (features.structure) made.structure = random_structure(dice, design.size());
  if (made.structure) keep_to_single_points(*made.structure, catalog);
  if (features.demand_curve) catalog.demand_curve = random_curve(dice);
  if (features.formulas) add_formula(dice, features.unlimited || features.installed, catalog);
  if (features.installed) install(dice, design, made);
  add_limits(dice, design, features.unlimited, made);
  for (int count = features.constraints ? dice.between(1, dice.between(1, 5)) : 0; count > 0;
       --count) {
    // Now and then around another design, so that rules conflict.
    if (dice.one_in(12)) ++design[dice.below(design.size())].front();
    made.rules.constraints.push_back(random_constraint(dice, design, design.size()));
  }
  return made;
}

Problem random_problem(std::uint64_t seed, const Features& features) {
  Dice dice(seed);
  return random_problem(dice, features).problem();
}

Problem RandomProblem::problem() const {
  Rules all = rules;
  if (structure) all.structure = parse_structure(structure->text, "structure", catalog);
  return {catalog, std::move(all)};
}

std::string RandomProblem::text() const {
  std::string text = to_csv(catalog) + (rules.mixing ? "" : "--no-mixing ") +
                     (rules.keep_installed ? "--keep-installed " : "");
  for (const std::string& formula : catalog.formulas) text += "--amount '" + formula + "' ";
  for (const Limit& limit : rules.limits)
    text += fmt::format("--limit {}={} ", limit.resource, limit.value.to_string());
  for (const Constraint& constraint : rules.constraints) {
    text += '\n';
    for (const auto& [i, j, coefficient] : constraint.terms) {
      const Subsystem& subsystem = catalog.subsystems[i];
      text += fmt::format("{} {} {}.{} ", coefficient < 0 ? '-' : '+',
                          std::abs(coefficient.to_double()), subsystem.name,
                          subsystem.components[j].name);
    }
    text += std::array{"<= ", ">= ", "= "}[static_cast<std::size_t>(constraint.sense)] +
            constraint.bound.to_string();
  }
  if (catalog.demand_curve) text += "\ndemand,duration";
  const DemandCurve curve = catalog.demand_curve.value_or(DemandCurve{});
  for (const DemandCurve::Level& level : curve.levels)
    text += fmt::format("\n{},{}", level.demand.to_string(), level.duration.to_string());
  return text + '\n' + (structure ? structure->text + '\n' : "");
}

}  // namespace rap::test
