#include "read/sheet/component_rows.hpp"

#include <algorithm>
#include <cmath>

#include "read/files/number_cell.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

std::string label_of(std::string_view cell) {
  std::string key = cell.size() > 40 ? "" : name_key(cell);
  if (key.ends_with(':')) key.pop_back();
  return key;
}

bool says_total(const std::string& label) {
  return listed(" total totals sum grandtotal subtotal systemtotal totalsystem overall Σ ∑ ",
                label);
}

}  // namespace

ComponentRows::ComponentRows(const Rows& header, const Columns& columns, bool parts_list)
    : header_(header),
      columns_(columns),
      parts_list_(parts_list),
      row_(columns.start->fork()),
      component_column_(
          columns.find(Role::component).value_or(columns.find(Role::subsystem).value_or(0))),
      group_column_(columns.has(Role::component) ? columns.find(Role::subsystem) : std::nullopt) {}

bool ComponentRows::is_remark(const Rows& row) const {
  const bool alone =
      row.cell(component_column_).empty() || (!group_column_ && row.cells().size() == 1);
  return row.cells() == header_.cells() ||
         (alone && (row.cell(0).starts_with('#') || row.cell(0).starts_with("```")));
}

std::string_view ComponentRows::own_group() const {
  return group_column_ ? unguard_formula(row_->cell(*group_column_)) : "";
}

bool ComponentRows::repeats_a_sum() const {
  std::vector<double> sums(row_->cells().size());
  std::size_t rows = 0;
  for (const auto above = columns_.start->fork(); above->next() && above->line() < row_->line();
       ++rows) {
    for (std::size_t c = 0; c < sums.size(); ++c) sums[c] += rough_value(above->cell(c));
  }
  for (std::size_t c = 0; c < sums.size() && rows > 1; ++c) {
    if (sums[c] > 0 && std::abs(rough_value(row_->cell(c)) - sums[c]) <= 1e-9 * sums[c])
      return true;
  }
  return false;
}

bool ComponentRows::skips_total() {
  if (!own_group().empty() && !component().empty()) return false;
  const auto filled =
      std::ranges::find_if(row_->cells(), [](const auto& cell) { return !cell.empty(); });
  const std::string_view name = !component().empty()   ? component()
                                : !own_group().empty() ? own_group()
                                                       : *filled;
  if (std::string_view("tTsSgGoO\xCE\xE2").find(name.front()) == std::string_view::npos)
    return false;
  const std::string label = label_of(name);
  bool is_a_part = false;
  for (std::size_t c = 0; c < columns_.all.size(); ++c) {
    is_a_part |= is_figure(columns_.all[c].role) && !is_gap(row_->cell(c)) && !component().empty();
  }
  if (!says_total(label) && (is_a_part || !label.starts_with("total"))) return false;
  const std::unique_ptr<Rows> below = row_->fork();
  bool closes = true;
  while (closes && below->next()) closes = is_remark(*below);
  if (closes && (!is_a_part || parts_list_ || repeats_a_sum())) {
    notes_.push_back(fmt::format("{}: the closing row {} is a total, and is skipped", row_->where(),
                                 quote(name)));
    return true;
  }
  if (is_a_part && parts_list_)
    row_->fail(
        fmt::format("{} looks like a total among the parts; remove or rename it", quote(name)));
  if (is_a_part && notes_.empty()) {
    notes_.push_back(fmt::format("{}: {} is read as a component; if it is a total, remove it",
                                 row_->where(), quote(name)));
  }
  return false;
}

bool ComponentRows::next() {
  std::string heading;  // A complaint, in case no component follows a subsystem named on its own.
  while (row_->next()) {
    if (is_remark(*row_) || skips_total()) continue;
    const std::string_view group = own_group();
    if (!group.empty() && group != group_) {
      if (!heading.empty()) break;
      group_ = group;
    }
    if (!group.empty() && std::ranges::count(row_->cells(), "") + 1 == std::ssize(row_->cells())) {
      heading = fmt::format(
          "{}: subsystem {} has no components; if the line is a remark, start it with #",
          row_->where(), quote(group));
      continue;
    }
    if (component().empty())
      row_->fail("the row names no component; if it is a total or a remark, remove it");
    if (group_column_ && group_.empty()) row_->fail("the row names no subsystem");
    subsystem_ = !group_column_ ? std::string(component())
                 : parts_list_  ? fmt::format("{}/{}", group_, component())
                                : group_;
    return true;
  }
  if (!heading.empty()) throw InputError(heading);
  return false;
}

}  // namespace rap::input
