#pragma once

#include <map>

#include "read/sheet/headings/columns.hpp"

namespace rap::input {

/// What --curve-demand gives, such as "1.1 * (North + South) - 5": columns with factors, and a
/// constant. Unlike in a formula of --amount, any heading may stand in it, even "1" or "N".
struct ColumnSum {
  std::map<std::size_t, double> factors{};  ///< By column.
  double constant = 0;

  /// Throws InputError with the cause.
  static ColumnSum parse(const std::string& text, const std::vector<Column>& columns);
  /// A heading as it is written in a sum.
  static std::string term_for(const Column& column);

  [[nodiscard]] bool is_one_column() const {
    return factors.size() == 1 && factors.begin()->second == 1 && constant == 0;
  }
};

}  // namespace rap::input
