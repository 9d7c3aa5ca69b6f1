#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "rap/catalog.hpp"

namespace rap {

enum class Sense { at_most, at_least, equal };

/// A linear rule on unit counts: the sum of the terms, compared with `bound`.
struct Constraint {
  struct Term {
    std::size_t subsystem;  ///< Index into Catalog::subsystems.
    std::size_t component;  ///< Index into that subsystem's components.
    Decimal coefficient;
  };
  std::vector<Term> terms;
  Sense sense = Sense::at_most;
  Decimal bound;
  std::string text{};  ///< Names the rule in messages.
};

/// Reads lines such as `2 valve.X - pump.A >= 0`. Throws InputError with the file, line and cause.
std::vector<Constraint> read_constraints(const std::filesystem::path& file, const Catalog& catalog);

/// As read_constraints, from the bytes of a file. `source` names it in messages.
std::vector<Constraint> parse_constraints(std::string bytes, const std::string& source,
                                          const Catalog& catalog);

}  // namespace rap
