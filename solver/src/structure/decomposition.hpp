#pragma once

#include "problem/layout.hpp"
#include "structure/bdd.hpp"

namespace rap {

/// Splits a function of independent modules, one for each variable, into series and parallel
/// modules wherever it can, however it was written. What is left becomes networks. Throws
/// Bdd::TooLarge.
Module decompose(Bdd& bdd, Bdd::Id function, std::vector<Module> variables);

/// A series or parallel module, with any children of its own kind dissolved into it.
Module joined(Module::Kind kind, std::vector<Module> children);

}  // namespace rap
