#pragma once

#include "sets/case.hpp"
#include "sets/specification.hpp"

namespace rap::experiment {

/// States one row's problem as `rap solve` would, from its files or its seed. The reader's notes go
/// to the specification.
Case load_case(const std::string& name, const Fields& row, const Fields& settings,
               Specification& specification);

/// The label of a row's data, without loading it.
std::string data_label(const Fields& row, const Fields& settings,
                       const Specification& specification);

}  // namespace rap::experiment
