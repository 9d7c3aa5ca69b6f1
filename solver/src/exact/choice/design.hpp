#pragma once

#include "exact/choice/relaxation.hpp"

namespace rap::exact {

struct ChosenDesign {
  Design design;
  std::vector<Choice> choices;
  double loss;
};

/// The design of a region that has one piece for each subsystem, with no reliabilities chosen.
Design counts_of(const IntegerProblem& problem, const Options& options, const Region& region);

/// A feasible design near the combination of such a region, with reliabilities that a double
/// prints.
std::optional<ChosenDesign> design_near(const IntegerProblem& problem, const Options& options,
                                        const Region& region, const ChoiceRelaxation& relaxation);

/// Whether a region has one piece for each subsystem, and each of those is a single r.
bool is_one_design(const Options& options, const Region& region);
/// That design, unless it exceeds a row that varies with r.
std::optional<ChosenDesign> only_design(const IntegerProblem& problem, const Options& options,
                                        const Region& region);

/// Whether no row's use varies by more than its rounding within such a region.
bool use_is_flat(const IntegerProblem& problem, const Options& options, const Region& region);

}  // namespace rap::exact
