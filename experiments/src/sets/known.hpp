#pragma once

// What a set stores of its answers. No method ever sees it.

#include "sets/case.hpp"
#include "sets/specification.hpp"

namespace rap::experiment {

/// The file that a section's `known-optima` names, if any.
class KnownOptima {
 public:
  KnownOptima(const Fields& settings, const Specification& specification);

  /// Nothing without a file, or on a stand-in. Throws InputError if the file lacks the case.
  [[nodiscard]] std::optional<double> of(const Case& own) const;

 private:
  std::string file_;
  std::vector<Fields> rows_;
};

/// From the columns that start with known_. Throws InputError
/// unless they agree with each other, and the instance with its `sha256`.
std::optional<Reference> stored_reference(const Case& own);

}  // namespace rap::experiment
