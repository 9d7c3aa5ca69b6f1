#pragma once

#include <nanobind/nanobind.h>

namespace rap::cli {

/// Adds the class Rater, on which rap.load builds.
void define_rater(nanobind::module_& module);

}  // namespace rap::cli
