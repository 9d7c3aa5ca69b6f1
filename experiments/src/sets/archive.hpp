#pragma once

// The archive of Feng, Chen, Che and Chu (2025), in the layout in which it is published.

#include "sets/case.hpp"
#include "sets/specification.hpp"

namespace rap::experiment {

/// Each instance with each system of its size. A case's row has `set`, `instance` and `system`.
/// Throws InputError, and without an archive in the setup says where to get one.
std::vector<Case> read_archive(const Specification& specification, const Setup& setup);

}  // namespace rap::experiment
