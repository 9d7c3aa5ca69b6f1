#pragma once

#include "read/sheet/rows/total_check.hpp"

namespace rap::input {

/// Walks the rows of a catalog that name a component, past remarks, repeated headers and summaries.
class ComponentRows {
 public:
  /// The first walk, which judges each row and says why it leaves one out.
  ComponentRows(const Rows& header, const Columns& columns, bool parts_list, Findings& findings);
  /// A later one, over the lines that the first has kept.
  ComponentRows(const Rows& header, const Columns& columns, bool parts_list,
                std::vector<bool> kept_lines);

  bool next();
  [[nodiscard]] const Rows& row() const { return *row_; }
  /// The row's own subsystem, or that of the rows above. In a parts list each row has its own.
  [[nodiscard]] const std::string& subsystem() const { return subsystem_; }
  [[nodiscard]] std::string_view component() const {
    return stand_in_.empty() ? unguard_formula(row_->cell(component_column_.value_or(0)))
                             : stand_in_;
  }
  /// Those that the first walk has left out.
  [[nodiscard]] const std::vector<TotalRow>& totals() const { return totals_; }
  [[nodiscard]] const std::vector<bool>& kept_lines() const { return kept_lines_; }

 private:
  [[nodiscard]] std::string_view group_of(const Rows& row) const;
  [[nodiscard]] std::string_view why_no_part(const Rows& row) const;
  [[nodiscard]] bool has_figure() const;
  [[nodiscard]] bool names_only_a_group() const;
  enum class Closing { nothing, group, table };
  [[nodiscard]] Closing closing() const;
  [[nodiscard]] std::string made_up_name() const;
  [[nodiscard]] std::string range_above() const;
  [[nodiscard]] std::string on_nameless_row() const;
  [[nodiscard]] std::pair<std::string_view, Label> name_and_label() const;
  bool skips_summary(Findings& findings, Tallies& tallies);
  bool keeps_row(Findings& findings, Tallies& tallies);

  const Rows& header_;
  const Columns& columns_;
  bool parts_list_;
  std::vector<bool> kept_lines_;
  Findings* findings_ = nullptr;  // These two on the first walk.
  std::optional<Tallies> tallies_;
  std::unique_ptr<Rows> row_;
  std::optional<std::size_t> component_column_;
  std::optional<std::size_t> group_column_;
  std::size_t last_line_ = 0;
  std::optional<std::size_t> count_column_;  // That the rows are tabulated by.
  std::size_t components_ = 0;
  std::string stand_in_;  // For the component's name, where no cell has all of it.
  std::vector<TotalRow> totals_;
  std::string group_;
  std::string subsystem_;
  std::string
      empty_group_;  // A complaint, in case no component follows a subsystem named on its own.
};

}  // namespace rap::input
