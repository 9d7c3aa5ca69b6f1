#include "read/sheet/rows/remarks.hpp"

#include <algorithm>
#include <charconv>

#include "read/files/cell_range.hpp"
#include "read/files/sheet.hpp"
#include "read/sheet/headings/reserved_columns.hpp"
#include "support/text.hpp"

namespace rap {
namespace input {
namespace {

constexpr std::string_view kCellCharacters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

/// Takes a line's number or a cell's name from the front of `text`.
std::optional<Grid::Remark> take_place(std::string_view& text, const Grid& grid) {
  const std::string_view place = text.substr(0, text.find_first_not_of(kCellCharacters));
  text.remove_prefix(place.size());
  std::size_t line = 0;
  if (place.empty() || place.back() > '9') return std::nullopt;
  if (std::from_chars(place.data(), place.data() + place.size(), line).ec == std::errc{})
    return Grid::Remark{line, std::nullopt, "", false};
  const CellRange cell = parse_cell_range(place);
  return Grid::Remark{cell.line, cell.column - grid.first_column, "", false};
}

/// A message about a cell of a text file starts with its column's name.
std::optional<std::size_t> column_named(std::string_view cause, const Columns& columns) {
  for (std::size_t c = 0; c < columns.all.size(); ++c) {
    const Column& column = columns.all[c];
    if (column.in_sheet && !column.name.empty() &&
        (cause.starts_with(column.name + ": ") || cause.starts_with(quote(column.heading)) ||
         cause.starts_with("column " + quote(column.heading)) ||
         cause.starts_with("column " + quote(column.name))))
      return c;
  }
  return std::nullopt;
}

}  // namespace

void add_remark(Grid& grid, const std::string& message, bool is_fault, const Rows& header,
                const Columns& columns) {
  // As in "parts.csv:" and "parts.xlsx: sheet 'Pumps', cell ".
  std::string_view rest = message;
  for (const std::size_t column : {Rows::kWholeRow, std::size_t{0}}) {
    std::string start = header.place(1, column);
    start.resize(start.find_last_not_of(kCellCharacters) + 1);
    if (!rest.starts_with(start)) continue;
    rest.remove_prefix(start.size());
    break;
  }
  if (rest.size() == message.size()) {
    if (const auto column = column_named(message, columns))
      grid.remarks.push_back({header.line(), column, message, is_fault});
    return;
  }
  const std::optional<Grid::Remark> first = take_place(rest, grid);
  if (!first || !rest.starts_with(": ")) return;
  rest.remove_prefix(2);
  const std::size_t others =
      is_fault || grid.sheet.empty() ? std::string_view::npos : rest.rfind(kSoToo);
  const std::string cause(rest.substr(0, others));
  grid.remarks.push_back(
      {first->line, first->column ? first->column : column_named(cause, columns), cause, is_fault});
  if (others == std::string_view::npos) return;
  for (rest.remove_prefix(others + kSoToo.size()); rest.starts_with(' '); rest.remove_prefix(1)) {
    rest.remove_prefix(1);
    if (const auto next = take_place(rest, grid))
      grid.remarks.push_back({next->line, next->column, cause, false});
    if (!rest.starts_with(',')) break;
  }
}

}  // namespace input

std::vector<std::pair<std::string, std::string>> column_roles() {
  std::vector<std::pair<std::string, std::string>> roles{
      {"resource", "an amount that adds up over the units"}, {"ignore", "not read"}};
  for (const input::Reserved& reserved : input::reserved_columns())
    roles.emplace_back(reserved.name, reserved.sense);
  // Those that the doubts about a PFD and about a total offer.
  roles.emplace_back("unreliability per unit", "a chance of failing that is each unit's own");
  roles.emplace_back("failure_rate per unit", "one unit's rate, whatever the total says");
  roles.emplace_back("failure_rate per row", "the rate of all of a row's units together");
  return roles;
}

}  // namespace rap
