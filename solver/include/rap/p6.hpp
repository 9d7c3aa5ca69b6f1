#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "rap/result.hpp"

/// Model P6 of Billionnet (2008), on CBC. Calls from several threads take turns.
namespace rap {

enum class Form {
  extended,  ///< One binary per way to equip a subsystem. Same optimal value, and far faster.
  literal,   ///< Constraints (6.1) to (6.10).
};

/// What stands in for the logarithms inside one cell of the grid.
enum class Approximation {
  tangents,          ///< P6, with u_l = v_l = (l-1)/D.
  printed_tangents,  ///< P6, with u_l = v_l = (l-1) epsilon/D as section 4.4 prints them.
  cell_floor,        ///< The Remark of section 4.1 with t = 0: a design, but no upper bound.
  cell_ceiling,      ///< The same with (k+1) epsilon in the objective: an upper bound.
};

/// The parameters of Algorithm(L, epsilon0, rho, epsilon_min, D). With none of epsilon, rho and
/// epsilon_min, each grid is fitted to the current L; with some, the rest are the paper's.
struct P6Options {
  Form form = Form::extended;
  std::optional<double> lower_bound{};  ///< L; by default found by a coarse P6.
  std::optional<double> epsilon{};      ///< The first cell width.
  std::optional<double> rho{};          ///< Each iteration multiplies epsilon by this.
  std::optional<double> epsilon_min{};  ///< The algorithm stops below this width.
  int tangents = 12;                    ///< D.
  Approximation approximation = Approximation::tangents;
  Control control{};
};

/// The best design and the lowest bound over all iterations. Throws InputError on bad parameters,
/// on a model too large to hold, and on any scheme but plain parallel units.
Result solve_p6(const Problem& problem, const P6Options& options = {});

/// Throws InputError, without solving, if P6 cannot express the problem or an option is out of
/// range.
void validate_p6(const Problem& problem, const P6Options& options);

/// What P6 takes for ln(L + k epsilon + t): the least of cell k's D tangents, as in section 4.2.
double p6_logarithm(double L, double epsilon, int D, int k, double t);

enum class ModelFormat { lp, mps };

struct ExportedModel {
  std::string text;
  /// The model minimises, and its optimal value is minus P6's times this power of ten. It is above
  /// 1 where the costs would otherwise fall below solvers' tolerances.
  double objective_scale = 1;
  std::vector<std::string> notes{};  ///< What its user should know.
};

/// One P6, for the options' L and epsilon. Throws InputError as solve_p6 does, and when the
/// extended form cannot be listed.
ExportedModel export_model(const Problem& problem, const P6Options& options, ModelFormat format);

/// The text alone, whose opening comment states the scale.
std::string export_p6(const Problem& problem, const P6Options& options, ModelFormat format);

/// Throws InputError unless `name` is "extended" or "literal".
Form parse_form(std::string_view name);
std::string_view to_string(Form form);

/// The version of the CBC library in use.
std::string cbc_version();

}  // namespace rap
