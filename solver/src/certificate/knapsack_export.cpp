// The knapsack as another solver gets it. No price or bound of ours decides what it holds.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "exact/priced_search.hpp"
#include "milp/models/knapsack_model.hpp"
#include "modules/module_lister.hpp"
#include "problem/layout.hpp"
#include "rap/certificate.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {
namespace certificate {
namespace {

/// Solvers' tolerances are absolute, so the optimum is scaled to at least this.
constexpr double kScaledOptimum = 1e3;
/// A larger cost would drown the others in rounding.
constexpr double kMostCost = 1e9;
constexpr std::size_t kWorkForScale = 10'000'000;

/// GLPK takes 1e-5 for a whole number, which times this is a step of the row.
constexpr double kMostSafeCoefficient = 1e5;

/// The power of ten by which the objective is multiplied.
int objective_exponent(const IntegerProblem& problem) {
  Watch watch({});
  exact::Outcome outcome;
  if (!watch.finishes_within(
          kWorkForScale, [&] { outcome = exact::search(problem, watch, {.may_use_cbc = false}); }))
    outcome.loss = exact::bound_on_loss(problem, watch);
  if (outcome.loss <= 0 || outcome.loss >= kScaledOptimum) return 0;
  return static_cast<int>(std::min(std::ceil(std::log10(kScaledOptimum / outcome.loss)), 300.0));
}

bool has_blurred_rows(const milp::Model& model) {
  return std::ranges::any_of(model.rows, [](const milp::Model::Row& row) {
    return std::ranges::any_of(row.terms, [](const milp::Term& term) {
      return std::abs(term.coefficient) >= kMostSafeCoefficient;
    });
  });
}

/// Such as "2 x 1.3 + 1 x 1.4".
std::string describe(const IntegerProblem& problem, std::size_t m, std::span<const Part> parts) {
  const std::vector<IntegerSubsystem>& subsystems = problem.subsystems();
  std::vector<std::string> terms;
  for (const Part& part : parts) {
    if (part.is_copies()) {
      terms.push_back(fmt::format("{} copies of block {}", part.count, part.block() + 1));
      continue;
    }
    const std::size_t component =
        static_cast<std::size_t>(part.component) +
        (problem.compound(m) != nullptr ? 0 : subsystems[problem.lone(m)].first);
    const auto next = std::ranges::upper_bound(subsystems, component, {}, &IntegerSubsystem::first);
    terms.push_back(fmt::format("{} x {}.{}", part.count, next - subsystems.begin(),
                                component - std::prev(next)->first + 1));
  }
  return join(terms, " + ");
}

void add_key(std::vector<std::string>& comments, const IntegerProblem& problem, const Menu& menu) {
  const std::vector<Subsystem>& subsystems = problem.problem().subsystems();
  for (std::size_t i = 0; i < subsystems.size(); ++i) {
    for (std::size_t j = 0; j < subsystems[i].components.size(); ++j)
      comments.push_back(fmt::format("{}.{} is component {} of subsystem {}", i + 1, j + 1,
                                     quote(subsystems[i].components[j].name),
                                     quote(subsystems[i].name)));
  }
  for (std::size_t m = 0; m < menu.subsystems(); ++m) {
    for (std::size_t item = menu.begin(m); item < menu.end(m); ++item)
      comments.push_back(fmt::format("w_{}_{} is {}", m + 1, item - menu.begin(m) + 1,
                                     describe(problem, m, menu.parts(item))));
  }
}

}  // namespace
}  // namespace certificate

ExportedModel export_knapsack(const Problem& problem, ModelFormat format) {
  using namespace certificate;
  if (problem.has_choices())
    reject("the knapsack cannot express min_reliability and max_reliability");
  const IntegerProblem integers(problem);
  if (integers.is_coupled())
    reject("the knapsack cannot express several subsystems under one demand curve");
  if (integers.is_rounded())
    reject("the knapsack cannot express a formula (--amount) whose amounts have too many digits");
  if (integers.plainly_infeasible()) reject("the limits allow no design; solving says which");
  Watch watch({});
  const std::optional<Menu> menu = list_all_if_few(integers, {}, watch);
  if (!menu) reject("too many configurations to list; set a unit limit (--max-units)");

  const int exponent = objective_exponent(integers);
  const double scale = Decimal(1, exponent).to_double();
  milp::Model model = milp::rescaled(knapsack_model(integers, *menu), scale);
  for (milp::Model::Column& column : model.columns) column.cost = std::min(column.cost, kMostCost);
  std::vector<std::string> notes{
      fmt::format("objective scale: 1{:0>{}}; divide a solver's value by it", "", exponent)};
  if (has_blurred_rows(model))
    notes.emplace_back(
        "the amounts have so many digits that a solver's tolerances may let it exceed a limit, or "
        "miss a design");
  model.comments.insert(model.comments.begin(), notes.begin(), notes.end());
  model.comments.insert(
      model.comments.begin(),
      {"The knapsack over configurations: w_i_c chooses configuration c for part i of the series.",

       "This file MINIMISES -ln R: the best reliability is exp(-optimal value / scale).",
       fmt::format("No cost is above {:.0f}, so an optimal value that high is only a bound.",
                   kMostCost),
       "Configurations that never work, or that another dominates, are left out."});
  add_key(model.comments, integers, *menu);
  return {format == ModelFormat::lp ? milp::to_lp(model) : milp::to_mps(model), scale, notes};
}

}  // namespace rap
