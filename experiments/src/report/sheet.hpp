#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/text_table.hpp"

namespace rap::experiment {

/// A table to be read by a person, in the terminal or in LaTeX. All of it is plain text.
struct Sheet {
  std::string caption;
  std::vector<std::string> header;
  /// Per column: l, r, or p for text that LaTeX may wrap.
  std::string alignment;
  TextRows rows{};

  /// Drops the columns in which no row has anything.
  void drop_empty_columns();
};

std::string to_terminal(const Sheet& sheet);
/// Needs booktabs; longtable for a sheet too long for a page, and array for a p column.
std::string to_latex(const Sheet& sheet);
/// A file of them, which opens with the packages that it needs.
std::string to_latex(const std::vector<Sheet>& sheets);
std::string to_csv(const TextRows& rows);
std::string escape_latex(std::string_view text);

/// Formatted with `places` decimals, in scientific form, or in full; empty if absent.
std::string fixed(std::optional<double> value, int places);
std::string scientific(std::optional<double> value);
std::string in_full(std::optional<double> value);

/// What a specification produces.
struct Report {
  TextRows csv;  ///< With its header.
  std::vector<Sheet> sheets;
  std::string conclusion;  ///< For the terminal.
};

}  // namespace rap::experiment
