#include "properties.hpp"

#include <atomic>
#include <numeric>

#include "demands.hpp"
#include "invocation.hpp"

namespace rap::test {
namespace {

/// Stops a solve after some looks at the interrupt, and so at about the same point on every run.
class Patience {
 public:
  explicit Patience(int looks = 100) : looks_(looks) {}
  ExactOptions options() {
    return {{.interrupt = &stop_, .on_poll = [this] { stop_ = --looks_ < 0; }}};
  }

 private:
  int looks_;
  std::atomic<bool> stop_ = false;
};

Result solve_soon(const Problem& problem) { return solve_exact(problem, Patience().options()); }

struct Solved {
  Dice& dice;
  RandomProblem made;
  Problem problem = made.problem();
  Result best = solve_soon(problem);
};

bool has_the_same_optimum(const RandomProblem& changed, const Solved& solved) {
  const Result result = solve_soon(changed.problem());
  demand(result.status != Status::infeasible, "it became infeasible");
  demand_valid_bound(result, loss_in(solved.best));
  demand(no_more(loss_in(solved.best), loss_in(result)), "a loss of {} beats the optimum",
         loss_in(result));
  return result.status == Status::optimal;
}

bool a_kept_rule_changes_nothing(const Solved& solved) {
  RandomProblem changed = solved.made;
  for (int count = solved.dice.between(1, 3); count > 0; --count) {
    changed.rules.constraints.push_back(
        random_constraint(solved.dice, static_cast<Sense>(solved.dice.below(3)),
                          solved.best.solution.value().design, changed.catalog.subsystems.size()));
  }
  return has_the_same_optimum(changed, solved);
}

bool more_budget_never_hurts(const Solved& solved) {
  RandomProblem changed = solved.made;
  std::optional<Decimal>& limit = changed.limits[solved.dice.below(changed.limits.size())];
  if (!limit) return false;
  limit = Decimal::parse(
      fmt::format("{:.5g}", limit->to_double() * solved.dice.between(101, 120) / 100));
  const Result result = solve_soon(changed.problem());
  demand(result.upper_bound >= solved.best.upper_bound * (1 - 1e-15) ||
             no_more(-std::log(result.upper_bound), loss_in(solved.best)),
         "the bound fell to {}", result.upper_bound);
  if (result.status != Status::optimal) return false;
  demand(no_more(loss_in(result), loss_in(solved.best)), "the loss rose to {}", loss_in(result));
  return true;
}

/// Returns the new place of each value.
template <typename Value>
std::vector<std::size_t> reorder(Dice& dice, std::vector<Value>& values) {
  std::vector<std::size_t> places(values.size());
  std::iota(places.begin(), places.end(), 0);
  dice.shuffle(places);
  const std::vector<Value> before = values;
  for (std::size_t k = 0; k < places.size(); ++k) values[places[k]] = before[k];
  return places;
}

bool names_and_order_change_nothing(const Solved& solved) {
  RandomProblem changed = solved.made;
  Catalog& catalog = changed.catalog;
  std::ranges::reverse(catalog.resources);
  std::ranges::reverse(changed.limits);
  std::ranges::reverse(changed.formulas);
  std::vector<std::vector<std::size_t>> components;
  for (Subsystem& subsystem : catalog.subsystems) {
    subsystem.name += "_renamed";
    components.push_back(reorder(solved.dice, subsystem.components));
    for (Component& component : subsystem.components) {
      component.name = std::to_string(solved.dice.below(100)) + component.name;
      std::ranges::reverse(component.amounts);
    }
  }
  const std::vector<std::size_t> subsystems = reorder(solved.dice, catalog.subsystems);
  solved.dice.shuffle(changed.rules.constraints);
  for (Constraint& constraint : changed.rules.constraints) {
    for (Constraint::Term& term : constraint.terms)
      term = {subsystems[term.subsystem], components[term.subsystem][term.component],
              term.coefficient};
  }
  if (changed.structure) {
    std::string& text = changed.structure->text;
    for (std::size_t at = 0; (at = text.find('s', at)) != std::string::npos; ++at) {
      const std::size_t end = std::min(text.find_first_not_of("0123456789", at + 1), text.size());
      if (end > at + 1) text.insert(end, "_renamed");
    }
  }
  return has_the_same_optimum(changed, solved);
}

bool no_point_dominates_another(const Solved& solved) {
  std::vector<std::string> axes = solved.problem.catalog().resources;
  axes.resize(std::min<std::size_t>(axes.size(), 1 + solved.dice.below(2)));
  const Frontier frontier =
      solved.dice.one_in(4)
          ? trace_frontier(solved.problem, axes, Patience().options())
          : sample_frontier(solved.problem, axes, solved.dice.between(2, 16), Patience().options());
  if (frontier.points.size() > 300) return false;
  for (const Solution& point : frontier.points) {
    demand(no_more(loss_in(solved.best), loss_in(point)), "a point beats the optimum");
    for (const Solution& other : frontier.points) {
      const auto uses_no_more = [&](std::size_t r) {
        return other.evaluation.resources[r] <= point.evaluation.resources[r];
      };
      demand(&point == &other || loss_in(other) > loss_in(point) ||
                 !std::ranges::all_of(frontier.resources, uses_no_more),
             "the point at a loss of {} dominates that at {}", loss_in(other), loss_in(point));
    }
  }
  return frontier.points.size() > 1;
}

bool any_stop_gives_a_bound(const Solved& solved) {
  bool stopped = false;
  for (int looks = solved.dice.between(0, 1);; looks += 1 + looks) {
    const Result result = solve_exact(solved.problem, Patience(looks).options());
    demand_valid_bound(result, loss_in(solved.best));
    demand(no_more(loss_in(solved.best), loss_in(result)), "a loss of {} beats the optimum",
           loss_in(result));
    if (result.status != Status::interrupted) return stopped;
    stopped = true;
  }
}

}  // namespace

void try_every_property(std::uint64_t seed, Tally& tally) {
  Dice dice(seed);
  Features features = random_features(dice, seed);
  features.set(Feature::chosen_r, false).set(Feature::wide_amounts, false);
  const Solved solved{dice, random_problem(dice, features, Size::beyond_brute_force)};
  if (solved.best.status != Status::optimal) return;
  for (const auto& [name, holds] :
       {std::pair{"a kept rule changes nothing", &a_kept_rule_changes_nothing},
        {"more budget never hurts", &more_budget_never_hurts},
        {"names and order change nothing", &names_and_order_change_nothing},
        {"no point dominates another", &no_point_dominates_another},
        {"any stop gives a bound", &any_stop_gives_a_bound}}) {
    try {
      tally.others[fmt::format("larger: {}", name)] += holds(solved) ? 1 : 0;
    } catch (const std::exception& error) {
      throw std::logic_error(fmt::format("--seed {}, larger: {}: {}\n{}", seed, name, error.what(),
                                         command_text(solved.made, {})));
    }
  }
}

}  // namespace rap::test
