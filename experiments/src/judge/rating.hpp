#pragma once

// How good a design is, for any question.

#include <optional>
#include <string_view>

#include "rap/instance.hpp"
#include "rap/printed.hpp"

namespace rap::experiment {

/// What the question optimises.
struct Objective {
  double value = 0;  ///< A reliability or a cost, as tables show it.
  double loss = 0;   ///< Less is better: -ln of that reliability, or that cost.
};

struct Rating {
  Evaluation evaluation;  ///< A missed target is one of its violations.
  Objective objective;
};

/// By the exact checker. Throws InputError if the design has no figures, or is far too large.
Rating rate(const Instance& instance, const GivenDesign& given);
/// The same, sooner for many designs. The checker is that of the instance's problem.
Rating rate(const Instance& instance, const GivenDesign& given, GivenChecker& checker);

/// What is known of an instance's best design.
struct Reference {
  std::optional<Objective> best{};  ///< Of the best design known.
  double least_loss = 0;            ///< No design has less. Infinite if there is none.
  bool proved = false;              ///< That `best` is optimal, or that there is no design.
};

/// What a result proves: no design has less loss.
double least_loss_of(const Instance::Question& question, const Result& result);
bool minimises_cost(const Instance::Question& question);
double value_at(const Instance::Question& question, double loss);
/// reliability, cost, expected cost or weakest reliability.
std::string_view objective_name(const Instance::Question& question);

}  // namespace rap::experiment
