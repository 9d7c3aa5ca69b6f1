#include "read/sheet/rows/component_rows.hpp"

#include <algorithm>
#include <functional>

#include "read/files/cell_range.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::input {

ComponentRows::ComponentRows(const Rows& header, const Columns& columns, bool parts_list,
                             std::vector<bool> kept_lines)
    : header_(header),
      columns_(columns),
      parts_list_(parts_list),
      kept_lines_(std::move(kept_lines)),
      row_(columns.start->fork()),
      count_column_(columns.find(Role::tabulated_by)) {
  // A fleet's sizes name its rows, whether or not they turn out to be of use.
  const auto size = std::ranges::find(columns.all, Role::capacity, [](const Column& column) {
    return column.meaning.closeness == Closeness::loose ? Role::undecided : column.meaning.role;
  });
  component_column_ = columns.has(Role::component) ? columns.find(Role::component)
                      : columns.is_fleet ? std::optional<std::size_t>(size - columns.all.begin())
                                         : count_column_;
  (component_column_ ? group_column_ : component_column_) = columns.find(Role::subsystem);
}

ComponentRows::ComponentRows(const Rows& header, const Columns& columns, bool parts_list,
                             Findings& findings)
    : ComponentRows(header, columns, parts_list, std::vector<bool>()) {
  findings_ = &findings;
  tallies_.emplace(columns, parts_list);
}

std::string_view ComponentRows::group_of(const Rows& row) const {
  if (!group_column_) return "";
  const std::string_view own = unguard_formula(columns_.cell(row, *group_column_));
  return own.empty() ? columns_.all[*group_column_].fallback : own;
}

/// Empty unless the row plainly is none.
std::string_view ComponentRows::why_no_part(const Rows& row) const {
  if (row.cells() == header_.cells()) return "it repeats the header";
  const bool nameless = !component_column_ || row.cell(*component_column_).empty();
  if ((nameless || ((!group_column_ || columns_.is_fleet) && row.cells().size() == 1)) &&
      (row.cell(0).starts_with('#') || row.cell(0).starts_with("```")))
    return "it is a remark";
  if (!nameless && !is_gap(row.cell(*component_column_))) return "";
  for (std::size_t c = 0; c < row.cells().size(); ++c) {
    const bool says_nothing =
        is_gap(row.cell(c)) || row.kind(c) == CellKind::fault || is_error_text(row.cell(c));
    if (!says_nothing && !columns_.is_outside(c)) return "";
  }
  return "it has no name, and no value under a heading";
}

bool ComponentRows::has_figure() const {
  for (std::size_t c = 0; c < columns_.all.size(); ++c) {
    const Column& column = columns_.all[c];
    if (is_figure(column.role) && !(is_gap(columns_.cell(*row_, c)) && column.fallback.empty()))
      return true;
  }
  return false;
}

bool ComponentRows::names_only_a_group() const {
  return group_column_ && !columns_.cell(*row_, *group_column_).empty() &&
         std::ranges::count(row_->cells(), "") + 1 == std::ssize(row_->cells());
}

ComponentRows::Closing ComponentRows::closing() const {
  for (const std::unique_ptr<Rows> below = row_->fork(); below->next();) {
    if (!why_no_part(*below).empty()) continue;
    const std::string_view own = group_of(*row_).empty() ? group_ : group_of(*row_);
    const bool parts = below->line() > row_->line() + 1 ||
                       (!group_of(*below).empty() && group_of(*below) != own) ||
                       label_of(below->cell(component_column_.value_or(0)), own) != Label::none;
    return parts ? Closing::group : Closing::nothing;
  }
  return Closing::table;
}

/// Empty where the cell is the whole name.
std::string ComponentRows::made_up_name() const {
  if (!component_column_) return fmt::format("line {}", row_->line());
  if (!count_column_ && !columns_.is_fleet) return "";
  const std::string_view own = row_->cell(*component_column_);
  if (columns_.is_fleet) {
    const std::string& unit = columns_.all[*component_column_].meaning.unit;
    const std::string& heading = columns_.all[*component_column_].heading;
    const std::size_t at = unit.empty() ? std::string::npos : lower_case(heading).rfind(unit);
    return !parse_quantity(own) ? ""
           : at == std::string::npos || !parse_number_cell(own)
               ? fmt::format("{} ({})", own, components_ + 1)
               : fmt::format("{} {} ({})", own, heading.substr(at, unit.size()), components_ + 1);
  }
  const std::string_view count = row_->cell(*count_column_);
  if (is_gap(own) || is_gap(count)) return "";
  const std::string name = fmt::format("{}: {}", columns_.all[*count_column_].heading, count);
  return component_column_ == count_column_ ? name : fmt::format("{} ({})", own, name);
}

std::string ComponentRows::range_above() const {
  const std::size_t first = header_.first_column();
  return fmt::format("--range {}{}:{}{}", column_letters(first), header_.line(),
                     column_letters(first + header_.cells().size() - 1), row_->line() - 1);
}

std::string ComponentRows::on_nameless_row() const {
  const auto count = std::ranges::find_if(columns_.all, &Column::may_be_a_count);
  if (!group_column_ && count != columns_.all.end() && has_figure()) {
    return fmt::format(
        "if it has the figures of the one above for another number of units, use {}; if it is a "
        "total, remove it",
        column_flag(*count, "tabulated_by"));
  }
  return "if it is a total or a remark, " + (closing() == Closing::table && components_ > 0
                                                 ? "leave it out with " + range_above()
                                                 : "remove it");
}

/// What the row calls itself, and how much that is like a total.
std::pair<std::string_view, Label> ComponentRows::name_and_label() const {
  const std::string_view group = group_column_ ? columns_.cell(*row_, *group_column_) : "";
  const std::string_view name =
      !is_gap(component()) && (stand_in_.empty() || !component_column_) ? component()
      : !group.empty()                                                  ? group
                       : *std::ranges::find_if(row_->cells(), std::not_fn(&std::string::empty));
  Label label = label_of(name, group.empty() ? group_ : group);
  if (label == Label::none && group != group_ && !group.empty() &&
      label_of(group, "") != Label::none &&
      label_of(fmt::format("{} {}", group, name), "") == Label::summary)
    label = Label::summary;
  return {name, label};
}

bool ComponentRows::skips_summary(Findings& findings, Tallies& tallies) {
  const auto [name, label] = name_and_label();
  tallies.look_at(*row_);
  if (label == Label::none && !tallies.has_only_totals()) return false;

  const Closing closes = closing();
  if (names_only_a_group() && closes != Closing::table) return false;
  const bool could_be_a_part = !component().empty() && (has_figure() || !columns_.has_figure());
  const bool closes_as_total =
      closes == Closing::table && last_line_ > 0 && parts_list_ && label == Label::total;
  const bool is_bare_label =
      !could_be_a_part && (label >= Label::summary || closes == Closing::table);
  const bool is_sure = label >= Label::summary && name_key(name) != "system";
  const std::string range = closes == Closing::table && last_line_ > 0 ? range_above() : "";
  if (label != Label::none && (tallies.has_a_total(is_sure) || closes_as_total || is_bare_label)) {
    findings.tell(fmt::format("{}: the closing row {} is a total, and is skipped", row_->where(),
                              quote(name)));
    constexpr std::size_t kMostChecked = 100;
    if (totals_.size() < kMostChecked || closes == Closing::table)
      totals_.push_back({row_->where(), range, tallies.agreements(*row_)});
    findings.skip(row_->line(), fmt::format("{} sums up the rows above", quote(name)));
    tallies.start_group();
    return true;
  }
  const bool is_alone = last_line_ == 0 && closes == Closing::table;
  const bool has_one_mark =
      label == Label::none ? closes != Closing::nothing : label != Label::possible && !is_alone;
  if (has_one_mark && could_be_a_part) {
    findings.warn(fmt::format(
        "{}: {} is read as a component, but {}; if it is a total, {}", row_->where(), quote(name),
        label == Label::none ? "its figures are the product or sum of those above"
                             : "its label is that of a total",
        range.empty() ? "remove it" : "leave it out with " + range));
  }
  return false;
}

bool ComponentRows::keeps_row(Findings& findings, Tallies& tallies) {
  if (const std::string_view why = why_no_part(*row_); !why.empty()) {
    findings.skip(row_->line(), why);
    return false;
  }
  if (skips_summary(findings, tallies)) return false;
  const std::string_view group = group_of(*row_);
  const bool new_group = !group.empty() && group != group_;
  if (new_group && !empty_group_.empty()) findings.lack(empty_group_);
  if (new_group || row_->line() > last_line_ + 1) tallies.start_group();
  empty_group_.clear();
  if (names_only_a_group()) {
    empty_group_ =
        fmt::format("{}: subsystem {} has no components; if the line is a remark, start it with #",
                    row_->where(), quote(group));
    return true;
  }
  tallies.add();
  last_line_ = row_->line();
  return findings.attempt([&] {
    if (component().empty()) row_->fail("the row names no component; " + on_nameless_row());
    if (group_column_ && group.empty() && group_.empty()) row_->fail("the row names no subsystem");
    for (const std::optional<std::size_t> column : {component_column_, group_column_}) {
      if (column && !columns_.is_outside(*column) && row_->kind(*column) == CellKind::fault)
        row_->fail(row_->cell(*column), *column);
    }
  });
}

bool ComponentRows::next() {
  while (row_->next()) {
    const std::size_t line = row_->line();
    stand_in_ = made_up_name();
    if (findings_ != nullptr && tallies_) {
      if (findings_->has_enough()) return false;
      kept_lines_.resize(line + 1);
      kept_lines_[line] = keeps_row(*findings_, *tallies_);
    }
    if (line >= kept_lines_.size() || !kept_lines_[line]) continue;
    if (const std::string_view group = group_of(*row_); !group.empty() && group != group_)
      group_ = group;
    if (component().empty()) continue;
    subsystem_ = !group_column_ ? std::string(component())
                 : parts_list_  ? fmt::format("{}/{}", group_, component())
                                : group_;
    ++components_;
    return true;
  }
  if (findings_ != nullptr && !empty_group_.empty()) findings_->lack(empty_group_);
  return false;
}

}  // namespace rap::input
