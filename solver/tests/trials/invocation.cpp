#include "invocation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "support/json.hpp"

namespace rap::test {
namespace {

std::string constraints_text(const RandomProblem& made) {
  std::string text;
  for (const Constraint& constraint : made.rules.constraints) {
    for (const auto& [i, j, coefficient] : constraint.terms) {
      const Subsystem& subsystem = made.catalog.subsystems[i];
      text += fmt::format("{} {} {}.{} ", coefficient < 0 ? '-' : '+',
                          std::abs(coefficient.to_double()), subsystem.name,
                          subsystem.components[j].name);
    }
    text += std::array{"<= ", ">= ", "= "}[static_cast<std::size_t>(constraint.sense)] +
            constraint.bound.to_string() + '\n';
  }
  return text;
}

std::string design_text(const RandomProblem& made, const Candidate& given) {
  Json design{{"design", Json::array()}};
  for (std::size_t i = 0; i < given.ways.size(); ++i) {
    const Subsystem& subsystem = made.catalog.subsystems[i];
    for (std::size_t j = 0; j < subsystem.components.size(); ++j) {
      if (given.ways[i].counts[j] == 0) continue;
      design["design"].push_back({{"subsystem", subsystem.name},
                                  {"component", subsystem.components[j].name},
                                  {"count", given.ways[i].counts[j]}});
      if (subsystem.components[j].range)
        design["design"].back()["reliability"] =
            parse_json(fmt::format("{:.15f}", given.ways[i].unit.works));
    }
  }
  for (std::size_t k = 1; k < given.copies.size(); ++k)
    design["copies"][fmt::format("b{}", k)] = given.copies[k];
  return dump(design);
}

template <typename Test>
bool any_component(const RandomProblem& made, const Test& test) {
  return std::ranges::any_of(made.catalog.subsystems, [&](const Subsystem& s) {
    return std::ranges::any_of(s.components, [&](const Component& c) { return test(s, c); });
  });
}

/// Whether the sheet gives some life in missions.
bool needs_mission_time(const RandomProblem& made) {
  return any_component(made, [](const Subsystem& s, const Component& c) {
    return c.life && !s.test_interval &&
           (c.life->repairs > 0 ||
            (c.life->exposure > 0 && c.life->shape != 1 && s.standby != Standby::active));
  });
}

void add_problem(const RandomProblem& made, Invocation& call) {
  const Catalog catalog = made.whole_catalog();
  call.files.emplace_back("", to_csv(catalog));
  if (!made.rules.constraints.empty())
    call.files.emplace_back("--constraints=", constraints_text(made));
  if (made.structure) call.files.emplace_back("--structure=", made.structure->text + '\n');
  if (catalog.demand_curve) {
    std::string& text = call.files.emplace_back("--demand-curve=", "demand,duration\n").second;
    for (const DemandCurve::Level& level : catalog.demand_curve->levels)
      text += fmt::format("{},{}\n", level.demand.to_string(), level.duration.to_string());
  }
  if (!made.rules.mixing) call.flags.emplace_back("--no-mixing");
  if (made.rules.keep_installed) call.flags.emplace_back("--keep-installed");
  if (needs_mission_time(made)) call.flags.emplace_back("--mission-time=1");
  if (any_component(
          made, [](const Subsystem&, const Component& c) { return c.life && c.life->repairs > 0; }))
    call.flags.emplace_back("--with-repair");
  for (const std::string& formula : catalog.formulas) call.flags.push_back("--amount=" + formula);
  for (std::size_t r = 0; r < made.limits.size(); ++r) {
    if (const std::optional<Decimal>& limit = made.limits[r])
      call.flags.push_back(fmt::format("--limit={}={}", catalog.resources[r], limit->to_string()));
  }
}

}  // namespace

Invocation invocation_of(const RandomProblem& made, const Query& query) {
  Invocation call;
  add_problem(made, call);
  if (query.question == Question::target) {
    call.flags.insert(
        call.flags.end(),
        {"--target=1-" + Probability::from_exposure(query.allowed_loss).complement().to_string(),
         "--minimize=" + query.cost_name()});
  } else if (query.question == Question::failure_cost) {
    call.flags.insert(call.flags.end(), {fmt::format("--failure-cost={}", query.failure_cost),
                                         "--minimize=" + query.cost_name()});
  } else if (query.question == Question::weakest) {
    call.flags.emplace_back("--objective=weakest");
  } else if (query.question == Question::frontier) {
    call.command = "frontier";
    for (const std::string& axis : query.axis_names()) call.flags.push_back("--resource=" + axis);
    if (query.points > 0) call.flags.push_back(fmt::format("--points={}", query.points));
  } else if (query.question == Question::evaluate) {
    call.command = "evaluate";
    call.files.emplace_back("", design_text(made, query.given));
  }
  return call;
}

bool can_be_written(const RandomProblem& made) {
  return !needs_mission_time(made) ||
         !any_component(made, [](const Subsystem&, const Component& c) {
           return c.figure != Component::Figure::mission;
         });
}

std::string command_text(const RandomProblem& made, const Query& query) {
  const Invocation call = invocation_of(made, query);
  std::string text;
  std::string line = "rap " + call.command;
  for (std::size_t k = 0; k < call.files.size(); ++k) {
    text += fmt::format("cat > file{} <<'END'\n{}END\n", k, call.files[k].second);
    line += fmt::format(" {}file{}", call.files[k].first, k);
  }
  for (const std::string& flag : call.flags) line += fmt::format(" '{}'", flag);
  return text + line + '\n';
}

}  // namespace rap::test
