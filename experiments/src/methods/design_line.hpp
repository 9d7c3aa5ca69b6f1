#pragma once

#include "methods/method.hpp"

namespace rap::experiment {

/// The design in a line of an outside program's output; nothing if the line is not meant as one.
/// Throws InputError if it is, and is no design of the problem.
std::optional<Offer> read_design_line(std::string_view line, const Problem& problem);

}  // namespace rap::experiment
