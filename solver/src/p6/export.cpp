#include <algorithm>
#include <cmath>

#include "exact/priced_search.hpp"
#include "p6/forms.hpp"
#include "p6/parameters.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {
namespace {

/// Solvers overlook differences near 1e-7. Those that matter in P6 are a share of what a subsystem
/// loses at the optimum, or of a cell if that is wider.
double objective_scale(const IntegerProblem& problem, double epsilon, Watch& watch) {
  constexpr double kSafeSize = 1e-5;
  if (epsilon / 10 >= kSafeSize) return 1;
  const auto subsystems = static_cast<double>(problem.subsystems().size());
  const double size = std::max(exact::bound_on_loss(problem, watch) / subsystems, epsilon / 10);
  return size >= kSafeSize ? 1 : std::pow(10, std::ceil(-std::log10(size)));
}

}  // namespace

ExportedModel export_model(const Problem& problem, const P6Options& options, ModelFormat format) {
  validate_p6(problem, options);
  const double L = options.lower_bound.value_or(p6::least_reliability(problem));
  const double epsilon = options.epsilon.value_or(p6::fitted_epsilon(L));
  p6::require_room(problem, options.form, L, epsilon, options.tangents);
  const IntegerProblem integers(problem);
  if (integers.plainly_infeasible()) reject("the limits allow no design; solving says which");
  const p6::Grid grid(L, epsilon, options.tangents, options.approximation);
  Watch watch({});
  std::optional<p6::Program> program = options.form == Form::literal
                                           ? p6::literal_form(integers, grid)
                                           : p6::extended_form(integers, grid, watch);
  if (!program) reject("too many configurations to list; export the literal form");

  milp::Model& model = program->model;
  const double scale = objective_scale(integers, epsilon, watch);
  std::vector<std::string>& comments = model.comments;
  if (scale != 1) model = milp::rescaled(std::move(model), scale);
  if (scale != 1 && options.form == Form::literal) {
    comments.push_back(
        fmt::format("alpha_i counts in units of {}; t_i and y_i_k, of epsilon.", grid.span()));
  }
  comments.insert(
      comments.begin(),
      {fmt::format("P6 of Billionnet (2008), {} form", to_string(options.form)),
       fmt::format("L = {}, epsilon = {}, D = {}", L, epsilon, grid.tangents()),
       fmt::format("objective scale: {:.0f}", scale),
       "This file MINIMISES minus P6's objective: the bound is exp(-optimal value / scale).",
       "Give cbc the options -increment 0 -preprocess off, or it may stop short.",
       options.form == Form::literal ? "x_i_j counts component j of subsystem i."
                                     : "w_i_c chooses configuration c for subsystem i."});
  for (std::size_t i = 0; i < problem.subsystems().size(); ++i) {
    const Subsystem& subsystem = problem.subsystems()[i];
    comments.push_back(fmt::format("subsystem {} is {}", i + 1, quote(subsystem.name)));
    for (std::size_t j = 0; options.form == Form::literal && j < subsystem.components.size(); ++j) {
      comments.push_back(
          fmt::format("  component {} is {}", j + 1, quote(subsystem.components[j].name)));
    }
  }
  ExportedModel exported{format == ModelFormat::lp ? milp::to_lp(model) : milp::to_mps(model),
                         scale};
  if (scale != 1)
    exported.notes = {fmt::format("objective scale: {:.0f}; divide a solver's value by it", scale)};
  return exported;
}

std::string export_p6(const Problem& problem, const P6Options& options, ModelFormat format) {
  return export_model(problem, options, format).text;
}

}  // namespace rap
