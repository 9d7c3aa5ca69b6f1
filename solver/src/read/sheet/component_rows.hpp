#pragma once

#include "read/sheet/columns.hpp"

namespace rap::input {

/// Walks the rows of a catalog that name a component, past remarks, repeated headers and a closing
/// total.
class ComponentRows {
 public:
  ComponentRows(const Rows& header, const Columns& columns, bool parts_list);

  bool next();
  [[nodiscard]] const Rows& row() const { return *row_; }
  /// The row's own subsystem, or that of the rows above. In a parts list each row has its own.
  [[nodiscard]] const std::string& subsystem() const { return subsystem_; }
  [[nodiscard]] std::string_view component() const {
    return unguard_formula(row_->cell(component_column_));
  }
  /// On rows that are, or might be, totals.
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

 private:
  [[nodiscard]] bool is_remark(const Rows& row) const;
  [[nodiscard]] std::string_view own_group() const;
  bool skips_total();
  [[nodiscard]] bool repeats_a_sum() const;

  const Rows& header_;
  const Columns& columns_;
  bool parts_list_;
  std::unique_ptr<Rows> row_;
  std::size_t component_column_;
  std::optional<std::size_t> group_column_;
  std::string group_;
  std::string subsystem_;
  std::vector<std::string> notes_;
};

}  // namespace rap::input
