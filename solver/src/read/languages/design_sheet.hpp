#pragma once

#include <functional>

#include "read/languages/component_index.hpp"

namespace rap::input {

/// A row of a design, with its numbers as Decimal::parse takes them.
struct DesignRow {
  std::string subsystem;
  std::string component;  ///< Empty if the sheet names none.
  std::string count;
  std::string reliability;
  std::vector<std::pair<std::string, std::string>> copies;  ///< By block.
};

struct DesignSheet {
  std::string end;  ///< The place of its last row.
  std::vector<std::string> doubts;
  std::vector<std::string> unused_columns;
};

/// Hands over each row of a sheet in any form that a catalog may have. Throws InputError with the
/// file and line, also for one that `take` throws.
DesignSheet read_design_sheet(std::string bytes, const std::string& source, const Catalog& catalog,
                              std::span<const std::string> copied_blocks, bool needs_reliability,
                              const std::function<void(const DesignRow&)>& take);

}  // namespace rap::input
