#pragma once

// The keys of a specification.

#include <string>
#include <vector>

#include "sets/fields.hpp"

namespace rap::experiment {

struct Key {
  enum class Kind {
    whole_set,  ///< Counts only above the first section.
    section,
    p6,
    source,      ///< This and those below may be columns of the instances file too.
    generating,  ///< A flag of `rap generate`.
    stating,     ///< A flag of `rap solve`.
  };

  std::string name;
  Kind kind;
  bool repeats = false;  ///< Its values are NAME=VALUE, and a field holds them apart by semicolons.
  bool is_switch = false;

  [[nodiscard]] bool may_be_column() const { return kind >= Kind::source; }
};

const std::vector<Key>& all_keys();
/// Null if there is none. "Max units" and "max_units" find max-units.
const Key* find_key(std::string_view name);

/// Sets a key. Of one that repeats, it replaces only the values that have the same NAME.
void set_key(Fields& fields, const Key& key, const Fields::Field& field);

}  // namespace rap::experiment
