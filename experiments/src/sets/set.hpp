#pragma once

// A set is a list of named problems, whatever they were loaded from.

#include <set>

#include "sets/case.hpp"
#include "sets/specification.hpp"

namespace rap::experiment {

/// The cases of one section.
struct Group {
  std::string name;
  Fields settings;
  std::vector<Case> cases;
};

struct Set {
  std::string name;  ///< Of its outputs: table2, or table2-literal.
  Specification specification;
  std::vector<Group> groups;
  std::set<std::string> left_out;  ///< The names of the instances that the setup does not select.

  /// In order. They live as long as the set.
  [[nodiscard]] std::vector<const Case*> cases() const;
};

/// Reads and checks all that the selected cases need. Throws InputError with the place and cause.
Set open_set(const std::string& name, const Setup& setup);

/// Empty if P6 can express the instance.
std::string why_p6_cannot(const Instance& instance);

std::string_view to_string(Approximation approximation);

}  // namespace rap::experiment
