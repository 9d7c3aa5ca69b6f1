#pragma once

#include <stdexcept>
#include "knapsack/integer_problem.hpp"
#include "rap/result.hpp"

namespace rap {

/// From the loss of each subsystem, and the copies of each block.
double system_loss(const IntegerProblem& problem, const std::vector<double>& losses,
                   const std::vector<int>& copies);
/// -ln of the reliability, from the schemes and the modules.
double design_loss(const IntegerProblem& problem, const Design& design);

/// Appends what the reader warned of.
void add_warnings(const Problem& problem, std::vector<std::string>& notes);

/// For a result's design, unless that would slow the solve; a note then says so.
void add_mean_times(const Problem& problem, Result& result, Watch& watch);

/// How long after a stop a design may still be rechecked.
inline constexpr double kSecondsToRecheck = 0.65;
/// As check(). Throws Stopped when that time has passed.
Evaluation recheck(const Problem& problem, const Design& design, Watch& watch);
/// A method's design that is not feasible.
struct Refused : std::logic_error {
  using std::logic_error::logic_error;
};
/// Passes a method's design through the checker. Throws std::logic_error if it is infeasible, or
/// if the checker does not confirm the `loss` that the method holds for it.
Solution certify(const Problem& problem, Design design, double loss, Watch& watch);
/// The same for a design that the checker has evaluated.
Solution confirm(Solution checked, double loss);

}  // namespace rap
