#pragma once

#include <map>
#include <optional>

#include "problem/layout.hpp"
#include "read/languages/structure_tokens.hpp"

namespace rap::input {

inline constexpr std::size_t kMostStructureTerms = 500'000;

/// A structure as written, whose names are not yet looked up.
struct Syntax {
  /// A name has the kind `subsystem`.
  struct Term {
    Block block;
    std::size_t line;
  };

  std::vector<Term> terms;
  std::map<std::string, std::size_t> formulas;
  std::optional<std::size_t> diagram;
  std::vector<Token> junctions;  ///< As declared, in the order of their numbers in the diagram.
};

Syntax parse_syntax(Tokens& tokens);

}  // namespace rap::input
