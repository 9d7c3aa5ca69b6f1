#pragma once

#include "sets/specification.hpp"

namespace rap::experiment {

/// Fills a section's rows from its instances file, or with one row if it names none. Every column
/// is used, noted in the specification, or refused.
void read_rows(Section& section, Specification& specification);

}  // namespace rap::experiment
