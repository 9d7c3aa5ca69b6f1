#pragma once

// From the flags of `rap generate` to the files that it writes.

#include "statement.hpp"

namespace rap::cli {

/// Those that say what to make, with --topology last.
std::vector<Flag> generate_flags();

struct Generated {
  std::string catalog;                   ///< As CSV.
  std::optional<std::string> structure;  ///< With a topology.
};

/// Both throw InputError.
Generated generate_files(const Arguments& arguments);
Generated generate_files(const Keys& keys);

}  // namespace rap::cli
