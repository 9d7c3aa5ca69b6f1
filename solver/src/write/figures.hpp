#pragma once

// Figures that several output formats show.

#include <optional>
#include <string>
#include <vector>

#include "rap/output.hpp"

namespace rap::output {

/// Some units of one component in a design.
struct Entry {
  const Subsystem* subsystem;
  const Component* component;
  int count;
};
std::vector<Entry> entries_of(const Problem& problem, const Design& design);

/// -ln of each subsystem's reliability.
std::vector<double> subsystem_losses(const Problem& problem, const Design& design);

/// The best design's reliability less the given one's, where there is a best.
std::optional<double> shortfall(const Appraisal& appraisal);

/// exp(-loss), with six digits after the leading nines, or in scientific form if it is tiny.
std::string reliability_text(double loss);

}  // namespace rap::output
